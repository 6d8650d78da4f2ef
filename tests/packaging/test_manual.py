"""What the README and the manual tell a user to do works."""

import re
import shutil
import subprocess

import pytest
from project_scripts import run_script
from qgis.core import QgsProject, QgsVectorLayer

from qgis_app import ROOT
from qgis_profile import QGIS_PROCESS, Profile

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def examples(language):
    text = (ROOT / "docs" / "models.md").read_text(encoding="utf-8")
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


def text_of(pdf):
    return subprocess.run(["pdftotext", pdf, "-"], capture_output=True, encoding="utf-8", check=True).stdout


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    """The folder that `make demo` writes."""
    folder = tmp_path_factory.mktemp("demo")
    assert "Labeled 50 places, and left out 0" in run_script("demo.py", folder)
    return folder


def test_the_demo_prints_every_province(demo):
    text = text_of(demo / "spain.pdf")
    assert [text.count(name) for name in ("Madrid", "Cádiz", "Guadalajara", "Melilla")] == [1, 1, 1, 1]
    assert (demo / "spain.png").stat().st_size > 100_000


def test_the_command_line_examples_run(qgis_app, demo, tmp_path):
    folder, profile = shutil.copytree(demo, tmp_path / "demo"), Profile(tmp_path / "qgis").link_plugin()
    commands = "".join(examples("sh")).replace("qgis_process ", f"{QGIS_PROCESS} ")
    # The first command enables the plugin, which this profile has done.
    commands = commands.split("\n", 1)[1]
    subprocess.run(["sh", "-ec", commands], cwd=folder, env=profile.environment, check=True)
    boxes = QgsVectorLayer(str(folder / "extent_labels.gpkg"))
    assert {box["label_side"] for box in boxes.getFeatures()} == {"left", "right"}
    text = text_of(folder / "capitals.pdf")
    assert (text.count("MADRID"), text.count("Madrid")) == (1, 0)


def test_the_python_example_runs(project, demo, tmp_path, capsys):
    assert project.read(str(shutil.copytree(demo, tmp_path / "demo") / "spain.qgz"))
    (example,) = examples("python")
    exec(example, {"QgsProject": QgsProject})
    assert capsys.readouterr().out == "50 labeled, 0 left out\n"


def test_the_tutorial_ends_in_a_project_that_prints_its_labels(project, tmp_path):
    import processing

    run_script("screenshots.py", tmp_path, tmp_path)
    assert project.read(str(tmp_path / "caribbean.qgz"))
    pdf = tmp_path / "caribbean.pdf"
    processing.run("native:printlayouttopdf", {"LAYOUT": "Caribbean", "TEXT_FORMAT": 1, "OUTPUT": str(pdf)})
    assert [text_of(pdf).count(name) for name in ("Jamaica", "Haiti", "Panama")] == [1, 1, 1]


def test_the_parameter_reference_is_up_to_date():
    written = (ROOT / "docs" / "parameters.md").read_text(encoding="utf-8")
    assert run_script("parameter_reference.py") == written, "run `make reference`"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    broken = []
    for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", page.read_text(encoding="utf-8")):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(link)
    assert broken == []


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}
