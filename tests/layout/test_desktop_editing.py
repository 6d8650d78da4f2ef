"""The label tool in the real desktop's designer, under the mouse and the keyboard."""

from pathlib import Path

import pytest
from layout_scene import FRAME, Scene
from qgis.core import QgsProject

from qgis_profile import Profile

PIXEL_MM = 0.5


@pytest.fixture(scope="module")
def seen(provider, tmp_path_factory):
    """What one sitting in the desktop showed. Its pictures stay in the folder."""
    folder = tmp_path_factory.mktemp("editing")
    scene = Scene(QgsProject.instance(), folder)
    scene.map.setFrameEnabled(True)
    scene.run(LEADERS=None, BOXES=None, TEXT_ANGLE=3)
    path = scene.save()
    scene.project.clear()
    walk = Path(__file__).with_name("editing_walk.py")
    return Profile(folder / "qgis").link_plugin().desktop(walk, project_path=path, pictures=folder)


def test_a_drag_shows_its_leader_and_what_is_in_its_way_and_that_makes_way(seen):
    (first, dropped, *_), other = seen["states"], seen["neighbour"]
    assert seen["dragging"] == [2, True, True]
    assert dropped["Town05"] == pytest.approx(first[other], abs=2 * PIXEL_MM)
    assert (set(dropped), dropped[other] != first[other]) == (set(first), True)


def test_a_double_click_retypes_and_the_menu_hides_sends_and_releases(seen):
    first, _, retyped, hidden, sent, released = seen["states"]
    assert set(retyped) ^ set(first) == {"Town01", "Old town"}
    assert set(hidden) ^ set(retyped) == {"Town02"}
    assert sent["Town03"][0] < FRAME[0] < hidden["Town03"][0]
    assert set(released) ^ set(first) == {"Town02"}


def test_an_edited_page_is_not_stale(seen):
    assert seen["edited"] == [None, [], True]
    assert seen["runs after an edit"] == 0


def test_ctrl_z_takes_back_each_edit_and_a_refresh(seen):
    assert (seen["undone"], seen["after undoing"]) == (seen["states"][-2::-1], None)
    assert seen["refresh undone"] == [True, True, True]


def test_no_edit_is_lost_to_a_refresh_that_is_running(seen):
    assert any("being refreshed" in each for each in seen["during a refresh"])
    assert seen["during an automatic refresh"] == [pytest.approx([270, 100], abs=PIXEL_MM), True, None]


def test_each_window_has_the_tool_until_the_plugin_is_unloaded(seen):
    assert seen["second window"] == pytest.approx([270, 30], abs=PIXEL_MM)
    assert seen["unloaded"] == [None, "Select"]
