"""A layout's leaders start at what its map shows."""

import numpy as np
import pytest
from inks import drawn_with, marker
from layout_scene import EXTENT, FRAME, Scene, save_layer
from qgis.core import (
    Qgis,
    QgsFeatureRequest,
    QgsGeometry,
    QgsLayoutItemShape,
    QgsLineSymbol,
    QgsMapLayerStyle,
    QgsRectangle,
    QgsRuleBasedRenderer,
)
from qgis.PyQt.QtGui import QColor
from readback import PIXELS_PER_MM, image, on_page, outline

MIDDLE = (509_000, 5_006_000)


@pytest.fixture
def town(project, tmp_path):
    """One town in the middle of the map."""
    return Scene(project, tmp_path, points=[MIDDLE])


def starts(scene):
    leaders = on_page(scene.map, scene.result("Leaders"))
    return {text: QgsGeometry(leader.vertexAt(0)) for text, leader in leaders.items()}


def trims(scene):
    return [leader["line_trim"] for leader in scene.result("Leaders").getFeatures()]


@pytest.mark.parametrize(("item_turn", "map_turn"), [(0, 0), (0, 30), (100, 0)])
def test_a_leader_starts_on_an_offset_marker_however_the_map_is_turned(town, item_turn, map_turn):
    drawn_with(town.towns, marker(size=300, size_unit="MapUnit", offset="5,2"))
    town.map.setItemRotation(item_turn)
    town.map.setMapRotation(map_turn)
    town.run()
    town.overlay().setVisibility(False)
    rows, columns = np.nonzero(image(town.layout)[:, :, 2] < 128)
    start = starts(town)["Town00"].asPoint()
    centre = (np.array([columns.mean(), rows.mean()]) + 0.5) / PIXELS_PER_MM
    assert (start.x(), start.y()) == pytest.approx(centre, abs=0.1)
    assert trims(town) == [pytest.approx(1.5, abs=0.04)]


def test_the_size_is_that_of_the_maps_own_style_and_scale(town):
    rules, locked = QgsRuleBasedRenderer(marker(size=6)), QgsMapLayerStyle()
    rules.rootRule().children()[0].setMinimumScale(110_000)
    rules.rootRule().children()[0].setMaximumScale(90_000)
    town.towns.setRenderer(rules)
    locked.readFromLayer(town.towns)
    drawn_with(town.towns, marker(size=1))
    town.map.setKeepLayerStyles(True)
    town.map.setLayerStyleOverrides({town.towns.id(): locked.xmlData()})
    town.run()
    assert trims(town) == [pytest.approx(3, abs=0.05)]


def test_markers_without_size_are_not_labeled(scene):
    drawn_with(scene.towns, marker(Size="kind"))
    assert scene.run()["UNLABELED_COUNT"] == 0
    assert scene.texts() == [f"Town{index:02}" for index in range(24) if index % 3]


def test_a_leader_keeps_off_the_markers_of_another_layer_while_the_map_draws_it(town):
    wells = drawn_with(town.add_points("wells", "Well", [(515_000, 5_006_000)]), marker(size=4))

    def gap():
        town.run(SIDES=[1], KEEP=2)
        return on_page(town.map, town.result("Leaders"))["Town00"].distance(
            on_page(town.map, wells, "name")["Well00"]
        )

    assert gap() > 2
    town.project.layerTreeRoot().findLayer(wells).setItemVisibilityChecked(False)
    assert gap() < 0.01


def test_an_input_that_is_not_on_the_map_takes_the_markers_that_are(town):
    drawn_with(town.towns, marker(size=5))
    assert town.run(INPUT=town.towns.materialize(QgsFeatureRequest()))["CLOSE_CALLS"] == 0
    assert trims(town) == [pytest.approx(2.5, abs=0.04)]


def test_a_refresh_makes_a_plain_line_style_start_at_the_markers(town):
    drawn_with(town.towns, marker(size=8))
    town.run(SIDES=[1])
    drawn_with(town.result("Leaders"), QgsLineSymbol.createSimple({"color": "blue", "capstyle": "flat"}))
    for _ in range(2):
        town.run(SIDES=[1])
    page = image(town.layout)
    _, columns = np.nonzero((page[:, :, 2] > 200) & (page[:, :, 0] < 100))
    assert columns.min() / PIXELS_PER_MM == pytest.approx(FRAME[0] + FRAME[2] / 2 + 4, abs=0.15)
    assert town.result("Leaders").renderer().symbol().symbolLayerCount() == 2


def grid(scene, kind):
    """Twelve cells that fill the map, as areas, as their diagonals or as points along those."""
    left, bottom, *_ = EXTENT
    rows = []
    for index in range(12):
        x, y = left + 4500 * (index % 4), bottom + 4000 * (index // 4)
        along = ", ".join(f"{x + 450 * step} {y + 400 * step}" for step in range(1, 10))
        cell = QgsGeometry.fromRect(QgsRectangle(x, y, x + 4500, y + 4000))
        rows.append((cell if kind == "Polygon" else QgsGeometry.fromWkt(f"{kind}({along})"), f"C{index}", 0))
    return scene.project.addMapLayer(save_layer(scene.folder / "cells.gpkg", kind, scene.crs, rows))


@pytest.mark.parametrize("drawn_only", [True, False])
@pytest.mark.parametrize("kind", ["Polygon", "LineString", "MultiPoint"])
def test_leaders_start_on_the_part_that_a_clipped_map_shows(town, kind, drawn_only):
    cells = grid(town, kind)
    shape = town.add(QgsLayoutItemShape(town.layout), (78, 55, 140, 100))
    shape.setShapeType(QgsLayoutItemShape.Shape.Ellipse)
    town.map.itemClippingSettings().setSourceItem(shape)
    town.map.itemClippingSettings().setEnabled(True)
    town.run(INPUT=cells, DRAWN_ONLY=drawn_only)
    shapes, found = on_page(town.map, cells, "name"), starts(town)
    visible = {name for name, cell in shapes.items() if cell.intersects(shape.clipPath())}
    assert set(found) == (visible if drawn_only else set(shapes))
    for name in visible:
        assert max(found[name].distance(each) for each in (shape.clipPath(), shapes[name])) < 1e-3


def test_an_area_that_is_partly_under_a_legend_is_labeled_beside_it(town):
    note = town.add_note((58, 135, 32, 30))
    town.run(INPUT=grid(town, "Polygon"))
    assert starts(town)["C0"].distance(outline(note)) > 1


def test_leaders_start_within_the_feature_that_clips_an_atlas_page(town):
    cells, window = grid(town, "Polygon"), QgsRectangle(503_500, 5_003_000, 512_000, 5_009_000)
    town.add_atlas([window.toRectF().getCoords()])
    town.map.setAtlasMargin(1.0)
    town.map.atlasClippingSettings().setEnabled(True)
    assert town.run(INPUT=cells)["LABELED_COUNT"] == 9
    for leader in town.result("Leaders").getFeatures():
        assert window.contains(leader.geometry().asPolyline()[0])


def test_the_dots_of_areas_print_in_the_overlay_alone_and_without_the_plugin(town):
    cells = grid(town, "Polygon")
    cells.renderer().symbol().setColor(QColor("white"))
    before = image(town.layout, dpi=100)
    town.run(INPUT=cells, CASING=True, LINE_COLOR="blue")
    town.reopen()
    page = image(town.layout)
    for start in starts(town).values():
        column, row = (round(value * PIXELS_PER_MM) for value in start.asPoint())
        assert (page[row - 2 : row + 2, column - 2 : column + 2] == (0, 0, 255)).all()
    town.project.layerTreeRoot().setItemVisibilityCheckedRecursive(True)
    town.overlay().setVisibility(False)
    assert (image(town.layout, dpi=100) == before).all()


@pytest.mark.skipif(Qgis.QGIS_VERSION_INT < 32400, reason="groups are rendered as one from QGIS 3.24")
def test_a_layer_in_a_group_that_is_rendered_as_one_is_drawn(town):
    from qgis.core import QgsGroupLayer

    drawn_with(town.towns, marker(size=4))
    root = town.project.layerTreeRoot()
    group, node = root.addGroup("Places"), root.findLayer(town.towns)
    group.addLayer(town.towns)
    root.removeChildNode(node)
    options = QgsGroupLayer.LayerOptions(town.project.transformContext())
    town.project.addMapLayer(group.convertToGroupLayer(options), False)
    town.run()
    assert trims(town) == [pytest.approx(2, abs=0.04)]
