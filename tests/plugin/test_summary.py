"""The log's last lines."""

import numpy as np
import pytest
from inks import drawn_with, marker
from runs import make_layer, places, rectangle, run, scatter

pytestmark = pytest.mark.usefixtures("project")

SMALL = {"EXTENT": "0,6000,0,4000 [EPSG:3857]", "FRAME_WIDTH": 60}
SPREAD = scatter(40, size=(60, 40))
CLUSTER = np.clip(np.random.default_rng(2).normal((30, 20), 5, (50, 2)), 1, (59, 39)).tolist()
CURES = {
    "place the names on the map": {"PLACEMENT": 2},
    "send the rest to the margins": {"PLACEMENT": 2},
    "number the names": {"NUMBER_LEFTOVERS": True},
    "use a smaller font": {"FONT_SIZE": 6},
    "print the frame larger": {"FRAME_WIDTH": 85},
    "allow more sides": {"SIDES": [0, 1, 2, 3]},
    "allow deeper margins": {"MAX_DEPTH": 0},
    "use straight leaders": {"LEADER_STYLE": 1},
}


def ending(result):
    """The notes, without the results that some versions of Processing add."""
    return [note for note in result.log.notes if not note.startswith("Results: ")]


def test_a_complete_page_ends_on_its_count():
    assert ending(run(places(scatter(5))))[-1] == "Labeled 5 of the 5 features in the frame."


def test_every_feature_without_a_label_is_accounted_for():
    result = run(places(SPREAD, ["", " ", *["Some place"] * 38]), SIDES=[1], **SMALL)
    labeled = result.results["LABELED_COUNT"]
    assert ending(result)[-3:] == [
        f"Labeled {labeled} of the 40 features in the frame.",
        f"Not labeled: {40 - labeled} (no room: {38 - labeled}, no text: 2).",
        "What would help most: allow more sides (top, bottom, left).",
    ]


def test_features_without_text_need_no_remedy_unless_all_lack_it():
    assert ending(run(places(scatter(2), ["", "A"])))[-1] == "Not labeled: 1 (no text: 1)."
    assert "[LABEL]" in ending(run(places(scatter(2), ["", ""])))[-1]
    assert "a frame that holds its features" in ending(run(places([(-50, -50)])))[-1]


def test_the_layer_that_fills_the_map_is_named():
    lake = make_layer([(rectangle(-1, -1, 181, 121), "")], geometry="Polygon")
    result = run(places(scatter(3)), PLACEMENT=1, AVOID=[lake], MAX_DEPTH=2)
    assert ending(result)[-1] == "What would help most: keep off fewer layers [AVOID]."


@pytest.mark.parametrize(
    ("points", "parameters"),
    [(SPREAD, {"MAX_DEPTH": 6}), (CLUSTER, {"PLACEMENT": 2, "FONT_SIZE": 14}), (CLUSTER, {})],
    ids=["shallow margins", "large text", "a cluster"],
)
def test_no_other_change_that_is_offered_helps_much_more(points, parameters):
    def labeled(words):
        (cure,) = (cure for start, cure in CURES.items() if words.startswith(start))
        return run(layer, **{**SMALL, **parameters, **cure}).results["LABELED_COUNT"]

    layer = drawn_with(places(points), marker(size=1))
    before = run(layer, **SMALL, **parameters)
    offered = before.warning("got no label").split("To make room: ")[1].split(". ")[0].split("; ")
    gains = {words: labeled(words) - before.results["LABELED_COUNT"] for words in offered}
    best = ending(before)[-1].removeprefix("What would help most: ").removesuffix(".")
    assert gains[best] >= 0.7 * max(gains.values()) > 0
