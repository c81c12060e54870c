import pytest

from engine.points.choices import Choices
from engine.points.reader import read_points


@pytest.fixture
def file(tmp_path):
    def write(content, name="points.csv"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture
def read(file):
    return lambda content, **choices: read_points(file(content), Choices(**choices))
