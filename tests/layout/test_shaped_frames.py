"""Maps that are clipped to an ellipse, a polygon or the atlas's feature, and rings in an atlas."""

import pytest
from layout_scene import EXTENT, FRAME, Scene, save_layer, spread
from qgis.core import QgsGeometry, QgsPointXY, QgsRectangle
from readback import on_page, pdf_words

from boundary_labeling.plugin.layout.overlay.last_run import parameters_for

DIAMOND = [(148, 45), (238, 105), (148, 165), (58, 105)]
LANDS = [QgsGeometry.fromPointXY(QgsPointXY(x, 5_006_000)).buffer(3500, 12) for x in (505_000, 513_000)]


def places(scene):
    return {box["label_place"] for box in scene.result("Labels").getFeatures()}


@pytest.mark.parametrize("corners", [None, DIAMOND], ids=["ellipse", "polygon"])
def test_the_margin_follows_the_outline(scene, corners, tmp_path):
    shape = scene.clip(corners)
    inside = [name for name, point in on_page(scene.map, scene.towns, "name").items() if point.within(shape)]
    assert scene.run()["UNLABELED_COUNT"] == 0
    boxes = on_page(scene.map, scene.result("Labels"))
    gaps = sorted(box.distance(shape) for box in boxes.values())
    assert sorted(boxes) == inside and places(scene) == {"margin"}
    assert gaps[0] > 1.4 and gaps[len(gaps) * 3 // 4] < 2.5
    (words,) = pdf_words(scene.layout, tmp_path / "page.pdf")
    assert sorted(word for word, where in words if boxes[word].contains(where.center())) == inside

    scene.run()
    again = on_page(scene.map, scene.result("Labels"))
    assert max(box.hausdorffDistance(again[name]) for name, box in boxes.items()) < 1e-3


@pytest.mark.parametrize("placement", [1, 2])
def test_names_on_the_map_stay_within_the_outline(project, tmp_path, placement):
    scene = Scene(project, tmp_path, points=spread(330))
    shape = scene.clip()
    scene.run(PLACEMENT=placement, FONT_SIZE=9)
    place = {box["label_text"]: box["label_place"] for box in scene.result("Labels").getFeatures()}
    assert ("margin" in place.values()) == (placement == 2)
    for name, box in on_page(scene.map, scene.result("Labels")).items():
        assert box.disjoint(shape) if place[name] == "margin" else box.within(shape)


def test_boxes_keep_off_an_item_in_the_corner_that_the_clip_leaves(scene):
    scene.clip(DIAMOND)
    note = scene.add_note((60, 47, 45, 28))
    note.setZValue(-1)
    scene.run()
    area = QgsGeometry.fromRect(QgsRectangle(60, 47, 105, 75))
    assert not any(box.intersects(area) for box in on_page(scene.map, scene.result("Labels")).values())


def atlas_of_lands(scene):
    coverage = scene.add_atlas([EXTENT])
    lands = save_layer(
        scene.folder / "lands.gpkg", "Polygon", scene.crs, [(each, "Land", 0) for each in LANDS]
    )
    scene.layout.atlas().setCoverageLayer(scene.project.addMapLayer(lands))
    scene.project.removeMapLayer(coverage)
    scene.map.setAtlasMargin(0.5)
    return lands


def gaps_by_page(scene):
    """In millimetres, from each box of the towns in a land to that land."""
    towns = {each["name"]: each.geometry() for each in scene.towns.getFeatures()}
    pages = {}
    for box in scene.result("Labels").getFeatures():
        pages.setdefault(box["page_key"], []).append(box)
    for land, boxes in zip(LANDS, pages.values()):
        own = [box for box in boxes if towns[box["label_text"]].within(land)]
        yield sorted(box.geometry().distance(land) / (7000 * 1.5 / FRAME[3]) for box in own)


def test_the_margin_follows_the_atlas_feature(scene):
    atlas_of_lands(scene)
    scene.map.atlasClippingSettings().setEnabled(True)
    scene.run()
    assert places(scene) == {"margin"}
    assert [gaps[0] > 1.4 and gaps[len(gaps) // 2] < 3 for gaps in gaps_by_page(scene)] == [True, True]


def test_a_clip_of_one_layer_leaves_the_frame_a_rectangle(scene):
    atlas_of_lands(scene)
    settings = scene.map.atlasClippingSettings()
    settings.setEnabled(True)
    settings.setRestrictToLayers(True)
    settings.setLayersToClip([scene.towns])
    scene.run()
    assert [gaps[0] > 15 for gaps in gaps_by_page(scene)] == [True, True]


def test_an_atlas_rings_its_own_feature_and_remembers_it(scene):
    lands = atlas_of_lands(scene)
    scene.run(PLACEMENT=3, SUBJECT=lands)
    assert [gaps[0] > 1.4 and gaps[-1] < 12 for gaps in gaps_by_page(scene)] == [True, True]
    land_id = lands.id()
    scene.reopen()
    assert parameters_for(scene.map)["SUBJECT"] == land_id
