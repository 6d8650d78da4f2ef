"""Markers are read as their layer draws them, and leaders print from their edges."""

import numpy as np
import pytest
from inks import drawn_with, ink, marker
from page_check import Page
from qgis.core import (
    Qgs25DRenderer,
    QgsApplication,
    QgsCategorizedSymbolRenderer,
    QgsCentroidFillSymbolLayer,
    QgsDropShadowEffect,
    QgsEllipseSymbolLayer,
    QgsEmbeddedSymbolRenderer,
    QgsFontMarkerSymbolLayer,
    QgsGeometryGeneratorSymbolLayer,
    QgsGraduatedSymbolRenderer,
    QgsHeatmapRenderer,
    QgsInvertedPolygonRenderer,
    QgsMarkerSymbol,
    QgsMergedFeatureRenderer,
    QgsNullSymbolRenderer,
    QgsPointClusterRenderer,
    QgsPointDisplacementRenderer,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsRendererCategory,
    QgsRendererRange,
    QgsRuleBasedRenderer,
    QgsSvgMarkerSymbolLayer,
    QgsVectorFileWriter,
    QgsVectorLayer,
)
from qgis.PyQt.QtGui import QColor
from runs import DEFAULTS, MEMORY, at, make_layer, places, rectangle, run, scatter
from scipy.spatial import cKDTree

pytestmark = pytest.mark.usefixtures("project")

SMALL = {"EXTENT": "0,2400,0,2000 [EPSG:3857]", "FRAME_WIDTH": 24, "SIDES": [1], "FONT_SIZE": 4}
PIXEL = 25.4 / 600


@pytest.fixture
def solved(monkeypatch):
    """What the solver was given in the last run."""
    from boundary_labeling.plugin.run import steps

    given, original = {}, steps.place_labels

    def place_labels(labels, page, options, **more):
        given.update(radii=[label.radius for label in labels], options=options, **more)
        return original(labels, page, options, **more)

    monkeypatch.setattr(steps, "place_labels", place_labels)
    return given


def of_layer(symbol_layer):
    symbol = QgsMarkerSymbol()
    symbol.changeSymbolLayer(0, symbol_layer)
    return symbol


def ranked(count=3):
    rows = [(at(30 + 40 * rank, 20 + 30 * rank), f"Place {rank}", rank) for rank in range(count)]
    return make_layer(rows, "name:string,rank:integer")


def ellipse():
    shape = QgsEllipseSymbolLayer()
    shape.setSymbolWidth(7)
    shape.setSymbolHeight(2)
    shape.setAngle(30)
    return of_layer(shape)


SYMBOLS = {
    "dot": lambda: marker(size=1.4),
    "outlined": lambda: marker(size=3, outline_style="solid", outline_width=1),
    "ring": lambda: marker(size=4, color="0,0,0,0", outline_style="solid", outline_width=0.3),
    "square": lambda: marker(name="square", size=4),
    "triangle": lambda: marker(name="triangle", size=5),
    "half disc": lambda: marker(name="semi_circle", size=5, angle=90),
    "points": lambda: marker(size=12, size_unit="Point"),
    "map units": lambda: marker(size=500, size_unit="MapUnit"),
    "by data": lambda: marker(size=1, Size="length(name)"),
    "ellipse": ellipse,
    "letter": lambda: of_layer(QgsFontMarkerSymbolLayer("DejaVu Sans", "■", 6)),
    "picture": lambda: of_layer(
        QgsSvgMarkerSymbolLayer(f"{QgsApplication.pkgDataPath()}/svg/backgrounds/background_square.svg", 5)
    ),
}


@pytest.mark.parametrize("name", SYMBOLS)
def test_a_leader_prints_from_its_markers_edge_and_its_casing_cuts_no_notch(name, solved):
    layer = drawn_with(places([(10, 10)]), SYMBOLS[name]())
    result = run(layer, CASING=True, **SMALL)
    assert Page(result).path(1)[0] == pytest.approx((10, 10), abs=1e-6)
    own = ink(result, layer)
    assert solved["radii"] == [pytest.approx(np.hypot(*(own - 10).T).max(), abs=0.1)]

    gaps, _ = cKDTree(own).query(ink(result, result.layer("LEADERS")))
    assert gaps.min() < 2 * PIXEL
    assert np.count_nonzero(gaps < PIXEL / 2) * PIXEL**2 < 0.025


def by_category():
    return QgsCategorizedSymbolRenderer(
        "rank", [QgsRendererCategory(rank, marker(size=2 + 2 * rank), "") for rank in range(3)]
    )


def by_range():
    ranges = [QgsRendererRange(rank - 0.5, rank + 0.5, marker(size=2 + 2 * rank), "") for rank in range(3)]
    return QgsGraduatedSymbolRenderer("rank", ranges)


def by_rule():
    rule = QgsRuleBasedRenderer.Rule
    root, group = rule(None), rule(None, 0, 0, "rank < 2")
    root.appendChild(rule(marker(size=6), 0, 0, "ELSE", elseRule=True))
    group.appendChild(rule(marker(size=2)))
    group.appendChild(rule(marker(size=4), 90_000, 110_000, "rank = 1"))
    group.appendChild(rule(marker(size=20), 1, 90_000))
    root.appendChild(group)
    return QgsRuleBasedRenderer(root)


@pytest.mark.parametrize("renderer", [by_category, by_range, by_rule])
def test_each_feature_has_the_size_of_its_class(renderer, solved):
    layer = ranked()
    layer.setRenderer(renderer())
    run(layer)
    assert solved["radii"] == pytest.approx([1, 2, 3], abs=0.04)


def test_a_reference_scale_counts_and_a_shadow_does_not(solved):
    symbol = marker(size=2)
    symbol.symbolLayer(0).setPaintEffect(QgsDropShadowEffect())
    layer = drawn_with(ranked(1), symbol)
    layer.renderer().setReferenceScale(200_000)
    run(layer)
    assert solved["radii"] == pytest.approx([2], abs=0.04)
    assert layer.renderer().symbol().symbolLayer(0).paintEffect().enabled()


def test_the_radius_parameter_overrides_the_layer_and_the_line_width_is_passed_on(solved):
    result = run(drawn_with(ranked(), marker(size=6)), MARKER_RADIUS=1.5, LINE_WIDTH=0.4)
    assert (solved["radii"], solved["options"].line_width) == ([1.5] * 3, 0.4)
    assert result.values("LEADERS", "line_trim") == pytest.approx([1.5] * 3, abs=0.02)


def test_the_markers_of_features_without_a_label_are_kept_off(project, solved):
    layer = project.addMapLayer(drawn_with(ranked(), marker(Size="2 + 2 * rank")))
    expected = [pytest.approx((70, 50, 2), abs=0.04), pytest.approx((110, 80, 3), abs=0.04)]
    run(layer, LABEL="if(rank = 0, name, NULL)")
    assert solved["markers"] == expected
    layer.selectByIds([1])
    run(QgsProcessingFeatureSourceDefinition(layer.id(), True))
    assert solved["markers"] == expected


@pytest.mark.parametrize("suffix", ["gpkg", "shp"])
def test_a_file_that_is_given_by_its_path_has_its_saved_style(tmp_path, suffix, solved):
    path = str(tmp_path / f"places.{suffix}")
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName = QgsVectorFileWriter.driverForExtension(suffix)
    QgsVectorFileWriter.writeAsVectorFormatV3(
        ranked(), path, QgsProcessingContext().transformContext(), options
    )
    styled = QgsVectorLayer(path)
    styled.setRenderer(by_category())
    if suffix == "gpkg":
        styled.saveStyleToDatabase("print", "", True, "")
    else:
        styled.saveNamedStyle(str(tmp_path / "places.qml"))
    run(path)
    assert solved["radii"] == pytest.approx([1, 2, 3], abs=0.04)


def test_the_result_of_a_models_earlier_step_has_the_markers_of_the_layer_that_it_came_from(project, solved):
    import processing

    layer = project.addMapLayer(ranked())
    layer.setRenderer(by_category())
    context = QgsProcessingContext()
    context.setProject(project)
    step = {"INPUT": layer, "EXPRESSION": "rank > 0", "OUTPUT": MEMORY}
    made = processing.run("native:extractbyexpression", step, context=context, is_child_algorithm=True)
    processing.run("boundarylabeling:labelextent", {**DEFAULTS, "INPUT": made["OUTPUT"]}, context=context)
    assert solved["radii"] == pytest.approx([2, 3], abs=0.04)
    assert solved["markers"] == [pytest.approx((30, 20, 1), abs=0.04)]


@pytest.mark.parametrize(
    "shift",
    [
        {"offset": "5,0"},
        {"offset": "300,-200", "offset_unit": "MapUnit"},
        {"offset": "4,0", "angle": 60},
        {"Offset": "array(-3, length(name) / 2)"},
        {"vertical_anchor_point": 2},
    ],
    ids=str,
)
def test_a_leader_starts_where_an_offset_marker_is_drawn(shift):
    layer = drawn_with(places([(10, 10)]), marker(size=3, **shift))
    result = run(layer, **SMALL)
    assert Page(result).path(1)[0] == pytest.approx(ink(result, layer).mean(axis=0), abs=0.06)


@pytest.mark.parametrize(
    "hiding",
    [
        {"Size": "if(rank = 1, 0, 2)", "outline_style": "solid", "outline_width": 0.5},
        {"FillColor": "if(rank = 1, '0,0,0,0', 'red')"},
        {"LayerEnabled": "rank <> 1"},
        {"Offset": "array(if(rank = 1, 500, 0), 0)"},
    ],
    ids=str,
)
def test_a_marker_that_leaves_no_ink_is_listed_and_not_labeled(hiding):
    layer = drawn_with(ranked(), marker(**hiding))
    result = run(layer)
    assert sorted(result.values("BOXES", "rank")) == [0, 2]
    assert [(each["rank"], each["reason"]) for each in result["UNLABELED"]] == [(1, "not drawn")]
    assert result.log.warnings == [result.warning("get no label: 2.")]
    assert run(layer, DRAWN_ONLY=False).results["LABELED_COUNT"] == 3


def wrapped_in(kind):
    def style(layer):
        renderer = kind()
        renderer.setEmbeddedRenderer(layer.renderer().clone())
        layer.setRenderer(renderer)

    return style


def generated(layer):
    moved = {"SymbolType": "Marker", "geometryModifier": "translate($geometry, 500, 0)"}
    drawn_with(layer, of_layer(QgsGeometryGeneratorSymbolLayer.create(moved)))


@pytest.mark.parametrize(
    ("style", "name"),
    [
        (wrapped_in(QgsPointClusterRenderer), "point cluster renderer"),
        (wrapped_in(QgsPointDisplacementRenderer), "point displacement renderer"),
        (generated, "geometry generator"),
    ],
)
def test_a_style_that_moves_markers_unknowably_is_named(style, name):
    layer = ranked()
    style(layer)
    result = run(layer)
    assert "“places”" in result.warning(name)
    assert result.results["LABELED_COUNT"] == 3


@pytest.mark.parametrize(
    "kind",
    ["embeddedSymbol", "heatmapRenderer", "25dRenderer", "invertedPolygonRenderer", "mergedFeatureRenderer"],
)
def test_every_other_renderer_leaves_its_features_labeled(kind):
    layer = ranked()
    if kind not in ("embeddedSymbol", "heatmapRenderer"):
        layer = make_layer([(rectangle(5, 5, 15, 15), "Park")], geometry="Polygon")
    renderers = {
        "embeddedSymbol": lambda _: QgsEmbeddedSymbolRenderer(marker()),
        "heatmapRenderer": QgsHeatmapRenderer.convertFromRenderer,
        "25dRenderer": Qgs25DRenderer.convertFromRenderer,
        "invertedPolygonRenderer": QgsInvertedPolygonRenderer.convertFromRenderer,
        "mergedFeatureRenderer": QgsMergedFeatureRenderer.convertFromRenderer,
    }
    layer.setRenderer(renderers[kind](layer.renderer()))
    result = run(layer)
    assert (result.results["LABELED_COUNT"], result.log.warnings) == (layer.featureCount(), [])


def test_sizes_from_data_are_near_enough_on_a_crowded_map(solved):
    rows = [(at(*point), "Place", rank) for rank, point in enumerate(scatter(500))]
    layer = drawn_with(make_layer(rows, "name:string,rank:integer"), marker(Size="1 + rank / 100"))
    run(layer, LABEL="if(rank = 499, name, NULL)")
    assert solved["radii"] == pytest.approx([2.995], abs=0.03)
    radii = [radius for *_, radius in solved["markers"]]
    assert radii == pytest.approx([0.5 + rank / 200 for rank in range(499)], rel=0.1)


def test_lines_and_areas_that_print_elsewhere_are_named():
    line = make_layer([("LineString(500 500, 5000 500)", "Road")], geometry="LineString")
    area = make_layer([(rectangle(5, 5, 15, 15), "Park")], geometry="Polygon")
    assert not run(line).log.warnings + run(area).log.warnings
    line.renderer().symbol().symbolLayer(0).setOffset(3)
    area.renderer().symbol().changeSymbolLayer(0, QgsCentroidFillSymbolLayer())
    assert run(line).warning("line offset") and run(area).warning("centroid fill")


@pytest.mark.parametrize(
    ("kind", "wkt"),
    [
        ("Polygon", rectangle(5, 5, 15, 15)),
        ("LineString", "LineString(1000 500, 1000 1500)"),
        ("Point", at(10, 10)),
    ],
)
def test_a_leader_without_a_marker_ends_in_a_dot(kind, wkt, solved):
    layer = make_layer([(wkt, "Place")], geometry=kind)
    if kind == "Point":
        layer.setRenderer(QgsNullSymbolRenderer())
    result = run(layer, **SMALL)
    printed = ink(result, result.layer("LEADERS")) - 10
    dot = printed[printed[:, 0] < 0]
    assert np.hypot(*dot.T).max() == pytest.approx(solved["radii"][0], abs=PIXEL * 1.5)
    assert len(dot) * PIXEL**2 == pytest.approx(np.pi * 0.4**2 / 2, rel=0.2)


def test_a_shared_leader_starts_at_the_largest_marker_of_its_spot():
    layer = drawn_with(places([(50, 50)] * 2), marker(Size="$id * 3"))
    assert run(layer).values("LEADERS", "line_trim") == [pytest.approx(3, abs=0.05)]


def test_leaders_can_be_coloured_by_an_attribute_of_the_source_and_keep_a_light_casing():
    result = run(ranked(), CASING=True)
    assert {(each["label_text"], each["rank"]) for each in result["LEADERS"]} == {
        (f"Place {rank}", rank) for rank in range(3)
    }
    symbol = result.layer("LEADERS").renderer().symbol()
    symbol.setColor(QColor("blue"))
    parts = [part.subSymbol() or part for part in symbol.symbolLayers()]
    assert [part.color().name() for part in parts] == ["#ffffff", "#0000ff"] * 2
