"""The plugin's life in QGIS, also where a package is missing."""

import subprocess
import sys
from pathlib import Path

import pytest
from qgis.core import QgsApplication, QgsProcessingParameterDefinition

TESTS = str(Path(__file__).parents[1])


def in_fresh_qgis(script):
    """What a script prints."""
    start = f"import sys; sys.path.insert(0, {TESTS!r})\n"
    done = subprocess.run([sys.executable, "-c", start + script], capture_output=True, text=True, check=False)
    assert done.stdout, done.stderr
    return done.stdout


def test_every_algorithm_has_an_icon_help_and_a_short_first_view(provider):
    assert not provider.icon().pixmap(24).isNull()
    assert provider.warningMessage() == ""
    for algorithm in provider.algorithms():
        assert len(algorithm.shortHelpString()) > 200
        definitions = algorithm.parameterDefinitions()
        assert all(definition.help() for definition in definitions), algorithm.name()
        rare = QgsProcessingParameterDefinition.Flag.FlagAdvanced
        assert (
            len([each for each in definitions if not each.flags() & rare and not each.isDestination()]) <= 11
        )
    assert QgsApplication.processingRegistry().algorithmById("boundarylabeling:connectboxes")


def test_the_plugin_unloads_and_loads_again_without_top_level_names():
    printed = in_fresh_qgis("""
from qgis_app import start_plugin
plugin = start_plugin()
from qgis.core import QgsApplication
for step in (plugin.initGui, plugin.unload, plugin.unload, plugin.initGui):
    step()
    print(QgsApplication.processingRegistry().providerById("boundarylabeling") is not None)
print("solver" in sys.modules or "plugin" in sys.modules)
""")
    assert printed.split() == ["True", "False", "False", "True", "False"]


@pytest.mark.parametrize("package", ["shapely", "pyproj", "scipy"])
def test_without_a_package_the_plugin_loads_and_says_what_to_install(package):
    printed = in_fresh_qgis(f"""
sys.modules["{package}"] = None
from qgis_app import start_plugin
provider = start_plugin().provider
from qgis.core import QgsProcessingException
from runs import places, run
print(provider.warningMessage())
print(provider.algorithm("labelextent").canExecute()[1])
try:
    run(places([(9, 9)]))
except QgsProcessingException as error:
    print(error)
""")
    assert printed.count(f"sudo apt install python3-{package} ") == 3


@pytest.mark.parametrize(("platform", "words"), [("win32", "OSGeo4W Shell"), ("darwin", "Terminal")])
def test_the_advice_suits_the_platform(qgis_app, platform, words):
    from boundary_labeling.plugin.dependencies import install_advice

    advice = install_advice(["scipy", "shapely"], platform)
    assert words in advice
    assert advice.endswith("-m pip install scipy shapely")
