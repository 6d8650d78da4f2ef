"""A marker's place and outline, measured from its ink.

The symbol is painted by QGIS itself, so every shape, unit, outline, picture and offset counts as it prints.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np
from qgis.PyQt.QtCore import QRectF
from qgis.PyQt.QtGui import QImage, QPainter, QPicture, QTransform

from ...solver import Array
from ..frame.paper import Pair

_PIXELS = 160
"""Across the picture of a marker: its edge is found to within a percent of its size."""
_RAYS = 120
"""Directions in which the outline is known. The multiples of 45°, which most leaders take, are among them."""
_ANGLES = np.arange(_RAYS) * (2 * math.pi / _RAYS)
_STEPS = np.arange(_PIXELS * 3 // 2) / 2
"""Along a ray, in pixels, from the picture's middle to its corner."""
_RAY_X, _RAY_Y = np.outer(np.cos(_ANGLES), _STEPS), np.outer(np.sin(_ANGLES), _STEPS)
FAINTEST = 8
"""Of 255. Ink that is paler than this does not show in print."""
_SMALLEST_MM = 0.03
"""A marker with a smaller radius is a pixel or less in a fine print."""


@dataclass(frozen=True, eq=False)
class Marker:
    """A marker on paper, in millimetres."""

    centre: Pair
    radius: float
    """Of the circle around the centre that holds all of the ink."""
    reach: Callable[[], Array]
    """How far the ink goes in each direction, anticlockwise from the right. Few markers are ever asked."""

    @classmethod
    def disc(cls, centre: Pair, radius: float) -> Marker:
        """A round marker."""
        return cls(centre, radius, lambda: np.full(_RAYS, radius))

    def moved(self, x: float, y: float) -> Marker:
        """The same marker, this much farther right and up."""
        return Marker((self.centre[0] + x, self.centre[1] + y), self.radius, self.reach)

    def covers(self, points: Array) -> Array:
        """Which of n x 2 points lie within the outline."""
        x, y = (points - self.centre).T
        rays = np.rint(np.arctan2(y, x) / _ANGLES[1]).astype(int) % _RAYS
        return np.hypot(x, y) < self.reach()[rays]


NO_MARKER = Marker.disc((0.0, 0.0), 0.0)
"""For a feature that is on the map, but not as a marker at its point."""


def measure(paint: Callable[[QPainter], None], to_paper: QTransform, on_point: bool) -> Marker | None:
    """The marker that is painted around the origin, or None if that leaves no ink.

    ``to_paper`` takes the painter's units to millimetres. With ``on_point``, the symbol is not shifted, so
    the origin is its centre however lopsided its shape.
    """
    window = _window(paint, to_paper)
    if window is None:
        return None
    pixel = window.width() / _PIXELS
    to_image = QTransform.fromTranslate(-window.left(), -window.top()) * QTransform.fromScale(
        1 / pixel, 1 / pixel
    )
    ink = _ink(paint, to_paper * to_image)
    rows, columns = np.flatnonzero(ink.any(axis=1)), np.flatnonzero(ink.any(axis=0))
    if not len(rows):
        return None
    low, high = np.array([columns[0], rows[0]]), np.array([columns[-1], rows[-1]]) + 1
    origin, centre = np.array(to_image.map(0.0, 0.0)), (low + high) / 2
    holds_origin = (low - 1 <= origin).all() and (origin <= high + 1).all()
    if (on_point and holds_origin) or math.dist(origin, centre) < 1.5:
        centre = origin
    # Of each row's ink, only the two ends can be farthest from the centre.
    ends = np.array([ink[rows].argmax(axis=1), _PIXELS - 1 - ink[rows, ::-1].argmax(axis=1)])
    radius = float(np.hypot(ends + 0.5 - centre[0], rows + 0.5 - centre[1]).max() * pixel)
    if radius < _SMALLEST_MM:
        return None
    x, y = ((centre - origin) * pixel).tolist()
    packed = np.packbits(ink, axis=1)
    return Marker((x, y), radius, cache(lambda: _reach(np.unpackbits(packed, axis=1), centre) * pixel))


def _window(paint: Callable[[QPainter], None], to_paper: QTransform) -> QRectF | None:
    """A square on paper that holds all that is painted."""
    picture = QPicture()
    painter = QPainter(picture)
    try:
        paint(painter)
    finally:
        painter.end()
    if picture.boundingRect().isEmpty():
        return None
    bounds = to_paper.mapRect(QRectF(picture.boundingRect()))
    # A picture's bounds leave out the tips of mitred corners.
    side = 1.3 * max(bounds.width(), bounds.height())
    return QRectF(bounds.center().x() - side / 2, bounds.center().y() - side / 2, side, side)


def _ink(paint: Callable[[QPainter], None], to_image: QTransform) -> Array:
    """Which pixels are painted, by row and column."""
    image = QImage(_PIXELS, _PIXELS, QImage.Format.Format_Alpha8)
    image.fill(0)
    painter = QPainter(image)
    try:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setTransform(to_image)
        paint(painter)
    finally:
        painter.end()
    alpha = np.frombuffer(image.constBits().asstring(_PIXELS * _PIXELS), np.uint8)
    return alpha.reshape(_PIXELS, _PIXELS) >= FAINTEST


def _reach(ink: Array, centre: Array) -> Array:
    """In pixels, the last ink on each ray. A little short, since a pale pixel is mostly paper."""
    columns, rows = (
        np.clip((steps + middle).astype(int), 0, _PIXELS - 1)
        for steps, middle in zip((_RAY_X, _RAY_Y), centre)
    )
    return np.maximum((ink[rows, columns] * _STEPS).max(axis=1) - 0.25, 0.0)
