"""The main job: a layer and an extent in, a page out."""

import itertools
import math
import re

import pytest
from page_check import Page, check, numbered
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsProcessingException,
    QgsRectangle,
    QgsVectorLayer,
)
from runs import Log, at, make_layer, places, run, scatter

pytestmark = pytest.mark.usefixtures("project")

SIDES = ("top", "right", "bottom", "left")
CHOICES = [list(sides) for count in range(1, 5) for sides in itertools.combinations(range(4), count)]
SWISS = [("Point(7.45 46.95)", "Bern"), ("Point(8.54 47.37)", "Zürich"), ("Point(6.14 46.2)", "Genève")]


def test_only_the_layer_the_text_and_the_extent_must_be_given():
    unset = dict.fromkeys(["FRAME_WIDTH", "FONT", "LEADERS", "BOXES", "UNLABELED", "FRAME"])
    result = run(places(scatter(12)), **unset)
    assert len(result["BOXES"]) == len(result["LEADERS"]) == result.results["LABELED_COUNT"] == 12
    assert "UNLABELED" not in result.results
    assert not result.log.warnings


@pytest.mark.parametrize("sides", CHOICES, ids=str)
def test_labels_stand_only_on_the_chosen_sides(sides):
    points = scatter(16)
    page = check(run(places(points), SIDES=sides), numbered(points))
    assert len(page.boxes) == 16
    assert set(page.sides.values()) <= {SIDES[side] for side in sides}


def test_the_log_gives_the_scale_and_the_margins_that_the_boxes_need():
    result = run(places(scatter(30)))
    page = check(result)
    assert "1:100000" in result.log.text
    logged = float(re.search(r"right ([\d.]+) mm", result.log.text)[1])
    needed = max(box.boundingBox().xMaximum() for box in page.boxes.values()) - page.width
    assert needed <= logged <= needed + 0.11
    (frame,) = result["FRAME"]
    assert [frame["scale"], frame["width_mm"], frame["height_mm"]] == pytest.approx([100_000, 180, 120])


def test_the_layer_the_extent_and_the_map_may_each_have_another_crs(project):
    layer = make_layer(SWISS, crs="EPSG:4326")
    result = run(layer, EXTENT="640000,1180000,5740000,6090000 [EPSG:3857]", MAP_CRS="EPSG:2056")
    check(result)
    assert result.layer("BOXES").crs().authid() == result.layer("LEADERS").crs().authid() == "EPSG:2056"
    to_map = QgsCoordinateTransform(layer.crs(), result.layer("BOXES").crs(), project)
    for feature in layer.getFeatures():
        start = result.by_text("LEADERS")[feature["name"]].geometry().asPolyline()[0]
        assert start.distance(to_map.transform(feature.geometry().asPoint())) < 0.01


def test_the_map_crs_is_the_projects_then_the_extents_then_the_layers(project):
    layer = make_layer(SWISS, crs="EPSG:4326")
    mercator = "640000,1180000,5740000,6090000 [EPSG:3857]"
    assert run(layer, EXTENT=QgsRectangle(5, 45, 11, 48)).layer("BOXES").crs().authid() == "EPSG:4326"
    assert run(layer, EXTENT=mercator).layer("BOXES").crs().authid() == "EPSG:3857"
    project.setCrs(QgsCoordinateReferenceSystem("EPSG:2056"))
    assert run(layer, EXTENT=mercator).layer("BOXES").crs().authid() == "EPSG:2056"


def test_when_room_runs_out_priority_decides_and_one_warning_says_what_to_do():
    # No two points are near one line across or up the map, so that no marker bars a leader.
    points = [(4 + 2.15 * (31 * rank % 80), 2 + 1.45 * (17 * rank % 80)) for rank in range(80)]
    rows = [(at(*point), f"Place {rank}", rank) for rank, point in enumerate(points)]
    result = run(make_layer(rows, "name:string,rank:integer"), SIDES=[1], PRIORITY="rank", MARKER_RADIUS=0.3)
    check(result, numbered(points))
    assert min(result.values("BOXES", "rank")) > max(result.values("UNLABELED", "rank"))
    assert set(result.values("UNLABELED", "reason")) == {"no room"}
    assert "allow more sides" in result.warning("got no label")
    assert len(result.log.warnings) == 1


def test_another_side_never_labels_fewer_points():
    layer = places(scatter(45))
    counts = {
        frozenset(sides): run(layer, SIDES=sides, FRAME_WIDTH=60).results["LABELED_COUNT"]
        for sides in CHOICES
    }
    assert min(counts.values()) < max(counts.values())
    assert all(counts[fewer] <= counts[more] for fewer in counts for more in counts if fewer < more)


def test_the_same_input_gives_the_same_page():
    first, second = (run(places(scatter(90))) for _ in range(2))
    for output in ("LEADERS", "BOXES"):
        assert [f.geometry().asWkt() for f in first[output]] == [f.geometry().asWkt() for f in second[output]]


def test_progress_rises_to_the_end():
    log, seen = Log(), []
    log.progressChanged.connect(seen.append)
    run(places(scatter(40)), log=log)
    assert len(seen) > 3
    assert seen == sorted(seen)
    assert seen[-1] == 100


@pytest.mark.parametrize(
    ("parameters", "words"),
    [
        ({"EXTENT": "5,5,0,100 [EPSG:3857]"}, "extent .* is empty"),
        ({"EXTENT": QgsRectangle()}, "extent .* is empty"),
        ({"MAP_CRS": "EPSG:999999"}, "“EPSG:999999” is unknown"),
        ({"EXTENT": "0,9,0,9 [EPSG:999999]"}, "“EPSG:999999” of the extent .* is unknown"),
        ({"LEADER_STYLE": 7}, r"LEADER_STYLE\] is 7, but its choices are: 0 \(One bend\), 1"),
        ({"LEADERS": "leaders.dxf"}, "Export Project to DXF"),
        ({"SIDES": []}, "No side"),
        ({"LABEL": "name ||"}, "LABEL expression .* cannot be read"),
        ({"LABEL": '"nmae"'}, "“nmae”, which the layer lacks. Its fields are: name"),
        ({"LABEL": "to_int(name)"}, "LABEL expression .* fails for feature [123]"),
        ({"PRIORITY": "1 +"}, "PRIORITY expression"),
        ({"PIN_SIDE": "left"}, "single quotes"),
        ({"FRAME_WIDTH": 0}, "FRAME_WIDTH.* from 1 to 20000"),
        ({"FRAME_WIDTH": math.nan}, "FRAME_WIDTH"),
        ({"FONT_SIZE": -3}, "FONT_SIZE"),
        ({"TEXT_COLOR": "no such colour"}, "TEXT_COLOR"),
    ],
)
def test_a_bad_parameter_is_named_before_anything_is_written(tmp_path, parameters, words):
    with pytest.raises(QgsProcessingException, match=words):
        run(places(scatter(3)), BOXES=str(tmp_path / "boxes.gpkg"), **parameters)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("name", "extent", "crs"),
    [
        ("ne_populated_places", "-10,30,36,60", "EPSG:3035"),
        ("ne_airports_europe", "-10,30,36,62", "EPSG:3035"),
        ("ne_moscow_region_cyrillic", "33,43,53,58", "EPSG:32637"),
        ("usgs_earthquakes_california", "-125,-114,32,42", "EPSG:3310"),
        ("geonames_tokyo_cjk", "139.2,140.3,35.3,36.1", "EPSG:32654"),
        ("geonames_nile_delta_arabic", "29.5,32.6,29.7,31.7", "EPSG:32636"),
    ],
)
def test_real_sets_come_out_without_crossing_or_overlap(shared, name, extent, crs):
    layer = QgsVectorLayer(str(shared / "data" / f"{name}.geojson"))
    result = run(layer, EXTENT=f"{extent} [EPSG:4326]", MAP_CRS=crs, PRIORITY="priority")
    assert len(check(result).boxes) >= 40


def test_the_check_itself_sees_a_crossing_and_an_overlap():
    page = Page(run(places([(20, 30), (160, 90)])))
    page.leaders[2], page.boxes[2] = page.leaders[1], page.boxes[1]
    assert page.crossings() == page.overlaps() == [(1, 2)]
