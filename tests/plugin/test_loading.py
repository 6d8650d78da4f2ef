"""The plugin's life in QGIS, also where a package is missing."""

import subprocess
import sys
from pathlib import Path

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
