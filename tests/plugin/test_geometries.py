"""Geometries and coordinate systems as real layers have them."""

import json

import pytest
from page_check import check, numbered
from printing import Sheet
from qgis.core import (
    QgsCoordinateTransform,
    QgsGeometry,
    QgsLayoutSize,
    QgsPointXY,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsRectangle,
    QgsVectorLayer,
)
from runs import at, make_layer, places, rectangle, run, scatter

pytestmark = pytest.mark.usefixtures("project")


def start(result, text):
    return result.by_text("LEADERS")[text].geometry().asPolyline()[0]


@pytest.mark.parametrize("step", [0, 0.05])
def test_features_on_one_spot_share_a_leader_and_stand_together(step):
    points = [(150 + step * i, 60) for i in range(7)]
    result = run(places(points))
    page = check(result, numbered(points))
    assert (len(page.leaders), len(page.boxes), len(set(page.sides.values()))) == (1, 7, 1)
    assert not QgsGeometry.unaryUnion([box.buffer(0.3, 2) for box in page.boxes.values()]).isMultipart()
    assert all(result.values("BOXES", "box_rule"))


@pytest.mark.parametrize(
    "points",
    [
        [(90, 12 + 8 * i) for i in range(13)],
        [(20 + 10 * i, 60) for i in range(15)],
        [(30 + 30 * i, 20 + 20 * j) for i in range(5) for j in range(5)],
        [(0, 0), (180, 120), (0, 120), (180, 0), (0, 50), (180, 70), (60, 0), (100, 120)],
        [(90, 60)],
    ],
    ids=["north-south", "east-west", "grid", "on the frame", "one"],
)
def test_points_that_line_up_are_all_labeled(points):
    assert len(check(run(places(points)), numbered(points)).leaders) == len(points)


@pytest.mark.parametrize("points", [[], [(200, 60)]])
@pytest.mark.parametrize("suffix", ["gpkg", "shp", "geojson"])
def test_an_empty_frame_gives_valid_empty_outputs_and_a_warning(tmp_path, points, suffix):
    files = {name: str(tmp_path / f"{name}.{suffix}") for name in ("LEADERS", "BOXES", "UNLABELED")}
    result = run(places(points), **files)
    assert all(result.layer(name).isValid() and not result[name] for name in files)
    assert result.results["LABELED_COUNT"] == result.results["UNLABELED_COUNT"] == 0
    assert result.warning("No features lie in the frame")


@pytest.mark.parametrize(
    ("kind", "wkt"),
    [
        ("PointZM", "PointZM(5000 5000 12 3)"),
        ("MultiPoint", "MultiPoint((-9000 100), (5000 5000), (90000 5000))"),
        ("MultiPointZ", "MultiPointZ((5000 5000 1))"),
        ("LineString", "LineString(-90000 5000, 4000 5000)"),
        ("MultiLineString", "MultiLineString((-90000 0, -100 0), (100 100, 900 900))"),
        ("CircularString", "CircularString(1000 1000, 5000 5000, 9000 1000)"),
        ("Polygon", rectangle(-900, 10, 20, 40)),
        ("Polygon", rectangle(-900, -900, 900, 900)),
        (
            "Polygon",
            "Polygon((0 0, 900 0, 900 900, 0 900, 0 0), (50 50, 850 50, 850 850, 50 850, 50 50))",
        ),
        ("Polygon", "Polygon((100 100, 17000 11000, 17000 11000.001, 100 100))"),
        ("PolygonZ", "PolygonZ((1000 1000 1, 5000 5000 1, 5000 1000 1, 1000 5000 1, 1000 1000 1))"),
        ("Polygon", "Polygon((1000 1000, 5000 1000, 3000 1000, 1000 1000))"),
        ("LineString", "LineString(700 700, 700 700)"),
    ],
)
def test_any_geometry_gets_one_label_on_its_part_inside_the_frame(kind, wkt):
    layer = make_layer([(wkt, "It")], geometry=kind)
    result = run(layer)
    assert len(check(result).boxes) == 1
    point, shape = start(result, "It"), QgsGeometry.fromWkt(wkt)
    assert 0 <= point.x() <= 18000 and 0 <= point.y() <= 12000
    assert (
        min(each.distance(QgsGeometry.fromPointXY(point)) % 1e9 for each in (shape, shape.makeValid())) < 0.5
    )
    assert next(layer.getFeatures()).geometry().asWkt() == shape.asWkt()


def test_a_shape_whose_bounds_alone_reach_the_frame_is_not_in_it():
    result = run(make_layer([("LineString(-900 300, 300 -900)", "Outside")], geometry="LineString"))
    assert result.results["LABELED_COUNT"] == result.results["UNLABELED_COUNT"] == 0


def test_features_without_a_geometry_are_named():
    result = run(make_layer([(None, "Null"), (at(9, 9), "Here"), ("Point EMPTY", "Empty")]))
    assert result.values("BOXES") == ["Here"]
    assert result.warning("NULL or empty geometry").endswith(": 1, 3.")
    assert len(result.log.warnings) == 1


@pytest.mark.parametrize(
    ("crs", "extent", "inside", "outside"),
    [
        ("EPSG:3832", "2500000,4500000,-2600000,-1200000", [(178, -18), (-175, -21), (180, -16)], (160, -18)),
        ("EPSG:3832", "2500000,4500000,-2600000,-1200000", [(178, -18), (185, -21)], (200, -18)),
        (
            "EPSG:3031",
            "-1500000,1500000,-1500000,1500000",
            [(0, -90), (166, -78), (-100, -80), (10, -82)],
            (0, -60),
        ),
        ("EPSG:3413", "-900000,900000,-700000,700000", [(20, 90), (179, 86), (-179, 87), (45, 85)], (0, 60)),
        ("EPSG:4326", "5,11,45,48", [(7, 46), (8.5, 47.4)], (12, 46)),
        ("EPSG:2263", "960000,1040000,170000,240000", [(-73.99, 40.75), (-73.9, 40.7)], (-73, 41)),
        ("ESRI:54030", "-17000000,17000000,-8600000,8600000", [(179, 0), (-179, 60), (0, -80)], None),
    ],
    ids=["antimeridian", "0 to 360", "south pole", "north pole", "degrees", "feet", "world"],
)
def test_leaders_start_where_qgis_draws_the_points(project, crs, extent, inside, outside):
    points = [*inside, outside] if outside else inside
    layer = make_layer([(f"Point({x} {y})", f"{x} {y}") for x, y in points], crs="EPSG:4326")
    result = run(layer, EXTENT=f"{extent} [{crs}]")
    page = check(result)
    assert sorted(page.boxes) == list(range(1, len(inside) + 1))
    to_map = QgsCoordinateTransform(layer.crs(), result.layer("BOXES").crs(), project)
    units_per_mm = result["FRAME"][0].geometry().boundingBox().width() / page.width
    for x, y in inside:
        assert start(result, f"{x} {y}").distance(to_map.transform(QgsPointXY(x, y))) < 1e-4 * units_per_mm
    assert 3 < page.boxes[1].area() ** 0.5 < 10


def test_the_scale_of_a_map_in_degrees_is_the_one_that_a_map_item_shows():
    result = run(make_layer([("Point(8 47)", "Here")], crs="EPSG:4326"), EXTENT="5,11,45,48 [EPSG:4326]")
    sheet = Sheet(result.layer("FRAME"), [])
    sheet.map.attemptResize(QgsLayoutSize(180, 90))
    sheet.map.setExtent(QgsRectangle(5, 45, 11, 48))
    assert result.values("FRAME", "scale") == pytest.approx([sheet.map.scale()], rel=1e-4)


def test_the_scale_of_a_map_in_feet_is_a_ratio_of_lengths():
    layer = make_layer([("Point(990000 200000)", "Here")], crs="EPSG:2263")
    result = run(layer, EXTENT="960000,1040000,170000,240000 [EPSG:2263]", FRAME_WIDTH=200)
    assert result.values("FRAME", "scale") == pytest.approx([80_000 * 304.8 / 200], rel=1e-5)
    assert "about 24.4 × 21.3 km" in result.log.text


@pytest.mark.parametrize(
    "extent", ["170,190,-25,-10 [EPSG:4326]", "2500000,4500000,-2600000,-1200000 [EPSG:3832]"]
)
def test_a_frame_in_degrees_names_the_points_across_the_antimeridian(extent):
    layer = make_layer([("Point(178 -18)", "Suva"), ("Point(-175 -21)", "Nuku'alofa")], crs="EPSG:4326")
    result = run(layer, EXTENT=extent, MAP_CRS="EPSG:4326")
    assert result.values("BOXES") == ["Suva"]
    assert "left out: 2." in result.warning("antimeridian")


def test_points_that_the_crs_cannot_project_are_named():
    layer = make_layer([("Point(10 50)", "Near"), ("Point(-170 -50)", "Far side")], crs="EPSG:4326")
    globe = "PROJ:+proj=ortho +lat_0=50 +lon_0=10 +ellps=WGS84"
    result = run(layer, EXTENT="-7000000,7000000,-7000000,7000000", MAP_CRS=globe)
    assert result.values("BOXES") == ["Near"]
    assert result.warning("cannot be projected").endswith(": 2.")


def test_a_shape_that_reaches_behind_the_globe_is_labeled_on_its_near_side():
    layer = make_layer(
        [("Polygon((0 0, 60 0, 120 0, 120 30, 60 30, 0 30, 0 0))", "Wide")],
        geometry="Polygon",
        crs="EPSG:4326",
    )
    for extent in ("-7000000,7000000,-7000000,7000000", "0,2000000,0,2000000"):
        result = run(layer, EXTENT=extent, MAP_CRS="PROJ:+proj=ortho +lat_0=0 +lon_0=0 +ellps=WGS84")
        assert result.values("BOXES") == ["Wide"]


def test_a_file_of_mixed_geometry_types_is_labeled_type_by_type(tmp_path):
    shapes = {"Point": [1, 1], "LineString": [[-50, 3], [4, 3]]}
    features = [
        {
            "type": "Feature",
            "properties": {"name": kind},
            "geometry": {"type": kind, "coordinates": coordinates},
        }
        for kind, coordinates in shapes.items()
    ]
    (tmp_path / "in.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    result = run(str(tmp_path / "in.geojson"), EXTENT="0,5,0,5 [EPSG:4326]")
    assert start(result, "LineString").distance(2, 3) < 1e-6


def test_a_frame_outside_the_area_of_its_crs_gets_a_warning():
    layer = make_layer([("Point(30 60)", "Far")], crs="EPSG:4326")
    assert run(layer, EXTENT="28,32,59,61 [EPSG:4326]", MAP_CRS="EPSG:2056").warning("area of use")
    layer = make_layer([("Point(178 -18)", "Suva")], crs="EPSG:4326")
    assert not run(layer, EXTENT="2500000,4500000,-2600000,-1200000 [EPSG:3832]").log.warnings


@pytest.mark.parametrize("extent", ["0,18000,0,12000", "0,18000,0,12000 [EPSG:3857]"])
def test_a_layer_without_a_crs_is_taken_as_the_maps(extent):
    layer = places([(50, 50)])
    layer.setCrs(type(layer.crs())())
    result = run(layer, EXTENT=extent)
    check(result, {1: (50, 50)})
    assert result.warning("no CRS")


def test_only_selected_features_and_those_that_pass_the_filter_are_labeled(project):
    layer = places(scatter(10))
    project.addMapLayer(layer)
    layer.selectByIds([2, 5, 9])
    selection = run(QgsProcessingFeatureSourceDefinition(layer.id(), True))
    assert sorted(selection.values("BOXES", "source_id")) == [2, 5, 9]
    assert not selection["UNLABELED"]
    layer.setSubsetString("name IN ('Place 1', 'Place 7')")
    assert sorted(run(layer).values("BOXES", "source_id")) == [1, 7]


@pytest.mark.parametrize("suffix", ["gpkg", "shp"])
def test_large_and_scattered_ids_are_kept(tmp_path, suffix):
    ids = [7, 2**40 + 1, 9_007_199_254_740_993]
    features = [
        {
            "type": "Feature",
            "id": n,
            "properties": {"name": str(n)},
            "geometry": {"type": "Point", "coordinates": [i, i]},
        }
        for i, n in enumerate(ids, 1)
    ]
    (tmp_path / "in.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    layer = QgsVectorLayer(str(tmp_path / "in.geojson"))
    result = run(layer, EXTENT="0,5,0,5 [EPSG:4326]", BOXES=str(tmp_path / f"boxes.{suffix}"))
    assert {box["label_text"]: box["source_id"] for box in result["BOXES"]} == {str(n): n for n in ids}


def test_unsaved_features_keep_their_negative_ids():
    layer = places([(20, 20)])
    layer.startEditing()
    feature = next(layer.getFeatures())
    feature.setGeometry(QgsGeometry.fromWkt(at(100, 100)))
    layer.addFeature(feature)
    ids = sorted(feature.id() for feature in layer.getFeatures())
    assert ids[0] < 0
    assert sorted(run(layer).values("BOXES", "source_id")) == ids
    layer.rollBack()


def test_a_table_without_geometry_is_refused_with_what_to_do(tmp_path):
    (tmp_path / "towns.csv").write_text("x,y,name\n900,900,Here\n")
    with pytest.raises(QgsProcessingException, match=r"“towns”.* without geometry.*Create points layer"):
        run(str(tmp_path / "towns.csv"))


def test_an_extent_from_east_to_west_longitudes_crosses_the_antimeridian():
    rows = [("Point(178 -18)", "Suva"), ("Point(-172 -14)", "Apia"), ("Point(-77 -12)", "Lima")]
    result = run(make_layer(rows, crs="EPSG:4326"), EXTENT="170,-170,-30,0 [EPSG:4326]", MAP_CRS="EPSG:3832")
    assert sorted(result.values("BOXES")) == ["Apia", "Suva"]
    assert not result["UNLABELED"]


def test_multipoints_of_one_part_and_of_several_share_a_layer():
    shapes = ["MultiPoint((2000 3000))", None, "MultiPoint((-900 0), (9000 6000))", "MultiPoint((-900 0))"]
    layer = make_layer([(shape, "Here") for shape in shapes], geometry="MultiPoint")
    assert len(check(run(layer), {1: (20, 30), 3: (90, 60)}).boxes) == 2
