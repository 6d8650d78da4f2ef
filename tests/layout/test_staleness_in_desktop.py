"""The indicator, the export's warning, automatic refresh and removal, in the real desktop."""

from pathlib import Path

import pytest
from layout_scene import EXTENT, Scene, spread
from qgis.core import QgsProject

from boundary_labeling.plugin.support.versions import make_field
from qgis_profile import Profile

DEFAULTS = {"LEADERS": None, "BOXES": None}
STALE = "The labels of “main” are out of date"


@pytest.fixture(scope="module")
def seen(provider, tmp_path_factory):
    """What one sitting in the desktop showed. Its pictures stay in the folder."""
    folder = tmp_path_factory.mktemp("staleness")
    scene = Scene(QgsProject.instance(), folder, points=spread(12))
    scene.map.setFrameEnabled(True)
    peaks = scene.add_points("peaks", "Peak", spread(6, seed=9))
    peaks.addExpressionField("name", make_field("title", "text"))
    sheet, copy = scene.layout, scene.project.layoutManager().duplicateLayout(scene.layout, "Atlas")
    for layout, layer in ((sheet, scene.towns), (copy, peaks)):
        layout.itemById("main").setLayers([layer])
        layout.itemById("main").setKeepLayerSet(True)
    scene.run(**DEFAULTS)
    scene.layout, scene.map = copy, copy.itemById("main")
    scene.add_atlas([EXTENT, (500_000, 5_000_000, 512_000, 5_010_000), (505_000, 5_003_000, *EXTENT[2:])])
    scene.run(INPUT=peaks, LABEL="title", PLACEMENT=2, **DEFAULTS)
    path = scene.save()
    scene.project.clear()
    walk = Path(__file__).with_name("staleness_walk.py")
    return Profile(folder / "qgis").link_plugin().desktop(walk, project_path=path, pictures=folder)


def test_a_reopened_project_and_a_paged_atlas_raise_no_alarm(seen):
    assert seen["opened"] == [None, [], True]
    assert seen["atlas paged"] is None


def test_a_pan_shows_in_the_designer_and_on_export_until_one_click_refreshes(seen):
    assert seen["panned"] == [f"{STALE}: The map&#x27;s extent or position has changed.", [STALE]]
    assert seen["refreshed"] == []


def test_a_hand_edit_shows_also_after_reopening(seen):
    assert "by hand" in seen["retyped"]
    assert seen["reopened stale"] == seen["retyped"]


def test_labels_follow_with_one_run_for_a_burst_of_changes(seen):
    assert seen["switched on"] == [1, None, True]
    assert seen["three pans"] == [1, None, []]
    assert seen["pan during a run"] == [None, []]
    assert seen["designer closed"] == [1, True]
    assert seen["still following"]


def test_undo_takes_back_the_pan_and_not_the_refresh_that_followed_it(seen):
    assert seen["pan undone"] == ["Move Item Content", 1, None, True]


def test_labels_that_are_being_edited_wait(seen):
    assert (seen["while editing"], seen["after editing"]) == (0, [1, None])


@pytest.mark.parametrize("when", ["before", "during"])
def test_labels_hold_still_through_an_export_and_follow_after_it(seen, when):
    assert seen[f"export {when} a run"] == [[0, False], True, None]


def test_labels_that_can_never_be_current_are_refreshed_once_and_then_marked(seen):
    runs, bar = seen["never current"]
    assert (runs, bar.startswith(STALE)) == (1, True)


def test_removing_labels_leaves_nothing_even_while_they_are_being_refreshed(seen):
    left = {"overlay": False, "groups": ["Labels: Atlas, main"], "warnings": [None, []]}
    assert seen["removed"] == {"layers": 2, "attachments": 2, **left}
    assert seen["removal undone"] == [True, None]


def test_unloading_takes_the_check_out(seen):
    assert seen["checks unloaded"] == 1
