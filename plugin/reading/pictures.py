"""Finds the pictures of labels, and reads their shapes."""

from __future__ import annotations

import functools
import os
from dataclasses import dataclass

from qgis.PyQt.QtCore import QSize, QUrl
from qgis.PyQt.QtGui import QImageIOHandler, QImageReader
from qgis.PyQt.QtSvg import QSvgRenderer


@dataclass(frozen=True)
class Picture:
    """A file that can be drawn."""

    path: str
    in_project: str | None
    """The same from the project's folder, so that the two can be moved together."""
    aspect: float
    """Its height over its width."""


def find_picture(name: str, folder: str) -> Picture | None:
    """None if the file is missing or broken. ``folder`` is the project's, and empty if it has none."""
    name = QUrl(name).toLocalFile() if name.startswith("file:") else name
    try:
        path = os.path.abspath(os.path.join(folder, os.path.expanduser(name)))
        state = os.stat(path)
    except (OSError, ValueError):
        return None
    aspect = _aspect(path, state.st_mtime_ns, state.st_size) if os.path.isfile(path) else None
    if aspect is None:
        return None
    is_near = folder and os.path.splitdrive(path)[0] == os.path.splitdrive(os.path.abspath(folder))[0]
    return Picture(path, os.path.relpath(path, folder).replace(os.sep, "/") if is_near else None, aspect)


@functools.lru_cache(maxsize=4096)
def _aspect(path: str, *_version: int) -> float | None:
    """Each version of a file is read once, however many labels, pages and runs show it."""
    if path.lower().endswith(".svg"):
        drawing = QSvgRenderer(path)
        size = drawing.viewBoxF().size()
        return size.height() / size.width() if drawing.isValid() and not size.isEmpty() else None
    reader = QImageReader(path)
    size = reader.size()
    is_turned = bool(reader.transformation() & QImageIOHandler.Transformation.TransformationRotate90)
    # A sound header says nothing of the rest.
    reader.setScaledSize(QSize(8, 8))
    if size.isEmpty() or reader.read().isNull():
        return None
    return size.width() / size.height() if is_turned else size.height() / size.width()
