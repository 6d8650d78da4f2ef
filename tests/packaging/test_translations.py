"""The plugin's texts can be extracted and translated."""

import subprocess
import sys
from xml.etree import ElementTree

from project_scripts import run_script

from qgis_profile import Profile


def test_an_extracted_text_can_be_translated(plugin_zip, tmp_path):
    profile = Profile(tmp_path / "qgis")
    subprocess.run([sys.executable, "-m", "zipfile", "--extract", plugin_zip, profile.plugins], check=True)
    folder = profile.plugins / "boundary_labeling" / "resources" / "i18n"
    run_script("translations.py", folder)

    texts = ElementTree.parse(folder / "boundary_labeling.ts")
    (message,) = (each for each in texts.iter("message") if each.findtext("source") == "Label layout map")
    message.find("translation").clear()
    message.find("translation").text = "Karte am Rand beschriften"
    texts.write(folder / "boundary_labeling_de.ts", encoding="utf-8")
    run_script("translations.py", folder)

    profile.environment["LC_ALL"] = "de_DE.UTF-8"
    assert "Karte am Rand beschriften" in profile.enable_plugin().qgis_process("list").stdout
