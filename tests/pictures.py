import io

from PIL import Image


def png():
    content = io.BytesIO()
    Image.new("RGB", (60, 20), "navy").save(content, "PNG")
    return content.getvalue()
