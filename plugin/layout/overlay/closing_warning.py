"""Keeps QGIS from warning, on closing, that the layers stored in the project will be lost.

QGIS unpacks attachments in the temporary folder, and warns of every layer whose path begins with that
folder's. So while the plugin is loaded, these layers spell their path with “./” after the root. QGIS does
not know an attachment by that spelling, so the saved project is given the usual one.
"""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from qgis.core import QgsDataProvider, QgsMapLayer, QgsProject
from qgis.PyQt import sip
from qgis.PyQt.QtXml import QDomDocument, QDomElement

from .attachments import is_attached

_WATCHED = "boundary_labeling_respells"


class ClosingWarning:
    """Looks after one project's attached layers, until it is stopped."""

    def __init__(self, project: QgsProject) -> None:
        self._project = project
        project.setProperty(_WATCHED, True)
        project.readProject.connect(self._read)
        project.writeMapLayer.connect(self._write)
        self._read()

    def stop(self) -> None:
        """Leave the layers as QGIS can save them by itself."""
        if not sip.isdeleted(self._project):
            self._project.setProperty(_WATCHED, False)
            self._project.readProject.disconnect(self._read)
            self._project.writeMapLayer.disconnect(self._write)
            _respell(self._project, _usual)

    def _read(self) -> None:
        avert_closing_warning(self._project)

    def _write(self, layer: QgsMapLayer, element: QDomElement, document: QDomDocument) -> None:
        if is_attached(layer, self._project):
            path, bar, options = layer.source().partition("|")
            source = self._project.writePath(_usual(Path(path))) + bar + options
            element.firstChildElement("datasource").firstChild().setNodeValue(source)


def avert_closing_warning(project: QgsProject) -> None:
    """Call this after attaching layers."""
    if project.property(_WATCHED):
        _respell(project, _lasting)


def _respell(project: QgsProject, spell: Callable[[Path], str]) -> None:
    was_dirty = project.isDirty()
    for layer in project.mapLayers().values():
        path, bar, options = layer.source().partition("|")
        if is_attached(layer, project) and path != spell(Path(path)):
            source, crs = spell(Path(path)) + bar + options, layer.crs()
            layer.setDataSource(source, layer.name(), "ogr", QgsDataProvider.ProviderOptions())
            layer.setCrs(crs)
    project.setDirty(was_dirty)


def _usual(file: Path) -> str:
    return file.as_posix()


def _lasting(file: Path) -> str:
    return f"{Path(file.anchor).as_posix()}./{file.relative_to(file.anchor).as_posix()}"
