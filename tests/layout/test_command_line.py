"""The algorithms and the example model through qgis_process."""

import pytest
from qgis.core import QgsVectorLayer
from readback import check_page, check_words, on_page, read_words

from qgis_app import ROOT
from qgis_profile import Profile

ALGORITHM = "boundarylabeling:labellayoutmap"


@pytest.fixture(scope="module")
def profile(tmp_path_factory):
    return Profile(tmp_path_factory.mktemp("qgis")).link_plugin()


def test_the_project_is_saved_only_on_request_and_can_be_labeled_again(scene, profile):
    path = scene.save()
    given = {"PROJECT_PATH": path, "LAYOUT": "Sheet", "INPUT": "towns", "TEXT_ANGLE": 3, **scene.files()}
    before = path.read_bytes()
    assert profile.run(ALGORITHM, LABEL="name", **given)["LABELED_COUNT"] == 24
    assert path.read_bytes() == before

    for label in ("name", "upper(name)"):
        profile.run(ALGORITHM, LABEL=label, SAVE_PROJECT="true", **given)
    scene.read(path)
    assert sorted(check_page(scene)[0]) == [f"TOWN{index:02}" for index in range(24)]
    assert len(scene.maps()) == 2


def test_a_qgis_without_the_plugin_prints_the_same(scene):
    scene.run(TEXT_ANGLE=3)
    pdf, plain = scene.folder / "plain.pdf", Profile(scene.folder / "qgis")
    given = [f"--PROJECT_PATH={scene.save()}", "--LAYOUT=Sheet", "--TEXT_FORMAT=1", f"--OUTPUT={pdf}"]
    # QGIS 3.22 crashes on its way out, as plugin/support/clean_exit.py explains.
    plain.qgis_process("run", "native:printlayouttopdf", *given, check=False)
    check_words(read_words(pdf)[0], check_page(scene)[0])


def test_a_missing_project_or_layout_is_named(scene, profile):
    given = {"INPUT": scene.towns.source(), "LABEL": "name", "LAYOUT": "Shet", **scene.files()}
    with pytest.raises(RuntimeError, match="--PROJECT_PATH"):
        profile.run(ALGORITHM, **given)
    with pytest.raises(RuntimeError, match=r"The project has: .Sheet"):
        profile.run(ALGORITHM, PROJECT_PATH=scene.save(), **given)


@pytest.mark.parametrize("algorithm", ["labelextent", "connectboxes"])
def test_an_extent_is_labeled_without_a_project(scene, profile, algorithm):
    slots = {"SLOTS": scene.add_slots().source()} if algorithm == "connectboxes" else {}
    given = {"INPUT": scene.towns.source(), "LABEL": "name", **scene.as_extent(), **slots, **scene.files()}
    results = profile.run(f"boundarylabeling:{algorithm}", **given)
    boxes = QgsVectorLayer(results["BOXES"])
    assert (boxes.featureCount(), results["LABELED_COUNT"], boxes.labelsEnabled()) == (24, 24, True)


def test_the_example_model_exports_a_labeled_page(scene, profile):
    files, pdf = scene.files(), scene.folder / "model.pdf"
    outputs = {"label:Leaders": files["LEADERS"], "label:Labels": files["BOXES"], "export:PDF": pdf}
    given = {
        "PROJECT_PATH": scene.save(),
        "LAYOUT": "Sheet",
        "INPUT": "towns",
        "LABEL": "name",
        "FILTER": "kind < 1",
    }
    profile.run(ROOT / "resources" / "filter_label_export.model3", **given, **outputs)
    boxes = on_page(scene.map, QgsVectorLayer(files["BOXES"]))
    assert len(boxes) == 8
    check_words(read_words(pdf)[0], boxes)
