"""The page as it is exported, on maps of every kind."""

import pytest
from layout_scene import FRAME, Scene
from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsDxfExport,
    QgsGeometry,
    QgsLayoutExporter,
    QgsLayoutItemPage,
    QgsLayoutPoint,
    QgsLayoutSize,
    QgsPointXY,
    QgsUnitTypes,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QFile, QIODevice
from readback import check_apart, check_page, check_words, image, on_page, outline, pdf_words, start_errors

INCHES = QgsUnitTypes.LayoutUnit.LayoutInches
UPRIGHT = 3


def check_alignment(scene, page=0):
    errors = start_errors(scene, page)
    assert len(errors) >= 8
    assert max(errors) < 0.1


def test_every_label_is_text_in_its_box_and_every_leader_starts_on_its_marker(scene):
    results = scene.run(TEXT_ANGLE=UPRIGHT)
    boxes, _ = check_page(scene)
    assert (len(boxes), results["LABELED_COUNT"], results["UNLABELED_COUNT"]) == (24, 24, 0)
    check_alignment(scene)


def test_the_measure_of_alignment_sees_a_shift(scene):
    scene.run()
    scene.overlay().attemptMoveBy(0.1, 0.1)
    assert min(start_errors(scene)) > 0.1


@pytest.mark.parametrize("angle", [30, -90, 180])
def test_a_rotated_map(scene, angle):
    scene.map.setMapRotation(angle)
    scene.run(TEXT_ANGLE=UPRIGHT)
    check_page(scene)
    check_alignment(scene)


@pytest.mark.parametrize(("item_angle", "map_angle"), [(12, 0), (-20, 35), (90, 0)])
def test_a_rotated_item(scene, item_angle, map_angle):
    scene.map.setMapRotation(map_angle)
    scene.map.setItemRotation(item_angle, True)
    scene.run(TEXT_ANGLE=UPRIGHT)
    # pdftotext cannot join slanted letters into words.
    boxes, _ = check_page(scene, read_text=item_angle % 90 == 0)
    assert len(boxes) >= 15
    check_alignment(scene)
    check_ink_stays_in_boxes(scene, boxes)


def check_ink_stays_in_boxes(scene, boxes):
    scene.map.setVisibility(False)
    scene.result("Leaders").renderer().symbol().setOpacity(0)
    rows, columns = (image(scene.layout, dpi=127)[:, :, 0] < 128).nonzero()
    ink = QgsGeometry.fromMultiPointXY([QgsPointXY(x / 5 + 0.1, y / 5 + 0.1) for x, y in zip(columns, rows)])
    assert all(box.intersects(ink) for box in boxes.values())
    assert QgsGeometry.unaryUnion([box.buffer(0.2, 2) for box in boxes.values()]).contains(ink)


def test_sides_are_those_of_the_page_on_an_item_that_is_upside_down(scene):
    scene.map.setItemRotation(180, True)
    scene.run(SIDES=[3])
    boxes, _ = check_page(scene)
    assert all(box.boundingBox().xMaximum() < FRAME[0] for box in boxes.values())


def test_a_later_page(scene):
    page = QgsLayoutItemPage(scene.layout)
    page.setPageSize(QgsLayoutSize(280, 200))
    scene.layout.pageCollection().addPage(page)
    scene.map.attemptMove(QgsLayoutPoint(50, 40), page=1)
    scene.run(TEXT_ANGLE=UPRIGHT)
    assert len(check_page(scene, page=1)[0]) == 24
    check_alignment(scene, page=1)
    assert image(scene.layout, 0, 50).min() == 255


@pytest.mark.parametrize("scene_in_inches", [False, True])
def test_a_layout_in_inches(scene, scene_in_inches):
    if scene_in_inches:
        scene.layout.setUnits(INCHES)
    scene.layout.pageCollection().page(0).setPageSize(QgsLayoutSize(11, 8.5, INCHES))
    scene.map.attemptResize(QgsLayoutSize(7.5, 5, INCHES))
    scene.map.attemptMove(QgsLayoutPoint(1.75, 1.75, INCHES))
    scene.run(TEXT_ANGLE=UPRIGHT)
    assert len(check_page(scene)[0]) == 24
    assert "190.5 × 127.0 mm" in scene.log.notes
    # With the scene itself in inches, which only a script can ask for, QGIS draws markers 25 times too large.
    if not scene_in_inches:
        check_alignment(scene)


@pytest.mark.parametrize(
    ("crs", "extent"),
    [
        ("EPSG:4326", (5, 55, 23, 67)),
        ("EPSG:4326", (8.5, 47.3, 8.518, 47.312)),
        ("EPSG:2263", (980_000, 190_000, 998_000, 202_000)),
    ],
)
def test_a_crs_in_degrees_or_feet(project, tmp_path, crs, extent):
    scene = Scene(project, tmp_path, crs, extent)
    scene.run(TEXT_ANGLE=UPRIGHT)
    assert len(check_page(scene)[0]) == 24
    check_alignment(scene)


def test_the_crs_is_the_items_and_not_the_projects(scene):
    scene.project.setCrs(QgsCoordinateReferenceSystem("EPSG:4326"))
    scene.run(TEXT_ANGLE=UPRIGHT)
    assert scene.result("Labels").crs().authid() == "EPSG:32633"
    check_alignment(scene)


def test_geojson_prints_in_a_crs_that_it_cannot_name(scene):
    shifted = "+proj=tmerc +lon_0=15 +k=0.9996 +x_0=500100 +ellps=WGS84 +units=m"
    scene.map.setCrs(QgsCoordinateReferenceSystem.fromProj(shifted))
    for _ in range(2):
        scene.run(TEXT_ANGLE=UPRIGHT, **scene.files(suffix="geojson"))
        scene.reopen()
        assert len(check_page(scene)[0]) == 24


def test_nothing_is_drawn_twice_even_with_the_results_checked(scene):
    inset = scene.add_map("inset", (5, 5, 36, 24))
    before = image(scene.layout, dpi=100)
    scene.run(MAP="main", FRAME=str(scene.folder / "frame.gpkg"), UNLABELED=str(scene.folder / "rest.gpkg"))
    scene.project.layerTreeRoot().setItemVisibilityCheckedRecursive(True)
    assert scene.result("Leaders") in inset.layersToRender()
    next(item for item in scene.maps() if item not in (scene.map, inset)).setVisibility(False)
    assert (image(scene.layout, dpi=100) == before).all()


def test_an_overlay_whose_layers_were_removed_draws_nothing(scene):
    before = image(scene.layout, dpi=100)
    scene.run()
    scene.project.removeMapLayers([scene.result(name).id() for name in ("Labels", "Leaders")])
    assert (image(scene.layout, dpi=100) == before).all()


def test_the_users_map_is_unchanged_and_stays_the_reference(scene):
    before, layers = scene.as_xml(scene.map), scene.map.layersToRender()
    scene.run()
    assert scene.as_xml(scene.map) == before
    assert scene.map.layersToRender() == layers
    assert scene.layout.referenceMap() is scene.map
    scene.reopen()
    assert scene.layout.referenceMap() is scene.map


def test_svg_holds_each_label_once(scene):
    scene.run()
    settings = QgsLayoutExporter.SvgExportSettings()
    settings.textRenderFormat = Qgis.TextRenderFormat.AlwaysText
    assert QgsLayoutExporter(scene.layout).exportToSvg(str(scene.folder / "page.svg"), settings) == 0
    svg = (scene.folder / "page.svg").read_text()
    assert [svg.count(f">{text}<") for text in scene.texts()] == [1] * 24


def test_dxf_holds_the_leaders(scene):
    scene.run()
    leaders, path = scene.result("Leaders"), str(scene.folder / "leaders.dxf")
    export = QgsDxfExport()
    export.addLayers([QgsDxfExport.DxfLayer(leaders)])
    export.setSymbologyExport(QgsDxfExport.SymbologyExport.SymbolLayerSymbology)
    export.setSymbologyScale(scene.map.scale())
    export.setDestinationCrs(leaders.crs())
    file = QFile(path)
    file.open(QIODevice.OpenModeFlag.WriteOnly)
    assert export.writeToFile(file, "UTF-8") == QgsDxfExport.ExportResult.Success
    file.close()
    lengths = [
        sorted(each.geometry().length() for each in layer.getFeatures())
        for layer in (QgsVectorLayer(path), leaders)
    ]
    assert lengths[0] == pytest.approx(lengths[1])


def test_two_maps_on_one_page_keep_off_each_other(scene):
    scene.map.attemptResize(QgsLayoutSize(105, 70))
    scene.map.attemptMove(QgsLayoutPoint(28, 60))
    scene.map.zoomToExtent(scene.towns.extent().buffered(500))
    second = scene.add_map("second", (156, 60, 105, 70))
    scene.run(MAP="main", TEXT_ANGLE=UPRIGHT)
    first_layers = scene.result("Labels"), scene.result("Leaders")
    scene.run(MAP="second", LABEL="upper(name)", TEXT_ANGLE=UPRIGHT, **scene.files("second"))

    boxes, leaders = {}, {}
    for name, first, found in zip(("Labels", "Leaders"), first_layers, (boxes, leaders)):
        (other,) = (layer for layer in scene.results(name) if layer is not first)
        found.update({**on_page(scene.map, first), **on_page(second, other)})
    assert len(boxes) == 48
    check_apart(boxes.values(), leaders.values())
    assert not any(box.intersects(outline(item)) for box in boxes.values() for item in (scene.map, second))
    check_words(pdf_words(scene.layout, scene.folder / "page.pdf")[0], boxes)
