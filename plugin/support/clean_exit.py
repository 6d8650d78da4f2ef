"""Keeps QGIS 3.22's qgis_process from crashing on exit, after its work is done.

It deletes the project, which leaves its open files to be closed later; then it shuts GDAL down; and only
then are the files closed. Newer versions close them in between, and so does this.
"""

from __future__ import annotations

import functools

from qgis.core import QgsApplication, QgsProject
from qgis.PyQt.QtCore import QEvent, Qt


@functools.cache
def close_files_before_exit() -> None:
    """Arrange it, once, and in qgis_process alone."""
    if QgsApplication.platform() == "qgis_process":
        QgsProject.instance().destroyed.connect(_close_files, Qt.ConnectionType.DirectConnection)


def _close_files() -> None:
    QgsApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
