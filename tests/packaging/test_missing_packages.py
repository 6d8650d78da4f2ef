"""In a QGIS that lacks a package, the plugin loads and says what to install."""

from pathlib import Path

import main_job
import pytest

from boundary_labeling.plugin.support.dependencies import install_advice
from qgis_profile import Profile


def profile_without(folder, *packages):
    blocked = "".join(f"sys.modules['{name}'] = None\n" for name in packages)
    (folder / "sitecustomize.py").write_text(f"import sys\n{blocked}")
    profile = Profile(folder / "qgis")
    profile.environment["PYTHONPATH"] = str(folder)
    return profile


@pytest.mark.parametrize("package", ["shapely", "pyproj", "scipy"])
def test_a_run_names_the_package_and_the_command(qgis_app, tmp_path, package):
    profile = profile_without(tmp_path, package).link_plugin()
    with pytest.raises(RuntimeError, match=f"apt install python3-{package}"):
        profile.run("boundarylabeling:labelextent", **main_job.parameters(tmp_path))


def test_the_desktop_says_so_when_the_plugin_starts(plugin_zip, tmp_path):
    profile = profile_without(tmp_path, "scipy", "shapely", "pyproj")
    messages = profile.desktop(Path(__file__).with_name("missing_walk.py"), zip_path=plugin_zip)
    assert sum("apt install python3-scipy python3-shapely python3-pyproj" in text for text in messages) == 1


@pytest.mark.parametrize(("platform", "place"), [("win32", "OSGeo4W Shell"), ("darwin", "Terminal")])
def test_other_platforms_get_their_own_command(qgis_app, platform, place):
    advice = install_advice(["scipy", "shapely"], platform)
    assert place in advice
    assert advice.endswith("-m pip install scipy shapely")
