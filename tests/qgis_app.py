"""Starts a headless QGIS with the plugin loaded, for tests, benchmarks and scripts."""

import atexit
import functools
import importlib.util
import os
import shutil
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
PACKAGE = "boundary_labeling"


def load_package():
    """Import the checkout under the name that it has once installed. This needs no QGIS."""
    if PACKAGE not in sys.modules:
        spec = importlib.util.spec_from_file_location(
            PACKAGE, ROOT / "__init__.py", submodule_search_locations=[str(ROOT)]
        )
        sys.modules[PACKAGE] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(sys.modules[PACKAGE])
    return sys.modules[PACKAGE]


@functools.cache
def start_qgis():
    """Start QGIS and Processing in an empty profile, without the plugin."""
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    profile = tempfile.mkdtemp(prefix="qgis-profile-")
    os.environ["QGIS_CUSTOM_CONFIG_PATH"] = profile
    os.environ.setdefault("XDG_RUNTIME_DIR", profile)
    # Debian's pyproj looks for its data under sys.prefix, which a virtual environment moves.
    os.environ.setdefault("PROJ_DATA", os.path.join(sys.base_prefix, "share", "proj"))
    atexit.register(shutil.rmtree, profile, ignore_errors=True)

    from qgis.analysis import QgsNativeAlgorithms
    from qgis.core import QgsApplication
    from qgis.PyQt import sip
    from qgis.PyQt.QtCore import QSettings

    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, profile)
    application = QgsApplication([], True, profile)
    application.initQgis()
    # Python would otherwise destroy the application at exit, before the objects that still need it.
    sip.transferto(application, None)
    sys.path.append(os.path.join(QgsApplication.pkgDataPath(), "python", "plugins"))

    from processing.core.Processing import Processing

    Processing.initialize()
    if QgsApplication.processingRegistry().providerById("native") is None:
        QgsApplication.processingRegistry().addProvider(QgsNativeAlgorithms())
    return application


@functools.cache
def start_plugin():
    """Start QGIS, and register the provider the way qgis_process does."""
    start_qgis()
    plugin = load_package().classFactory(None)
    plugin.initProcessing()
    return plugin


def world_map(table):
    """The source of "countries" or "states_provinces" in the world map that QGIS installs."""
    from qgis.core import QgsApplication

    return f"{QgsApplication.pkgDataPath()}/resources/data/world_map.gpkg|layername={table}"
