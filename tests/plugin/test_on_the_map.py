"""Names on the map, through the extent algorithm."""

import numpy as np
import pytest
from inks import buffer_of, drawn_with, ink, marker
from page_check import check, numbered
from qgis.core import NULL, QgsGeometry, QgsPointXY, QgsProcessingException
from runs import MEMORY, at, make_layer, places, rectangle, run, scatter

pytestmark = pytest.mark.usefixtures("project")

SMALL = {"EXTENT": "0,6000,0,4000 [EPSG:3857]", "FRAME_WIDTH": 60}
CLUSTER = [(90 + 2.5 * column, 60 + 2.5 * row) for column in range(4) for row in range(3)]
CROWD = scatter(60, size=(60, 40))


def dots(points, names=None):
    return drawn_with(places(points, names), marker(size=1))


def labeled(points, names=None, **parameters):
    """The run, and its page, which is checked."""
    result, sites = run(dots(points, names), **parameters), numbered(points)
    return result, check(result, sites, dict.fromkeys(sites, 0.5))


def test_the_released_parameters_label_in_the_margins_without_a_halo():
    result, page = labeled([(90, 60)])
    assert page.places == {1: "margin"}
    assert result.values("BOXES", "label_fixed") == [False]
    assert not buffer_of(result.layer("BOXES")).enabled()


@pytest.mark.parametrize("placement", [1, 2])
def test_lone_points_are_named_beside_their_markers(placement):
    result, page = labeled([(30, 30), (90, 60), (179, 119)], PLACEMENT=placement)
    assert list(page.places.values()) == ["beside"] * 3
    assert result["LEADERS"] == []
    assert "Beside their features: 3." in result.log.notes
    assert "Every feature with text has its label." in result.log.notes
    assert "argin" not in result.log.text and "leader" not in result.log.text


@pytest.mark.parametrize("offset", [0, 0.3, 2])
def test_the_offset_is_the_gap_between_marker_and_box(offset):
    _, page = labeled([(90, 60)], PLACEMENT=1, OFFSET=offset)
    gap = page.boxes[1].distance(QgsGeometry.fromPointXY(QgsPointXY(90, 60))) - 0.5
    assert gap == pytest.approx(offset, abs=0.02)


def test_a_cluster_gets_callouts_no_longer_than_the_cap():
    free, capped, none = (labeled(CLUSTER, PLACEMENT=1, MAX_LEADER=cap) for cap in (None, 5, 0))
    assert len(free[1].boxes) == len(CLUSTER)
    assert max(leader.length() for leader in free[1].leaders.values()) > 5
    assert 0 < max(leader.length() for leader in capped[1].leaders.values()) <= 5 + 1e-6
    assert not none[1].leaders
    assert "allow longer leaders" in none[0].warning("got no label")


def test_the_margins_take_the_rest_and_never_fewer():
    pages = [labeled(CROWD, PLACEMENT=placement, **SMALL)[1] for placement in range(3)]
    margins, on_map, both = (len(page.boxes) for page in pages)
    assert both >= margins and both > on_map
    assert "margin" in pages[2].places.values() and "margin" not in pages[1].places.values()


def test_each_change_that_is_offered_for_a_full_map_helps():
    cures = {
        "send the rest to the margins [PLACEMENT]": {"PLACEMENT": 2},
        "number the names that fit nowhere [NUMBER_LEFTOVERS]": {"NUMBER_LEFTOVERS": True},
        "use a smaller font": {"FONT_SIZE": 6},
        "print the frame larger": {"FRAME_WIDTH": 90},
    }
    given = {**SMALL, "PLACEMENT": 1}
    before = run(dots(CROWD), **given)
    assert before.warning("got no label").split("To make room: ")[1].split(". ")[0].split("; ") == [*cures]
    for words, cure in cures.items():
        after = run(dots(CROWD), **{**given, **cure})
        assert after.results["LABELED_COUNT"] > before.results["LABELED_COUNT"], words


def test_an_avoided_layer_is_named_as_a_cause():
    lake = make_layer([(rectangle(-1, -1, 181, 121), "")], geometry="Polygon")
    result = run(dots([(90, 60)]), PLACEMENT=1, AVOID=[lake])
    assert "keep off fewer layers [AVOID]" in result.warning("got no label")


def test_a_name_that_is_wider_than_the_map_is_wrapped_or_listed():
    result, _ = labeled([(30, 10), (30, 30)], ["W" * 40, "Wide words " * 6], PLACEMENT=1, **SMALL)
    assert result.values("UNLABELED", "reason") == ["too large"]
    assert "too large for the map: 1" in result.warning("got no label")
    assert "\n" in result["BOXES"][0]["text_shown"]


def test_a_name_is_wrapped_only_where_that_saves_something():
    name = "Santa Cruz de Tenerife"
    posts = [(x, y) for x in (78, 102) for y in np.arange(50, 70, 1.5).tolist()]
    lone, _ = labeled([(90, 60)], [name], PLACEMENT=1)
    hemmed, page = labeled([(90, 60), *posts], [name, *[""] * len(posts)], PLACEMENT=1)
    assert lone.values("BOXES", "text_shown") == [name]
    assert page.places == {1: "beside"}
    assert "\n" in hemmed["BOXES"][0]["text_shown"]


def test_leftovers_become_numbers_that_the_key_lists():
    result, _ = labeled(CROWD[:30], PLACEMENT=1, NUMBER_LEFTOVERS=True, **SMALL)
    shown = {box["source_id"]: box for box in result["BOXES"] if box["text_shown"].isdigit()}
    assert 0 < len(shown) < len(result["BOXES"]) == 30
    assert result.values("KEY", "number") == list(range(1, len(shown) + 1))
    for row in result["KEY"]:
        box = shown[row["source_id"]]
        assert (box["text_shown"], box["label_no"]) == (str(row["number"]), row["number"])
        assert row["label_text"] == box["label_text"] == f"Place {row['source_id']}"
    assert sorted(result.values("BOXES", "label_no")) == list(range(1, len(result["BOXES"]) + 1))
    assert f"print as numbers: {len(shown)}." in result.log.text


def test_a_hundred_leftovers_get_room_for_three_digits():
    points = [(5 + 13 * column, 5 + 11 * row) for column in range(11) for row in range(10)]
    result, page = labeled(points, ["W" * 90] * len(points), PLACEMENT=1, NUMBER_LEFTOVERS=True)
    assert len(result["KEY"]) == len(points)
    three_digits_mm = 3 * 0.636 * 8 * 25.4 / 72
    assert min(box.boundingBox().width() for box in page.boxes.values()) > three_digits_mm


def test_a_roomy_map_has_an_empty_key():
    result, _ = labeled([(90, 60)], PLACEMENT=1, NUMBER_LEFTOVERS=True, KEY=MEMORY)
    assert result["KEY"] == []


@pytest.mark.parametrize(
    ("parameters", "expected"),
    [
        ({}, (0.4, "#ffffff")),
        ({"TEXT_COLOR": "white"}, (0.4, "#1a1a1a")),
        ({"HALO": 0.5, "HALO_COLOR": "beige"}, (1, "#f5f5dc")),
        ({"HALO": 0.5, "PLACEMENT": 0}, (1, "#ffffff")),
        ({"HALO": 0}, None),
        ({"OUTLINE": True}, None),
    ],
)
def test_the_halo_follows_the_placement_and_the_text(parameters, expected):
    buffer = buffer_of(run(dots([(90, 60)]), **{"PLACEMENT": 1, **parameters}).layer("BOXES"))
    assert ((buffer.size(), buffer.color().name()) if buffer.enabled() else None) == expected


@pytest.mark.parametrize("parameters", [{}, {"HALO": 1}, {"PADDING": 0}, {"FONT": "Noto Sans"}])
def test_text_and_halo_print_within_their_boxes(parameters):
    points = [(1, 1), (59, 39), (30, 20), (30, 20), (59, 5)]
    result, page = labeled(points, ["Égjy Åf"] * 5, PLACEMENT=1, **SMALL, **parameters)
    x, y = ink(result, result.layer("BOXES")).T
    within = [
        (left <= x) & (x <= right) & (bottom <= y) & (y <= top)
        for box in page.boxes.values()
        for left, bottom, right, top in [box.boundingBox().buffered(0.06).toRectF().getCoords()]
    ]
    assert len(within) == 5 and all(each.any() for each in within)
    assert np.any(within, axis=0).all()


def test_the_usual_halo_takes_no_room_and_boxes_on_the_map_hug_their_text():
    margin, bare, usual = (
        labeled([(20, 60)], FONT="Noto Sans", **given)[1].boxes[1].boundingBox()
        for given in ({}, {"PLACEMENT": 1, "HALO": 0}, {"PLACEMENT": 2})
    )
    assert usual.area() == pytest.approx(bare.area())
    assert usual.width() < margin.width() - 0.5 and usual.height() < margin.height() - 0.3


def test_a_column_beside_its_point_has_no_rule():
    result, page = labeled([(90, 60)] * 3, PLACEMENT=1)
    assert list(page.places.values()) == ["beside"] * 3
    assert result.values("BOXES", "box_rule") == [NULL] * 3


def test_an_area_has_a_dot_only_where_it_has_a_leader():
    rows = [(rectangle(20, 20, 80, 80), "Large"), (rectangle(120, 50, 123, 53), "Small")]
    result = run(make_layer(rows, geometry="Polygon"), PLACEMENT=1)
    assert check(result).places == {1: "inside", 2: "callout"}
    assert [(each["label_text"], each["dot_size"] > 0) for each in result["LEADERS"]] == [("Small", True)]


@pytest.mark.parametrize("suffix", ["shp", "gpkg", "geojson"])
def test_a_file_keeps_the_place_beside_source_fields_of_the_same_name(tmp_path, suffix):
    layer = make_layer([(at(90, 60), "Ay", "x", "y")], "name:string,label_place:string,label_plac:string")
    (box,) = run(layer, PLACEMENT=1, BOXES=str(tmp_path / f"boxes.{suffix}"))["BOXES"]
    cut = 10 if suffix == "shp" else None
    assert (box["label_place"[:cut]], box["label_fixed"[:cut]]) == ("beside", False)
    assert box.attributes()[-2:] == ["x", "y"]


def test_the_middle_of_a_large_layer_is_labeled_too():
    result = run(drawn_with(places(scatter(3000)), marker(size=0.1)), PLACEMENT=1, MAX_LEADER=0, FONT_SIZE=4)
    middles = [box.centroid().asPoint() for box in check(result).boxes.values()]
    assert any(abs(point.x() - 90) < 15 and abs(point.y() - 60) < 15 for point in middles)


@pytest.mark.parametrize(
    ("name", "value"), [("PLACEMENT", 7), ("MAX_LEADER", -1), ("OFFSET", -1), ("HALO", 99)]
)
def test_a_bad_value_is_refused_by_name(name, value):
    with pytest.raises(QgsProcessingException, match=rf"\[{name}\] is {value}"):
        run(dots([(90, 60)]), **{name: value})


def test_the_check_of_a_page_finds_covered_and_nearer_markers_and_merged_leaders():
    _, lone = labeled([(90, 60)], PLACEMENT=1, OFFSET=3)
    bounds = lone.boxes[1].boundingBox()
    neighbour = {1: (90, 60), 2: (bounds.xMaximum() + 1, bounds.center().y())}
    with pytest.raises(AssertionError, match="covers marker 2"):
        lone.check_markers(neighbour, {1: 0.5, 2: 2})
    with pytest.raises(AssertionError, match="nearer to marker 2"):
        lone.check_markers(neighbour, {1: 0.5, 2: 0.5})

    points = [(10, 60), (20, 63)]
    _, page = labeled(points, SIDES=[3])
    assert page.merging(line_width=2) == [(1, 2)]
    with pytest.raises(AssertionError, match="leader 2 runs through marker 1"):
        page.check_markers(numbered(points), {1: 6, 2: 0.5})
