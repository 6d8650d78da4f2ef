"""Runs in the desktop: installs the ZIP, runs a job from the toolbox's dialog, and reports what it saw."""

import sys

from desktop_steps import help_page, install_from_zip, press_run
from qgis.core import QgsApplication, QgsProject


def main(iface, zip_path, parameters):
    import processing

    registry = QgsApplication.processingRegistry()
    before = registry.providerById("boundarylabeling") is not None
    install_from_zip(zip_path)
    yield lambda: registry.providerById("boundarylabeling")

    dialog = processing.createAlgorithmDialog("boundarylabeling:labelextent", parameters)
    dialog.show()
    yield from press_run(dialog)
    return {
        "there before": before,
        "help": help_page(dialog),
        "loaded from": sys.modules["boundary_labeling"].__file__,
        "top-level names": sorted({"solver", "plugin"} & set(sys.modules)),
        "has an icon": not registry.providerById("boundarylabeling").icon().pixmap(24).isNull(),
        "labeled layers": [
            layer.featureCount()
            for layer in QgsProject.instance().mapLayers().values()
            if layer.labelsEnabled()
        ],
    }
