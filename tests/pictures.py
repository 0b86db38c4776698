import io

from PIL import Image


def png():
    content = io.BytesIO()
    Image.new("RGB", (60, 20), "navy").save(content, "PNG")
    return content.getvalue()


def black_picture(form, side_px=20):
    content = io.BytesIO()
    Image.new("1", (side_px, side_px)).save(content, form)
    return content.getvalue()
