"""Turns any amount of ink in a frame into one obstacle, whose size depends on the frame's alone."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from qgis.PyQt.QtGui import QImage, QPainter
from scipy import ndimage

from ...solver import Avoid

_PIXELS_PER_MM = 4.0
_MAX_PIXELS = 4e6
"""A frame larger than about A2 gets coarser pixels."""
_LEAST_BOX_MM = 1.5
"""No legible text fits a gap that is narrower than this."""


def stencil(width: float, height: float, paint: Callable[[QPainter], None]) -> list[Avoid]:
    """Level strokes that cover what is painted, in paper millimetres, in a frame of this size."""
    resolution = min(_PIXELS_PER_MM, math.sqrt(_MAX_PIXELS / (width * height)))
    image = QImage(math.ceil(width * resolution), math.ceil(height * resolution), QImage.Format.Format_Alpha8)
    image.fill(0)
    image.setDotsPerMeterX(round(resolution * 1000))
    image.setDotsPerMeterY(round(resolution * 1000))
    painter = QPainter(image)
    try:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(resolution, resolution)
        paint(painter)
    finally:
        painter.end()
    alpha = np.frombuffer(image.constBits().asstring(image.sizeInBytes()), np.uint8)
    ink = alpha.reshape(image.height(), -1)[:, : image.width()] > 0
    gap = int(_LEAST_BOX_MM * resolution / 2) * 2 + 1
    ink = ndimage.minimum_filter(ndimage.maximum_filter(ink, gap), gap)
    rows, columns = np.nonzero(np.diff(ink, axis=1, prepend=False, append=False))
    runs = np.column_stack([columns[::2] + 0.5, columns[1::2] - 0.5, rows[::2] + 0.5]) / resolution
    lines = [[(left, y), (right, y)] for left, right, y in runs.tolist()]
    return [Avoid(lines, 1 / resolution)] if lines else []
