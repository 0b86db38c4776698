import pytest

from endurance import read_file


@pytest.fixture
def read(tmp_path):
    def read_content(content, **options):
        path = tmp_path / "data"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_file(path, **options)

    return read_content
