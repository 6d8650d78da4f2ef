"""The ZIP meets the plugin site's rules, and installs."""

import configparser
import json
import re
import subprocess
import sys
import zipfile
from pathlib import Path, PurePosixPath

import main_job
import pytest

from qgis_app import PACKAGE, ROOT
from qgis_profile import Profile


@pytest.fixture(scope="module")
def unpacked(plugin_zip, tmp_path_factory):
    folder = tmp_path_factory.mktemp("unpacked")
    with zipfile.ZipFile(plugin_zip) as archive:
        archive.extractall(folder)
    return folder / PACKAGE


@pytest.fixture(scope="module")
def metadata(unpacked):
    parser = configparser.ConfigParser()
    parser.read(unpacked / "metadata.txt", encoding="utf-8")
    return parser["general"]


def test_one_top_folder_holds_the_plugin_and_nothing_else(plugin_zip):
    with zipfile.ZipFile(plugin_zip) as archive:
        paths = [PurePosixPath(name) for name in archive.namelist()]
    assert {path.parts[0] for path in paths} == {PACKAGE}
    expected = {
        "__init__.py",
        "metadata.txt",
        "LICENSE",
        "README.md",
        "docs",
        "plugin",
        "solver",
        "resources",
    }
    assert {path.parts[1] for path in paths} == expected
    assert {path.suffix for path in paths} <= {
        "",
        ".py",
        ".txt",
        ".md",
        ".png",
        ".svg",
        ".css",
        ".model3",
        ".qm",
    }
    assert not [path for path in paths if re.search(r"/(\.|__pycache__|test)", str(path))]
    assert plugin_zip.stat().st_size < 25_000_000


def test_the_metadata_is_what_the_site_asks_for(metadata, unpacked):
    assert all(metadata[key] for key in ("name", "description", "about", "version", "author"))
    assert all(key in metadata for key in ("email", "homepage", "repository", "tracker"))
    assert all(package in metadata["about"] for package in ("numpy", "scipy", "shapely", "pyproj"))
    assert (metadata["qgisMinimumVersion"], metadata["qgisMaximumVersion"]) == ("3.22", "4.99")
    assert metadata["hasProcessingProvider"] == "yes"
    assert (unpacked / metadata["icon"]).is_file()


def test_the_version_is_written_once(metadata, unpacked, plugin_zip):
    files = [
        ROOT / "pyproject.toml",
        ROOT / "Makefile",
        *(path for path in unpacked.rglob("*.*") if path.is_file()),
    ]
    assert [path.name for path in files if metadata["version"].encode() in path.read_bytes()] == [
        "metadata.txt"
    ]
    assert plugin_zip.name == f"{PACKAGE}-{metadata['version']}.zip"


def test_bandit_finds_nothing(unpacked):
    command = [
        sys.executable,
        "-m",
        "bandit",
        "--recursive",
        "--quiet",
        "--ignore-nosec",
        "--format",
        "json",
        ".",
    ]
    report = json.loads(subprocess.run(command, cwd=unpacked, capture_output=True).stdout)
    assert [(each["filename"], each["line_number"], each["issue_text"]) for each in report["results"]] == []
    assert report["errors"] == []
    assert report["metrics"]["_totals"]["loc"] > 1000


def test_detect_secrets_finds_nothing(unpacked):
    command = [
        sys.executable,
        "-m",
        "detect_secrets",
        "--cores",
        "1",
        "scan",
        "--all-files",
        "--no-verify",
        ".",
    ]
    assert (
        json.loads(subprocess.run(command, cwd=unpacked, capture_output=True, check=True).stdout)["results"]
        == {}
    )


def test_install_from_zip_in_a_clean_profile(qgis_app, plugin_zip, tmp_path):
    profile = Profile(tmp_path / "qgis")
    walk = Path(__file__).with_name("zip_walk.py")
    assert profile.desktop(walk, zip_path=plugin_zip, parameters=main_job.parameters(tmp_path)) == {
        "there before": False,
        "help": {"heading": "The dialog", "missing pictures": []},
        "loaded from": str(profile.plugins / PACKAGE / "__init__.py"),
        "top-level names": [],
        "has an icon": True,
        "labeled layers": [26],
    }
    main_job.check(tmp_path)
    main_job.check_layout(profile, tmp_path)
