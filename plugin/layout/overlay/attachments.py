"""Keeps outputs that were given no file inside the project, which QGIS saves and moves as one with them."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsProcessingException, QgsProject, QgsVectorFileWriter, QgsVectorLayer

from ...messages.translation import tr

_NAME = "boundary_labeling.sqlite"
"""Not a GeoPackage: QGIS holds the latest edits of one in a side file, which a saved project would lack."""


def attach(layer: QgsVectorLayer, project: QgsProject) -> QgsVectorLayer:
    """A layer's features in a new attachment, as a layer without a style that the caller owns."""
    path = project.createAttachedFile(_NAME)
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName, options.layerName, options.fileEncoding = "SQLite", "labels", "UTF-8"
    # Beside tables of metadata, GDAL lists only the tables that have shapes.
    options.datasourceOptions = ["METADATA=YES" if layer.isSpatial() else "METADATA=NO"]
    options.layerOptions = [
        "LAUNDER=NO",
        f"FID={_unused('row_id', layer)}",
        f"GEOMETRY_NAME={_unused('row_shape', layer)}",
    ]
    error, reason, *_ = QgsVectorFileWriter.writeAsVectorFormatV3(
        layer, path, project.transformContext(), options
    )
    attached = QgsVectorLayer(path, layer.name(), "ogr")
    if error != QgsVectorFileWriter.WriterError.NoError or not attached.isValid():
        project.removeAttachedFile(path)
        raise QgsProcessingException(
            tr(
                "The layer “{name}” could not be stored in the project: {reason}. Check that the disk with "
                "the temporary folder has room, or give the output a file."
            ).format(name=layer.name(), reason=reason.rstrip(". "))
        )
    attached.setCrs(layer.crs())
    return attached


def is_attached(layer: QgsVectorLayer, project: QgsProject) -> bool:
    """Whether the layer's features are in one of the plugin's attachments."""
    return _file_of(layer.source()) in _attachments(project)


def drop_unused(project: QgsProject) -> None:
    """Remove the plugin's attachments that no layer of the project reads any more."""
    used = {_file_of(layer.source()) for layer in project.mapLayers().values()}
    for name, path in _attachments(project).items():
        if name not in used:
            project.removeAttachedFile(path)


def _attachments(project: QgsProject) -> dict[Path, str]:
    return {Path(path): path for path in project.attachedFiles() if path.endswith(_NAME)}


def _file_of(source: str) -> Path:
    return Path(source.partition("|")[0])


def _unused(name: str, layer: QgsVectorLayer) -> str:
    while layer.fields().lookupField(name) >= 0:
        name += "_"
    return name
