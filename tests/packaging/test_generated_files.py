"""The demo, the parameter reference and the translations."""

import os
import subprocess
import sys
from xml.etree import ElementTree

from qgis_app import ROOT
from qgis_profile import Profile


def run_script(name, *arguments):
    environment = {**os.environ, "PYTHONPATH": str(ROOT / "tests"), "QT_QPA_PLATFORM": "offscreen"}
    command = [sys.executable, ROOT / "scripts" / name, *arguments]
    done = subprocess.run(command, env=environment, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_the_demo_prints_every_province(tmp_path):
    assert "Labeled 50 places, and left out 0" in run_script("demo.py", tmp_path)
    text = subprocess.run(
        ["pdftotext", tmp_path / "spain.pdf", "-"], capture_output=True, encoding="utf-8"
    ).stdout
    assert [text.count(name) for name in ("Madrid", "Cádiz", "Guadalajara", "Melilla")] == [1, 1, 1, 1]
    assert (tmp_path / "spain.png").stat().st_size > 100_000


def test_the_parameter_reference_is_up_to_date():
    written = (ROOT / "docs" / "parameters.md").read_text(encoding="utf-8")
    assert run_script("parameter_reference.py") == written, "run `make reference`"


def test_an_extracted_text_can_be_translated(plugin_zip, tmp_path):
    profile = Profile(tmp_path / "qgis")
    subprocess.run([sys.executable, "-m", "zipfile", "--extract", plugin_zip, profile.plugins], check=True)
    folder = profile.plugins / "boundary_labeling" / "resources" / "i18n"
    run_script("translations.py", folder)

    texts = ElementTree.parse(folder / "boundary_labeling.ts")
    (message,) = (
        each for each in texts.iter("message") if each.findtext("source") == "Label layout map in margins"
    )
    message.find("translation").clear()
    message.find("translation").text = "Karte am Rand beschriften"
    texts.write(folder / "boundary_labeling_de.ts", encoding="utf-8")
    run_script("translations.py", folder)

    profile.environment["LC_ALL"] = "de_DE.UTF-8"
    assert "Karte am Rand beschriften" in profile.enable_plugin().qgis_process("list").stdout
