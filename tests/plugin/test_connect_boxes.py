"""Leaders to boxes that the user drew."""

import pytest
from page_check import check, numbered
from qgis.core import QgsProcessingException
from runs import at, make_layer, places, rectangle, run, scatter

pytestmark = pytest.mark.usefixtures("project")

RIGHT = [(183, 10 + 20 * i, 213, 18 + 20 * i) for i in range(5)]
AROUND = [*RIGHT, (20, 120, 60, 128), (90, 125, 96, 160), (-30, 40, 0, 50), (70, -12, 110, -4)]


def connect(layer, boxes, **parameters):
    slots = make_layer([(rectangle(*box), "") for box in boxes], geometry="Polygon")
    return run(layer, "connectboxes", SLOTS=slots, **parameters)


def bounds(geometry):
    box = geometry.boundingBox()
    return tuple(
        round(value, 4) for value in (box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum())
    )


@pytest.mark.parametrize("ports", [0, 1])
def test_the_drawn_boxes_are_filled_as_they_stand(ports):
    points = scatter(20)
    result = connect(places(points), AROUND, PORTS=ports)
    page = check(result, numbered(points))
    assert sorted(map(bounds, page.boxes.values())) == sorted(AROUND)
    assert "draw more boxes" in result.warning("got no label")
    assert len(result.log.warnings) == 1


def test_a_fixed_port_is_the_middle_of_the_edge_and_a_sliding_one_straightens_the_leader():
    fixed, sliding = (check(connect(places([(100, 16)]), RIGHT[:1], PORTS=ports)) for ports in (0, 1))
    assert fixed.leaders[1].asWkt(4) == "LineString (100 16, 100 14, 183 14)"
    assert sliding.leaders[1].asWkt(4) == "LineString (100 16, 183 16)"


def test_boxes_that_stay_empty_are_listed():
    result = connect(places([(100, 14), (100, 94)]), RIGHT)
    assert len(check(result).boxes) == 2
    assert "These boxes stay empty: 2, 3, 4." in result.log.notes


def test_priority_decides_who_gets_a_box():
    rows = [(at(*point), f"Place {rank}", rank) for rank, point in enumerate(scatter(12))]
    result = connect(make_layer(rows, "name:string,rank:integer"), RIGHT, PRIORITY="rank")
    assert sorted(result.values("BOXES", "rank")) == [7, 8, 9, 10, 11]


def test_text_is_wrapped_to_its_box_and_a_box_too_small_is_named():
    names = ["Wraps well in two short lines", "Unbreakable" * 4]
    result = connect(places([(100, 14), (100, 34)], names), RIGHT[:2])
    assert result.by_text("BOXES")[names[0]]["text_shown"].count("\n") == 1
    warning = result.warning("too small")
    assert "box 2, where feature 2" in warning
    assert "box 1" not in warning


@pytest.mark.parametrize(
    ("box", "words"),
    [
        ((170, 50, 200, 58), "Box 2 lies inside the frame only in part"),
        ((185, 125, 215, 133), "Box 2 lies at a corner"),
        ((190, 15, 220, 25), "Box [12] overlaps box [12]"),
        ((220, 10, 250, 18), "Box 2 stands behind box 1"),
    ],
)
def test_a_misplaced_box_is_named_before_anything_is_written(tmp_path, box, words):
    with pytest.raises(QgsProcessingException, match=words):
        connect(places(scatter(3)), [RIGHT[0], box], BOXES=str(tmp_path / "boxes.gpkg"))
    assert not list(tmp_path.iterdir())


def test_boxes_may_have_another_crs():
    import processing

    slots = make_layer([(rectangle(*box), "") for box in AROUND], geometry="Polygon")
    reprojection = {"INPUT": slots, "TARGET_CRS": "EPSG:4326", "OUTPUT": "TEMPORARY_OUTPUT"}
    in_degrees = processing.run("native:reprojectlayer", reprojection)["OUTPUT"]
    page = check(run(places(scatter(20)), "connectboxes", SLOTS=in_degrees))
    assert sorted(map(bounds, page.boxes.values())) == sorted(AROUND)


def test_without_boxes_every_feature_is_listed():
    result = connect(places(scatter(4)), [])
    assert result.results["UNLABELED_COUNT"] == len(result["UNLABELED"]) == 4
    assert result.warning("no boxes")


def test_the_log_says_when_no_more_boxes_can_be_filled():
    result = connect(places([(170, 110), (175, 115)]), [(183, 10, 213, 18)])
    assert "No more of these boxes can be filled" in result.log.text


@pytest.mark.parametrize(("style", "corners"), [(0, 3), (1, 2), (2, 4), (3, 3)])
def test_boxes_in_the_frame_and_around_it_take_leaders_of_every_style(style, corners):
    points, sea = [(70, 25), (80, 65), (60, 95), (150, 20)], [(5, y, 35, y + 6) for y in (30, 55, 80)]
    result = connect(places(points), [*sea, RIGHT[0]], LEADER_STYLE=style, MARKER_RADIUS=1)
    page = check(result, numbered(points), dict.fromkeys(range(1, 5), 1))
    assert [bounds(page.boxes[each]) for each in range(1, 5)] == [*sea, RIGHT[0]]
    assert page.places == {1: "callout", 2: "callout", 3: "callout", 4: "margin"}
    assert {len(page.path(each)) for each in page.leaders} == {corners}
    assert not result.log.warnings


def test_a_box_on_a_marker_stays_empty_and_is_named():
    result = connect(places([(50, 50), (110, 58.5)]), [(5, 5, 35, 11), (100, 50, 130, 58)], MARKER_RADIUS=1)
    assert list(map(bounds, check(result).boxes.values())) == [(5, 5, 35, 11)]
    assert result.warning("would cover a marker").endswith(": 2.")
