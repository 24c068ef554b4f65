import pytest

from tests.course.classroom.klass import Class


@pytest.fixture
def klass(tmp_path):
    return Class(tmp_path)
