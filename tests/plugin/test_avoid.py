"""The layers of AVOID reach the solver as they print."""

import numpy as np
import pytest
from inks import drawn_with, ink, marker
from qgis.core import (
    QgsApplication,
    QgsCategorizedSymbolRenderer,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsFillSymbol,
    QgsGeometry,
    QgsInvertedPolygonRenderer,
    QgsLinePatternFillSymbolLayer,
    QgsLineSymbol,
    QgsMarkerLineSymbolLayer,
    QgsNullSymbolRenderer,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProperty,
    QgsRandomMarkerFillSymbolLayer,
    QgsRendererCategory,
    QgsSimpleLineSymbolLayer,
    QgsSymbolLayer,
    QgsVectorFileWriter,
)
from runs import DEFAULTS, UNIT, Log, at, make_layer, places, rectangle, run, scatter
from shapely.geometry import Point
from solver_calls import covered, share_covered, solver_calls

from boundary_labeling.plugin.reading import markers, obstacles

pytestmark = pytest.mark.usefixtures("project")
ROAD = "LineString(-1000 2000, 9000 6000, 19000 3000)"
LAKE = (
    "Polygon((2000 2000, 8000 2000, 8000 8000, 2000 8000, 2000 2000), "
    "(4000 4000, 6000 4000, 6000 6000, 4000 4000))"
)


def layer_of(wkt, symbol=None, crs="EPSG:3857"):
    layer = make_layer([(wkt, 3)], "size:double", wkt.split("(")[0].strip(), crs)
    return drawn_with(layer, symbol) if symbol else layer


def line(**properties):
    return QgsLineSymbol.createSimple({name: str(value) for name, value in properties.items()})


def fill(**properties):
    return QgsFillSymbol.createSimple({name: str(value) for name, value in properties.items()})


def made_of(symbol, part):
    symbol.changeSymbolLayer(0, part)
    return symbol


def of_data():
    symbol = line()
    width = QgsSymbolLayer.Property.PropertyStrokeWidth
    symbol.symbolLayer(0).setDataDefinedProperty(width, QgsProperty.fromField("size"))
    return symbol


def avoiding(*layers, labeled=None, **parameters):
    with solver_calls() as calls:
        result = run(labeled or places([(150, 100)]), **{"PLACEMENT": 1, "AVOID": list(layers), **parameters})
    return calls[0], result


def in_frame(points):
    return points[((points > 0) & (points < (180, 120))).all(axis=1)]


def saved(layer, path):
    options = QgsVectorFileWriter.SaveVectorOptions()
    QgsVectorFileWriter.writeAsVectorFormatV3(layer, str(path), layer.transformContext(), options)
    return str(path)


@pytest.mark.parametrize(
    ("wkt", "symbol", "width", "filled"),
    [
        (ROAD, lambda: line(width=2), 2, False),
        (ROAD, lambda: line(width=400, line_width_unit="MapUnit"), 4, False),
        (ROAD, lambda: line(width=1, line_style="dash"), 1, False),
        (ROAD, lambda: line(width=1, offset=1), 3, False),
        (ROAD, of_data, 3, False),
        (ROAD, lambda: made_of(line(), QgsMarkerLineSymbolLayer()), 2, False),
        (LAKE, lambda: fill(outline_width=1, joinstyle="round"), 1, True),
        (LAKE, lambda: fill(outline_style="no"), 0, True),
        (LAKE, lambda: fill(style="no", outline_width=1), 1, False),
        (LAKE, lambda: fill(color="0,0,0,0", outline_width=1), 1, False),
        (LAKE, lambda: made_of(fill(), QgsSimpleLineSymbolLayer(width=1)), 1, False),
        (LAKE, lambda: made_of(fill(), QgsLinePatternFillSymbolLayer()), 0, True),
    ],
)
def test_a_shape_counts_as_it_prints(wkt, symbol, width, filled):
    layer = layer_of(wkt, symbol())
    call, result = avoiding(layer)
    assert {each.filled for each in call.page.avoid} == {filled}
    assert call.page.avoid[0].width == pytest.approx(width, abs=0.15)
    assert share_covered(call, in_frame(ink(result, layer, 150)), 0.15) > 0.998
    assert not covered(call).intersects(Point(55, 45) if wkt == LAKE else Point(90, 30))


def test_a_random_pattern_is_a_plain_fill():
    call, _ = avoiding(layer_of(LAKE, made_of(fill(), QgsRandomMarkerFillSymbolLayer(200))))
    assert [(each.width, each.filled) for each in call.page.avoid] == [(0, True)]


def test_the_frames_edge_is_no_part_of_an_outline():
    call, _ = avoiding(layer_of(rectangle(-50, -50, 90, 200), fill(style="no", outline_width=1)))
    assert covered(call).bounds[::2] == pytest.approx((89.5, 90.5), abs=0.05)


@pytest.mark.parametrize("wkt", [LAKE, at(30, 30)])
@pytest.mark.parametrize("is_null", [True, False])
def test_a_layer_that_draws_nothing_is_a_mask(wkt, is_null):
    layer = layer_of(wkt, fill(style="no", outline_style="no") if wkt == LAKE else marker(size=0))
    if is_null:
        layer.setRenderer(QgsNullSymbolRenderer())
    assert covered(avoiding(layer)[0], 0.01).contains(Point(30, 30))


def test_an_inverted_style_leaves_its_features_free():
    layer = layer_of(rectangle(100, 50, 170, 110))
    layer.setRenderer(QgsInvertedPolygonRenderer(layer.renderer().clone()))
    shape = covered(avoiding(layer)[0])
    assert shape.contains(Point(20, 20))
    assert not shape.contains(Point(150, 100))


def test_a_class_that_is_off_and_a_layer_out_of_scale_do_not_count():
    layer = make_layer(
        [(rectangle(10, 10, 20, 20), "on"), (rectangle(50, 10, 60, 20), "off")], geometry="Polygon"
    )
    classes = [
        QgsRendererCategory(name, fill(outline_style="no"), name, name == "on") for name in ("on", "off")
    ]
    layer.setRenderer(QgsCategorizedSymbolRenderer("name", classes))
    detail = layer_of(ROAD)
    detail.setScaleBasedVisibility(True)
    detail.setMinimumScale(5000)
    assert covered(avoiding(layer, detail)[0]).bounds == pytest.approx((10, 10, 20, 20), abs=0.05)


def test_layers_are_reprojected_and_their_faults_passed_over(project):
    crs = map(QgsCoordinateReferenceSystem, ("EPSG:3857", "EPSG:4326"))
    bow_tie = QgsGeometry.fromWkt("Polygon((1000 1000, 5000 5000, 5000 1000, 1000 5000, 1000 1000))")
    bow_tie.transform(QgsCoordinateTransform(*crs, project))
    rows = [(None, ""), (bow_tie.asWkt(), ""), ("Polygon((0 95, 1 95, 1 96, 0 95))", "")]
    layer = drawn_with(make_layer(rows, geometry="Polygon", crs="EPSG:4326"), fill(outline_style="no"))
    assert covered(avoiding(layer)[0]).area == pytest.approx(800, abs=5)


@pytest.mark.parametrize("placement", [0, 1])
def test_points_are_markers_of_their_printed_size(placement):
    masts = drawn_with(places([(40, 40), (180.005, 60), (300, 60)]), marker(size=5))
    call, _ = avoiding(masts, masts, PLACEMENT=placement)
    assert np.array(call.markers) == pytest.approx(np.array([(40, 40, 2.5), (180, 60, 2.5)]), abs=0.05)


def test_a_name_stands_beside_the_ring_around_its_point_and_not_beside_itself():
    towns, ring = places([(40, 40), (90, 40)]), drawn_with(places([(40, 40)]), marker(size=6))
    call, _ = avoiding(ring, towns, labeled=drawn_with(towns, marker(size=2)))
    assert [label.radius for label in call.labels] == pytest.approx([3, 1], abs=0.05)
    assert not call.markers


def test_a_name_stands_clear_of_the_width_of_its_own_line():
    call, _ = avoiding(labeled=layer_of(ROAD, line(width=3)), LABEL="'Road'")
    assert call.labels[0].radius == pytest.approx(1.5, abs=0.05)


@pytest.mark.parametrize("kind", ["Point", "LineString", "Polygon"])
def test_a_crowded_layer_is_one_obstacle(kind, monkeypatch):
    monkeypatch.setattr(markers, "MAX_MARKERS", 50)
    monkeypatch.setattr(obstacles, "MAX_SHAPES", 50)
    shape, symbol = {
        "Point": (at, marker(size=2)),
        "LineString": (
            lambda x, y: f"LineString({x * UNIT} {y * UNIT}, {x * UNIT + 400} 900)",
            line(width=0.5),
        ),
        "Polygon": (lambda x, y: rectangle(x, y, x + 4, y + 3), fill()),
    }[kind]
    rows = [(shape(x, y), "") for x, y in scatter(80, size=(90, 60))]
    layer = drawn_with(make_layer(rows, geometry=kind), symbol)
    call, result = avoiding(layer)
    printed = ink(result, layer, 254)
    assert len(call.page.avoid) == 1
    assert share_covered(call, printed) > 0.998
    assert covered(call).area < 2.2 * len(printed) / 100


def test_a_file_counts_in_its_saved_style_and_is_never_written_over(tmp_path):
    road = layer_of(ROAD, line(width=4))
    path = saved(road, tmp_path / "road.gpkg")
    road.saveNamedStyle(str(tmp_path / "road.qml"))
    assert avoiding(path)[0].page.avoid[0].width == pytest.approx(4, abs=0.06)
    with pytest.raises(QgsProcessingException, match="road"):
        avoiding(path, BOXES=path)
    assert avoiding(AVOID=path)[0].page.avoid[0].width == pytest.approx(4, abs=0.06)


def test_a_layer_that_cannot_be_avoided_is_named(tmp_path):
    with pytest.raises(QgsProcessingException, match=r"gone.gpkg” \[AVOID\] cannot be read"):
        avoiding(layer_of(ROAD), str(tmp_path / "gone.gpkg"))
    with pytest.raises(QgsProcessingException, match=r"\[AVOID\] has no points, lines or polygons"):
        avoiding(make_layer([], geometry="None"))


def test_the_run_outlives_the_layer(project):
    road, towns = (project.addMapLayer(each) for each in (layer_of(ROAD, of_data()), places([(150, 100)])))
    algorithm = QgsApplication.processingRegistry().createAlgorithmById("boundarylabeling:labelextent")
    parameters = {**DEFAULTS, "INPUT": towns.id(), "PLACEMENT": 1, "AVOID": [road.id()]}
    context, log = QgsProcessingContext(), Log()
    context.setProject(project)
    assert algorithm.prepare(parameters, context, log)
    project.removeMapLayer(road)
    with solver_calls() as calls:
        algorithm.runPrepared(parameters, context, log)
    algorithm.postProcess(context, log)
    assert calls[0].page.avoid[0].width == pytest.approx(3, abs=0.06)
