"""The toolbox's dialog, in the real desktop on a virtual screen, and its groups."""

from pathlib import Path

import pytest
from qgis.core import QgsProcessingParameterString

from boundary_labeling.plugin.parameters.groups import IN_VIEW, grouped
from qgis_profile import Profile


@pytest.fixture(scope="module")
def seen(tmp_path_factory):
    """Values are the text, placement, font, size, boldness and whether the layer's font is used."""
    profile = Profile(tmp_path_factory.mktemp("dialog")).link_plugin()
    return profile.desktop(Path(__file__).with_name("dialog_walk.py"))


def plainly(values):
    """The expression widget may or may not quote a field."""
    return [values[0].strip('"'), *values[1:]]


def test_the_dialog_follows_the_chosen_layer(seen):
    assert plainly(seen["fresh"]) == plainly(seen["plain layer again"]) == ["name", 2, None, 8, None, None]
    assert plainly(seen["labeled layer"]) == ["local name", 2, "DejaVu Serif", 11, True, True]


def test_choosing_a_layer_and_pressing_run_labels_all_of_it(seen):
    assert seen["page"] == [[name, "beside"] for name in ("Eiche", "Esche", "Ulme")]
    assert seen["end of the log"] == "Labeled 3 of the 3 features in the frame."


def test_the_frame_is_the_canvas_when_that_shows_a_part_of_the_layer(seen):
    frame, (west, south, east, north) = seen["frame when zoomed in"]
    assert list(map(float, frame.split()[0].split(","))) == pytest.approx(
        [west, east, south, north], abs=0.01
    )


def test_the_layers_own_labels_can_be_switched_off_there(seen):
    assert seen["note"] == [False, True, False, False]


def test_a_font_from_the_list_replaces_the_layers_and_stays(seen):
    assert seen["fonts are a list"]
    assert seen["own font"][2:] == seen["own font, later"][2:] == ["DejaVu Sans Mono", 11, True, None]


def test_a_run_from_the_history_keeps_its_meaning(seen):
    assert plainly(seen["released run"]) == ["name", None, None, 8, None, None]


def test_help_opens_the_manual_on_this_computer(seen):
    assert seen["help"] == {"heading": "The dialog", "missing pictures": []}


def test_a_few_choices_are_in_view_and_every_other_is_in_a_group(seen):
    assert seen["in view"] == {
        "labelextent": ["INPUT", "LABEL", "EXTENT", "FRAME_WIDTH", "PLACEMENT", "FONT", "FONT_SIZE"],
        "labellayoutmap": ["INPUT", "LABEL", "LAYOUT", "MAP", "PLACEMENT", "FONT", "FONT_SIZE"],
        "connectboxes": ["INPUT", "LABEL", "SLOTS", "EXTENT", "FRAME_WIDTH", "FONT", "FONT_SIZE"],
    }
    assert seen["out of reach"] == []


def test_every_parameter_has_one_named_group(provider):
    for algorithm in provider.algorithms():
        groups = grouped(algorithm.parameterDefinitions())
        assert [each.name() for each in groups.get("Other", ())] == [], "list these in parameters/groups.py"
        names = [each.name() for members in groups.values() for each in members]
        assert sorted(names) == sorted(
            {each.name() for each in algorithm.parameterDefinitions()} - {*IN_VIEW}
        )


def test_a_parameter_that_no_group_lists_joins_its_kin_or_the_others(provider):
    groups = grouped([QgsProcessingParameterString(name) for name in ("LEADER_DASHES", "SHADOW")])
    assert {title: members[0].name() for title, members in groups.items()} == {
        "Leaders": "LEADER_DASHES",
        "Other": "SHADOW",
    }
