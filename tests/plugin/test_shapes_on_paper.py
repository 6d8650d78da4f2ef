"""On the map, the solver gets what shows of each area and line."""

import numpy as np
import pytest
from qgis.core import QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsGeometry
from runs import UNIT, at, make_layer, rectangle, run
from shapely.geometry import LineString, Point, Polygon
from solver_calls import solver_calls

pytestmark = pytest.mark.usefixtures("project")


def points(*points_mm):
    return "({})".format(", ".join(f"{x * UNIT} {y * UNIT}" for x, y in points_mm))


def ring(*bounds):
    return rectangle(*bounds)[len("Polygon(") : -1]


def label_of(wkt, crs="EPSG:3857", placement=1):
    layer = make_layer([(wkt, "Name")], geometry=wkt.split("(")[0].strip(), crs=crs)
    with solver_calls() as calls:
        run(layer, PLACEMENT=placement)
    (label,) = calls[0].labels
    return label


def bounds(label):
    return [Polygon(each).bounds for each in label.outline]


def test_an_area_has_its_holes_and_islands_as_far_as_they_are_in_the_frame():
    parts = [ring(5, 5, 10, 10), f"{ring(100, 20, 300, 80)}, {ring(110, 30, 120, 40)}", ring(400, 0, 500, 9)]
    label = label_of("MultiPolygon({})".format(", ".join(f"({part})" for part in parts)))
    expected = [(100, 20, 180, 80), (110, 30, 120, 40), (5, 5, 10, 10)]
    assert np.array(bounds(label)) == pytest.approx(np.array(expected), abs=1e-4)
    assert not label.path


def test_overlapping_parts_are_one_area():
    label = label_of(f"MultiPolygon(({ring(10, 10, 50, 50)}), ({ring(40, 10, 90, 50)}))")
    assert bounds(label) == [pytest.approx((10, 10, 90, 50))]


def test_an_outline_is_reprojected_and_has_only_the_detail_that_prints(project):
    disc = QgsGeometry.fromWkt(at(90, 60)).buffer(30 * UNIT, 2000)
    disc.transform(
        QgsCoordinateTransform(*map(QgsCoordinateReferenceSystem, ("EPSG:3857", "EPSG:4326")), project)
    )
    (outline,) = label_of(disc.asWkt(), "EPSG:4326").outline
    assert len(outline) < 130
    assert np.hypot(*(np.array(outline) - (90, 60)).T) == pytest.approx(30, abs=0.001)
    assert LineString(outline).distance(Point(90, 60)) > 29.94


@pytest.mark.parametrize(
    "wkt",
    [
        f"Polygon({points((10, 10), (50, 50), (50, 10), (10, 50), (10, 10))})",
        f"Polygon({points((10, 10), (30, 10.04), (50, 10), (30, 10.03), (10, 10))})",
        f"CurvePolygon(CircularString{points((10, 50), (50, 50), (10, 50))})",
        "PolygonZ((100 100 1, 5000 100 2, 5000 5000 3, 100 100 1))",
    ],
)
def test_the_site_is_inside_the_first_ring_of_any_area(wkt):
    label = label_of(wkt)
    assert Polygon(label.outline[0]).contains(Point(label.site))


def test_a_line_runs_on_through_its_parts_up_to_the_frame():
    parts = [points((-50, 20), (20, 20)), points((100, 60), (20, 20)), points((150, 100), (160, 100))]
    label = label_of(f"MultiLineString({', '.join(parts)})")
    assert np.array(sorted(label.path)) == pytest.approx(
        np.array([(0, 20), (20, 20), (60, 40), (100, 60)]), abs=1e-4
    )
    assert not label.outline


@pytest.mark.parametrize("count", [3, 4001])
def test_a_simplified_line_still_runs_through_its_site(count):
    wave = [(x, 60 + 5 * np.sin(x / 9)) for x in np.linspace(10, 170, count)]
    label = label_of(f"LineString{points(*wave)}")
    assert label.site in label.path
    assert len(label.path) < 100
    assert LineString(label.path).hausdorff_distance(LineString(wave)) < 0.06


def test_points_and_margin_labels_have_no_shape():
    for label in (label_of(at(50, 50)), label_of(rectangle(10, 10, 50, 50), placement=0)):
        assert not label.outline
        assert not label.path
