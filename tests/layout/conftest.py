import pytest

pytest.register_assert_rewrite("readback")


@pytest.fixture
def scene(project, tmp_path):
    """A project with 24 towns, on an A4 layout with one map."""
    from layout_scene import Scene

    return Scene(project, tmp_path)
