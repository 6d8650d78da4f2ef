"""Labels stay on the paper and off what else is on it."""

import numpy as np
import pytest
from layout_scene import FRAME
from qgis.core import (
    QgsFillSymbol,
    QgsGeometry,
    QgsLayoutFrame,
    QgsLayoutItemAttributeTable,
    QgsLayoutItemLegend,
    QgsLayoutItemMapGrid,
    QgsLayoutItemPicture,
    QgsLayoutItemPolyline,
    QgsLayoutItemScaleBar,
    QgsLayoutItemShape,
    QgsLayoutPoint,
    QgsPointXY,
    QgsRectangle,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QPointF, QRectF
from qgis.PyQt.QtGui import QPolygonF
from readback import check_page, image, on_page, outline


def sides(scene):
    return {box["label_side"] for box in scene.result("Labels").getFeatures()}


def check_keeps_off(scene, *shapes):
    boxes, leaders = check_page(scene, read_text=False)
    for text, drawn in [*boxes.items(), *leaders.items()]:
        assert not any(drawn.intersects(shape) for shape in shapes), f"{text} touches an item"
    return boxes


def add_legend(scene, x, y):
    legend = scene.add(QgsLayoutItemLegend(scene.layout), (x, y, 1, 1))
    legend.setTitle("The legend's title")
    return legend


def test_labels_keep_off_a_title_a_legend_a_scale_bar_and_an_inset(scene):
    bar = scene.add(QgsLayoutItemScaleBar(scene.layout), (60, 168, 50, 10))
    bar.setLinkedMap(scene.map)
    bar.applyDefaultSize()
    items = [
        scene.add_note((58, 30, 110, 12)),
        add_legend(scene, 241, 90),
        bar,
        scene.add_map("inset", (8, 50, 45, 30)),
    ]
    scene.run(MAP="main")
    image(scene.layout, dpi=20)
    assert outline(items[1]).area() > 400
    assert len(check_keeps_off(scene, *map(outline, items))) == 24
    assert "Part of the left side has no room" in scene.log.notes


def test_labels_keep_off_a_table_a_picture_and_a_title_that_is_grouped_with_the_map(scene):
    table = QgsLayoutItemAttributeTable.create(scene.layout)
    scene.layout.addMultiFrame(table)
    table.setVectorLayer(scene.towns)
    frame = QgsLayoutFrame(scene.layout, table)
    frame.attemptSetSceneRect(QRectF(5, 45, 50, 60))
    table.addFrame(frame)
    title, picture = (
        scene.add_note((58, 25, 100, 17)),
        scene.add(QgsLayoutItemPicture(scene.layout), (240, 45, 20, 40)),
    )
    scene.layout.groupItems([scene.map, title])
    shapes = [outline(item) for item in (frame, title, picture)]
    scene.reopen()
    scene.run()
    assert len(check_keeps_off(scene, *shapes)) == 24


def test_leaders_keep_off_an_item_on_the_map_and_points_under_it_are_reported(scene):
    note = scene.add_note((110, 120, 60, 45))
    results = scene.run(UNLABELED=str(scene.folder / "rest.gpkg"))
    check_keeps_off(scene, outline(note))
    covered = {
        name for name, point in on_page(scene.map, scene.towns, "name").items() if point.within(outline(note))
    }
    reasons = {
        each["label_text"]: each["reason"] for each in QgsVectorLayer(results["UNLABELED"]).getFeatures()
    }
    assert covered
    assert reasons == dict.fromkeys(covered, "covered")


def test_a_shape_that_only_rings_an_area_of_the_map_hides_no_points(scene):
    ring = scene.add(QgsLayoutItemShape(scene.layout), (110, 120, 60, 40))
    assert scene.run()["LABELED_COUNT"] < 24
    ring.setSymbol(QgsFillSymbol.createSimple({"style": "no"}))
    assert scene.run()["LABELED_COUNT"] == 24


def test_a_rotated_item_and_a_line_block_only_what_they_cover(scene):
    note = scene.add_note((5, 95, 60, 8))
    note.setItemRotation(60, True)
    rule = QgsLayoutItemPolyline(QPolygonF([QPointF(245, 20), QPointF(290, 190)]), scene.layout)
    scene.layout.addLayoutItem(rule)
    scene.run(SIDES=[1, 3])
    assert (
        len(check_keeps_off(scene, outline(note), QgsGeometry.fromWkt("LineString(245 20, 290 190)"))) == 24
    )
    assert sides(scene) == {"left", "right"}


def test_a_side_at_the_papers_edge_is_not_used_and_the_log_says_so(scene):
    scene.map.attemptMove(QgsLayoutPoint(3, 3))
    scene.run()
    assert len(check_page(scene, read_text=False)[0]) == 24
    assert sides(scene) == {"right", "bottom"}
    assert "The left side is not used" in scene.log.notes
    assert "The top side is not used" in scene.log.notes


def test_a_map_that_fills_the_page_gets_no_labels_and_a_warning(scene):
    scene.map.attemptSetSceneRect(scene.layout.pageCollection().page(0).rect())
    results = scene.run()
    assert (results["LABELED_COUNT"], results["UNLABELED_COUNT"]) == (0, 24)
    assert "24 features got no label" in scene.log.warnings


def test_points_beyond_the_papers_edge_get_no_leader(scene):
    scene.map.attemptMove(QgsLayoutPoint(-60, 45))
    scene.run()
    _, leaders = check_page(scene, read_text=False)
    assert set(leaders) == {
        name for name, at in on_page(scene.map, scene.towns, "name").items() if at.asPoint().x() > 0
    }


@pytest.mark.parametrize("hide", ["setVisibility", "setExcludeFromExports"])
def test_an_item_that_does_not_print_takes_no_room(scene, hide):
    getattr(scene.add_note((0, 0, 57, 210)), hide)(hide != "setVisibility")
    assert scene.run(SIDES=[3])["LABELED_COUNT"] == 24


def test_labels_stay_inside_a_page_border(scene):
    border = scene.add(QgsLayoutItemShape(scene.layout), (47, 10, 240, 190))
    scene.layout.moveItemToBottom(border)
    scene.run()
    boxes, _ = check_page(scene, read_text=False)
    assert len(boxes) == 24
    assert all(outline(border).contains(box) for box in boxes.values())
    assert "left" not in sides(scene)


def test_labels_stand_beyond_a_neatline(scene):
    x, y, width, height = FRAME
    neatline = scene.add(QgsLayoutItemShape(scene.layout), (x - 3, y - 3, width + 6, height + 6))
    scene.layout.moveItemToBottom(neatline)
    scene.run()
    boxes, _ = check_page(scene, read_text=False)
    assert len(boxes) == 24
    assert not any(outline(neatline).intersects(box) for box in boxes.values())


@pytest.mark.parametrize("avoid", [True, False])
def test_labels_stand_beyond_the_grids_coordinates(scene, avoid):
    grid = QgsLayoutItemMapGrid("grid", scene.map)
    scene.map.grids().addGrid(grid)
    grid.setIntervalX(5000)
    grid.setIntervalY(5000)
    grid.setOffsetX(1500)
    grid.setOffsetY(1000)
    grid.setAnnotationEnabled(True)
    grid.setAnnotationPrecision(0)
    scene.map.updateBoundingRect()
    rows, columns = (image(scene.layout, dpi=127)[:, :, 0] < 200).nonzero()
    x, y, width, height = FRAME
    ink = QgsGeometry.fromMultiPointXY([QgsPointXY(*at) for at in np.c_[columns, rows] / 5 + 0.1])
    coordinates = ink.difference(
        QgsGeometry.fromRect(QgsRectangle(x, y, x + width, y + height).buffered(0.6))
    )
    before = scene.as_xml(scene.map)

    scene.run(AVOID_COORDINATES=avoid)
    boxes, leaders = check_page(scene, read_text=False)
    assert len(boxes) == 24
    assert not any(box.intersects(QgsGeometry.fromRect(coordinates.boundingBox())) for box in boxes.values())
    assert (min(leader.distance(coordinates) for leader in leaders.values()) > 0.15) == avoid
    assert scene.as_xml(scene.map) == before


def test_a_legend_that_follows_the_project_does_not_grow(scene):
    legend = add_legend(scene, 241, 90)
    image(scene.layout, dpi=20)
    before = legend.rect()
    scene.run(NUMBERED_KEY=True, FRAME="TEMPORARY_OUTPUT", UNLABELED="TEMPORARY_OUTPUT")
    image(scene.layout, dpi=20)
    assert legend.rect() == before
    uuid = legend.uuid()
    scene.reopen()
    image(scene.layout, dpi=20)
    assert scene.layout.itemByUuid(uuid).rect().height() == pytest.approx(before.height(), abs=0.01)
