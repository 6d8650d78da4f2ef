"""The designer's actions, a model and batch mode, in the real desktop on a virtual screen."""

from pathlib import Path

import pytest
from layout_scene import Scene, spread
from qgis.core import QgsProject, QgsVectorLayer

from qgis_profile import Profile

ALGORITHMS = ("labelextent", "labellayoutmap", "connectboxes")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("desktop")


@pytest.fixture(scope="module")
def seen(provider, folder):
    """What one sitting in the desktop showed."""
    scene = Scene(QgsProject.instance(), folder)
    scene.add_points("farms", "Farm", spread(5, (508_000, 5_000_000, 518_000, 5_012_000), seed=9))
    scene.add_map("inset", (5, 5, 30, 20))
    extent, slots = scene.as_extent(), scene.add_slots().source()
    frames = (
        extent,
        {"LAYOUT": "Sheet", "MAP": scene.map.uuid()},
        {**extent, "SLOTS": slots},
    )
    batch = {
        algorithm: [
            {
                "INPUT": scene.towns.source(),
                "LABEL": f"'{row}' || name",
                **frame,
                **scene.files(algorithm + row),
            }
            for row in "AB"
        ]
        for algorithm, frame in zip(ALGORITHMS, frames)
    }
    model = {
        "path": Path(__file__).with_name("saved") / "all_three.model3",
        "inputs": {"TOWNS": scene.towns.source(), "SLOTS": slots},
    }
    path = scene.save()
    scene.project.clear()
    walk = Path(__file__).with_name("designer_walk.py")
    return Profile(folder / "qgis").link_plugin().desktop(walk, project_path=path, model=model, batch=batch)


def test_the_actions_say_what_to_do_when_they_cannot_start(seen):
    assert seen["without a selection"] == "Select the one map to label."
    assert seen["nothing to refresh"].startswith("There are no labels to refresh.")
    assert seen["refresh of an unlabeled map"].startswith("The selected map has no labels.")
    assert "is not in the project" in seen["refresh without its layer"]


def test_the_dialog_opens_for_the_selected_map_and_labels_it(seen):
    assert seen["offers the selected map"]
    assert (seen["offered placement"], seen["halo"]) == (2, [0.4, "#ffffff"])
    assert seen["first run"] == [f"TOWN{index:02}" for index in range(24)]


def test_refresh_repeats_the_last_settings_into_the_same_layers(seen, folder):
    labels, towns_in_view = seen["after the pan"]
    assert labels == towns_in_view
    assert 0 < len(labels) < 24
    assert seen["same layers"]
    assert seen["bar"] == [f"Labeled: {len(labels)}.", True]
    assert not seen["more to read"]
    assert seen["file"].startswith(str(folder / "b.gpkg"))


def test_a_legend_a_scale_bar_and_a_north_arrow_that_are_drawn_later_read_the_users_map(seen):
    assert seen["new items"] == [["main", "main"]] * 3


def test_the_overlay_keeps_its_layers_while_its_properties_are_open(seen):
    assert seen["overlay after a look at its properties"] == 2


def test_the_dialog_offers_the_last_settings(seen):
    assert seen["offered again"] == ["upper(name)", [1, 3]]


def test_labeling_another_layer_adds_a_set_without_the_first_ones_files_and_fields(seen):
    sets, towns = seen["sets"], ["", "upper(name)", "kind + 1", "b.gpkg"]
    assert sets["another layer"] == ["farms", '"name"', "", "TEMPORARY_OUTPUT"] and sets["has a note"]
    assert sets["instead"] == ["", '"name"', "", "b.gpkg"]
    assert sets["printed"] == ["TOWN", "farm"]
    assert sets["back after the run"] == towns


def test_a_maps_sets_are_listed_refreshed_together_edited_and_removed(seen):
    sets = seen["sets"]
    assert sets["listed"] == ["towns", "farms"]
    assert sets["refreshed"] == [f"Labeled: {len(seen['after the pan'][0]) + 5}."]
    assert sets["edited"][:2] == ["farms", "lower(name)"]
    assert sets["removed"][:2] == [["TOWN"], ["towns"]] and "“farms” was removed" in sets["removed"][2]


def test_a_model_run_from_its_dialog_loads_each_steps_labels_once_and_styled(seen):
    after_the_pan = len(seen["after the pan"][0])
    assert seen["model"] == [[after_the_pan, True], [24, True], [24, True]]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_batch_mode_writes_each_row_styled(seen, folder, algorithm):
    for row in "AB":
        boxes = QgsVectorLayer(str(folder / f"{algorithm}{row}_boxes.gpkg"))
        assert {box["label_text"][:5] for box in boxes.getFeatures()} == {f"{row}Town"}
        assert boxes.labelsEnabled()


def test_unloading_leaves_nothing_and_reloading_adds_the_actions_once(seen):
    assert seen["left after unloading"] == [False, False, False]
    assert seen["after reloading"] == 1
