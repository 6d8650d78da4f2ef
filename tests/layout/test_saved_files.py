"""A model and projects that earlier versions saved, of this plugin and of QGIS, still work.

The files in saved/ are never written again. `make test-exchange` adds projects saved by today's code.
"""

import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from export_warnings import warnings
from hand_edits import fixed, printed, row
from layout_scene import ALGORITHM, Log
from PIL import Image
from qgis.core import QgsProcessingModelAlgorithm, QgsVectorLayer
from readback import pdf_words, read_words
from scipy.ndimage import maximum_filter

from boundary_labeling.plugin.layout.overlay.item import Overlay
from boundary_labeling.plugin.layout.overlay.last_run import last_parameters
from boundary_labeling.plugin.layout.read.items import items_of
from qgis_app import ROOT

SAVED = Path(__file__).with_name("saved")
PROJECTS = [*sorted(SAVED.glob("qgis-*")), *sorted(ROOT.glob("build/saved/qgis-*"))]
DPI = 150
"""One pixel, the shift that is forgiven, is 0.17 mm."""


@pytest.fixture(params=PROJECTS, ids=lambda path: f"{path.parent.parent.name}/{path.name}")
def folder(request, project, tmp_path):
    """A copy of a saved project's folder, with the project open."""
    copy = shutil.copytree(request.param, tmp_path / "saved")
    assert project.read(str(copy / "project.qgz"))
    assert all(layer.isValid() for layer in project.mapLayers().values())
    return copy


def ink(pdf):
    """For each page, where it is black, navy and red."""
    subprocess.run(["pdftoppm", "-r", str(DPI), "-png", pdf, pdf.with_suffix("")], check=True)
    for path in sorted(pdf.parent.glob(f"{pdf.stem}-*.png")):
        red, green, blue = np.asarray(Image.open(path).convert("RGB"), np.int16).transpose(2, 0, 1)
        yield from ((green < 160) & tint for tint in (abs(red - blue) < 30, blue - red > 60, red - blue > 60))


def test_a_saved_project_prints_as_it_did_where_it_was_saved(project, folder):
    pages = pdf_words(project.layoutManager().layoutByName("Sheet"), folder / "again.pdf", atlas=True)
    assert len(pages) == 2
    assert_same_print(folder)


def assert_same_print(folder):
    for now, then in zip(read_words(folder / "again.pdf"), read_words(folder / "printed.pdf")):
        assert sorted("".join(text for text, _ in now)) == sorted("".join(text for text, _ in then))
    for now, then in zip(ink(folder / "again.pdf"), ink(folder / "printed.pdf")):
        for one, other in ((now, then), (then, now)):
            assert one.any()
            assert maximum_filter(other, 3)[one].all()


def test_a_saved_project_can_be_refreshed(project, folder):
    import processing

    layout = project.layoutManager().layoutByName("Sheet")
    overlay, layers, log = Overlay.of(layout.itemById("main")), set(project.mapLayers()), Log()
    before = sorted(box["text_shown"] for box in overlay.layers()["BOXES"].getFeatures())
    processing.run(ALGORITHM, {**last_parameters(overlay), "LAYOUT": "Sheet"}, feedback=log)
    assert not log.errors
    assert (Overlay.all_in(layout), set(project.mapLayers())) == ([overlay], layers)
    boxes = overlay.layers()["BOXES"]
    assert Path(boxes.source()).parent == folder
    assert sorted(box["text_shown"] for box in boxes.getFeatures()) == before


@pytest.fixture
def edited(project, tmp_path):
    """The layout of the project in format 2, which saved_edits.py made, opened in another folder."""
    shutil.copytree(SAVED / "format-2", tmp_path, dirs_exist_ok=True)
    assert project.read(str(tmp_path / "project.qgz"))
    return project.layoutManager().layoutByName("Sheet")


def test_format_2_prints_as_it_did_and_is_not_stale(edited, tmp_path):
    assert warnings(edited) == ""
    pdf_words(edited, tmp_path / "again.pdf")
    assert_same_print(tmp_path)


def test_format_2_keeps_its_edits_through_a_refresh_of_another_view(project, edited):
    import processing

    main, log = edited.itemById("main"), Log()
    towns, farms = (Overlay.of(main, name).layers()["BOXES"] for name in ("", "Farms"))
    town, farm = printed(towns)["Town01"], printed(farms)["Farm01"]
    assert {each["run_box"].split()[0] for each in towns.getFeatures()} == {"v2"}
    main.moveContent(2, 0)
    changes = {"LAYOUT": "Sheet", "LABEL": "upper(name)"}
    processing.run(ALGORITHM, {**last_parameters(Overlay.of(main)), **changes}, feedback=log)
    assert (log.errors, log.warnings, warnings(edited)) == ("", "", "")
    assert sorted(printed(towns)) == ["Retyped", "TOWN00", "TOWN01", "TOWN04", "TOWN05", "TOWN06"]
    assert (fixed(towns), fixed(farms), row(towns, "TOWN04")["label_pin"]) == (["TOWN01"], ["Farm01"], "top")
    # The map has 100 m to the millimetre. The box in the margin has gone along with the frame.
    assert printed(towns)["TOWN01"][0] == pytest.approx(town[0] + 200, abs=1)
    assert printed(farms)["Farm01"] == pytest.approx(farm, abs=20)


@pytest.mark.parametrize("version", ["3.22", "3.40"])
def test_a_run_mends_the_copies_and_links_that_the_first_release_saved(project, tmp_path, version):
    """Each layout shows 12 towns. "Narrow" has two overlays, and the items of "Sheet" read its overlay."""
    import processing

    def names(layout):
        return sorted(word for word, _ in pdf_words(layout, tmp_path / "page.pdf")[0] if "Town" in word)

    folder = shutil.copytree(SAVED / f"copies-{version}", tmp_path / "saved")
    assert project.read(str(folder / "project.qgz"))
    layouts = {each.name(): each for each in project.layoutManager().printLayouts()}
    towns = [f"Town{index:02}" for index in range(12)]
    assert [names(layouts[name]) == towns for name in ("Sheet", "Same", "Moved", "Narrow")] == [1, 1, 1, 0]

    for name in ("Sheet", "Moved", "Narrow"):
        main, log = layouts[name].itemById("main"), Log()
        processing.run(ALGORITHM, {**last_parameters(Overlay.of(main)), "LAYOUT": name}, feedback=log)
        assert (log.errors, "“Same”" in log.warnings) == ("", False)
        assert layouts[name].referenceMap() is main
    for layout in layouts.values():
        assert (names(layout), len(Overlay.all_in(layout))) == (towns, 1)
    items = (each for each in items_of(layouts["Sheet"]) if each.id() in ("legend", "bar", "arrow"))
    assert [each.linkedMap().id() for each in items] == ["main"] * 3


def test_the_saved_model_runs_and_its_choices_mean_the_same(scene):
    import processing

    model = QgsProcessingModelAlgorithm()
    assert model.fromFile(str(SAVED / "all_three.model3"))
    assert model.validate() == (True, [])
    steps = {"extent": {"top", "right"}, "boxes": {"left", "right"}, "layout": {"left"}}
    files = {f"{step}:{name}": path for step in steps for name, path in scene.files(step).items()}
    # Newer versions name a model's outputs after their descriptions, and accept the older names too.
    processing.run(model, {"TOWNS": scene.towns, "SLOTS": scene.add_slots(), **files})

    def features(name):
        return list(QgsVectorLayer(files[name]).getFeatures())

    for step, sides in steps.items():
        assert len(features(f"{step}:BOXES")) == 24
        assert {box["label_side"] for box in features(f"{step}:BOXES")} == sides
    assert {box["text_angle"] for box in features("extent:BOXES")} == {0, 270}
    assert {len(leader.geometry().asPolyline()) for leader in features("extent:LEADERS")} == {2}
    assert len(scene.texts()) == 24
