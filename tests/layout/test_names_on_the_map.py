"""Names on the map, in a layout."""

import shutil
from pathlib import Path

import pytest
from inks import buffer_of
from layout_scene import ALGORITHM, EXTENT, Log, Scene, spread
from qgis.core import QgsRectangle, QgsVectorLayerSimpleLabeling
from qgis.PyQt.QtCore import QRectF
from readback import check_words, image, on_page, outline, pdf_words

from boundary_labeling.plugin.layout.overlay.item import Overlay
from boundary_labeling.plugin.layout.overlay.last_run import last_parameters, parameters_for

INSET = (505_000, 5_003_000, 514_000, 5_009_000)


def test_a_map_that_fills_its_page_is_labeled_and_prints_real_text(scene):
    scene.map.attemptSetSceneRect(QRectF(0, 0, 297, 210))
    scene.map.zoomToExtent(QgsRectangle(*EXTENT))
    assert scene.run(PLACEMENT=2)["LABELED_COUNT"] == 24
    assert "margin" not in scene.log.notes + scene.log.warnings and "side" not in scene.log.notes.split()
    scene.reopen()
    check_words(
        pdf_words(scene.layout, scene.folder / "page.pdf")[0], on_page(scene.map, scene.result("Labels"))
    )


@pytest.mark.parametrize("order", [("main", "inset"), ("inset", "main")])
def test_an_inset_on_the_main_map_shows_its_own_names(scene, order):
    inset = scene.add_map("inset", (140, 50, 90, 60), INSET)
    for name in order:
        scene.run(MAP=name, PLACEMENT=2, LABEL=f"'{name[0]}' || name", **scene.files(name))
    outer, inner = (on_page(item, Overlay.of(item).layers()["BOXES"]) for item in (scene.map, inset))
    assert len(inner) == len(list(scene.towns.getFeatures(inset.extent()))) > 3
    assert all(outline(inset).buffer(0.01, 1).contains(box) for box in inner.values())
    assert not any(outline(inset).intersects(box) for box in outer.values())
    check_words(pdf_words(scene.layout, scene.folder / "page.pdf")[0], {**outer, **inner})
    page = image(scene.layout, dpi=254)
    for text, box in inner.items():
        left, top, right, bottom = (round(10 * each) for each in box.boundingBox().toRectF().getCoords())
        assert page[top:bottom, left:right].max(axis=2).min() < 100, f"{text} is hidden"


def test_each_page_of_an_atlas_has_its_own_names_and_numbers(project, tmp_path):
    sheets = [EXTENT, (530_000, 5_000_000, 548_000, 5_012_000)]
    scene = Scene(project, tmp_path, points=spread(6, sheets[0]) + spread(5, sheets[1], seed=7))
    scene.add_atlas(sheets)
    scene.run(PLACEMENT=1, NUMBER_LEFTOVERS=True, LABEL="if(kind = 0, rpad(name, 99, 'W'), name)")
    pages = pdf_words(scene.layout, tmp_path / "atlas.pdf", atlas=True)
    assert [sorted(text for text, _ in words) for words in pages] == [
        ["1", "2", "Town01", "Town02", "Town04", "Town05"],
        ["1", "2", "Town07", "Town08", "Town10"],
    ]
    key = [(row["page_key"], row["number"]) for row in scene.result("Key").getFeatures()]
    assert key == [("1", 1), ("1", 2), ("2", 1), ("2", 2)]


def test_the_last_placement_is_kept_for_the_dialog(scene):
    scene.run()
    assert "PLACEMENT" not in parameters_for(scene.map)
    scene.run(PLACEMENT=1, MAX_LEADER=0)
    assert [parameters_for(scene.map)[name] for name in ("PLACEMENT", "MAX_LEADER")] == [1, 0]


def test_the_halo_comes_and_goes_with_the_placement_and_a_refresh_changes_nothing(scene):
    def boxes():
        return [box.geometry().asWkt(3) for box in scene.result("Labels").getFeatures()]

    scene.run()
    scene.run(PLACEMENT=1)
    first = boxes()
    assert buffer_of(scene.result("Labels")).enabled()
    scene.run(PLACEMENT=1)
    assert boxes() == first and not scene.log.warnings
    scene.run(PLACEMENT=1, TEXT_COLOR="white")
    assert buffer_of(scene.result("Labels")).color().name() == "#1a1a1a"
    scene.run()
    assert not buffer_of(scene.result("Labels")).enabled()


def test_a_buffer_of_the_users_outlasts_a_new_placement_but_not_a_new_halo(scene):
    scene.run()
    layer = scene.result("Labels")
    settings = layer.labeling().settings()
    text = settings.format()
    text.buffer().setEnabled(True)
    text.buffer().setSize(2)
    settings.setFormat(text)
    layer.setLabeling(QgsVectorLayerSimpleLabeling(settings))
    scene.run(PLACEMENT=1)
    assert buffer_of(layer).size() == 2
    assert min(box.boundingBox().height() for box in on_page(scene.map, layer).values()) > 5
    scene.run(PLACEMENT=1, HALO=0.4)
    assert buffer_of(layer).size() == 0.8


@pytest.mark.parametrize("saved", ["qgis-3.22", "qgis-3.40"])
def test_the_layers_of_a_released_run_take_names_on_the_map(project, tmp_path, saved):
    import processing

    folder = shutil.copytree(Path(__file__).with_name("saved") / saved, tmp_path / "saved")
    assert project.read(str(folder / "project.qgz"))
    layout, log = project.layoutManager().layoutByName("Sheet"), Log()
    overlay = Overlay.of(layout.itemById("main"))
    boxes = overlay.layers()["BOXES"]
    processing.run(ALGORITHM, {**last_parameters(overlay), "LAYOUT": "Sheet", "PLACEMENT": 2}, feedback=log)
    assert not log.errors
    assert "beside" in {box["label_place"] for box in boxes.getFeatures()}
    assert buffer_of(boxes).enabled()
    printed = "".join(
        text for words in pdf_words(layout, folder / "again.pdf", atlas=True) for text, _ in words
    )
    shown = "".join("".join(box["text_shown"].split()) for box in boxes.getFeatures())
    assert sorted(printed) == sorted(shown)
