"""What a box remembers of the run that placed it, so that the next run can tell what was done to it since.

The record is five text fields, each short enough for a shapefile, of words that spaces part.
"""

from __future__ import annotations

import hashlib
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from qgis.PyQt.QtCore import QPointF, Qt
from qgis.PyQt.QtGui import QPolygonF

from ..frame.paper import Pair, PaperTransform
from .rectangle import ANGLES, Rectangle

Rings = Sequence[Sequence[Pair]]

RECORD_FIELDS = ("run_frame", "run_box", "run_source", "run_leader")
REST_FIELD = "run_rest"
"""It lists a share of the labels that got no box."""
VERSION = "v2"
"""Labels of the first version have no record."""
_NONE = "_"
_TURNED = 0.1
"""A box that has its old size at another angle, to within this share, was turned."""


def digest(*values: object, length: int = 12) -> str:
    """A short word that stands for some values."""
    return hashlib.sha256(ascii(values).encode()).hexdigest()[:length]


def text_digest(text: str) -> str:
    """The same for a text and for what a file gives back of it."""
    return digest("\n".join(text.lstrip("\u200b").strip().splitlines()))


@dataclass(frozen=True)
class Identity:
    """What a feature is known by. All but the id are digests, and empty where unknown."""

    id: int
    text: str
    spot: str = ""
    key_rule: str = ""
    """Of the key's expression. Keys compare only where this is the same."""
    key: str = ""


@dataclass(frozen=True)
class Record:
    """Lengths are millimetres on that run's paper."""

    transform: PaperTransform
    frame_size: Pair
    crs: str
    """Its authority's id, if it has one."""
    settings: str
    """A digest of the choices that shape the page."""
    site: Pair
    box: Rectangle
    shown: str
    """A digest of the printed text."""
    identity: Identity
    marks: frozenset[str]
    """Of those below."""
    leader: tuple[Pair, ...] = ()
    """Empty if the box has none of its own."""

    def values(self) -> list[str]:
        """Of :data:`RECORD_FIELDS`."""
        paper, box, who = self.transform, self.box, self.identity
        frame = [*paper.origin, *paper.x_step, *paper.y_step, *self.frame_size]
        place = [*self.site, *box.centre, box.width, box.height, box.angle]
        words = (
            [*(repr(float(value)) for value in frame), self.crs, self.settings],
            [*(repr(round(float(value), 9)) for value in place), self.shown, "".join(sorted(self.marks))],
            [str(who.id), who.text, who.spot, who.key_rule, who.key],
            [repr(round(float(value), 9)) for point in self.leader for value in point],
        )
        return [" ".join([VERSION, *(word or _NONE for word in each)]) for each in words]

    @classmethod
    def parse(cls, values: Sequence[str]) -> Record:
        """The inverse of :meth:`values`. Raises ValueError for anything else."""
        fields = [["" if word == _NONE else word for word in value.split()] for value in values]
        if any(words[:1] != [VERSION] for words in fields):
            raise ValueError(values)
        (_, *frame, crs, settings), (_, *place, shown, marks), source, (_, *course) = fields
        _, number, text, spot, rule, key = source
        leader = [float(word) for word in course]
        x, y, a, b, c, d, width, height = map(float, frame)
        site_x, site_y, centre_x, centre_y, *shape = numbers = [float(word) for word in place]
        is_finite = math.isfinite(sum(map(float, frame)) + sum(numbers) + sum(leader))
        if len(shape) != 3 or len(leader) % 2 or not is_finite or a * d == b * c:
            raise ValueError(values)
        return cls(
            PaperTransform((x, y), (a, b), (c, d)),
            (width, height),
            crs,
            settings,
            (site_x, site_y),
            Rectangle((centre_x, centre_y), *shape),
            shown,
            Identity(int(number), text, spot, rule, key),
            frozenset(marks),
            tuple(zip(leader[::2], leader[1::2])),
        )

    def with_box(self, points: Sequence[Pair], outline: Rings) -> Record:
        """With the box around some points. The record itself, unless that is moved, turned or resized."""
        old = self.box
        box = Rectangle.around(points, old.angle) if points else old
        if box.is_at(old):
            return self
        turned = (Rectangle.around(points, angle) for angle in (old.angle, *ANGLES))
        box = next((each for each in turned if math.dist(each.size, old.size) < _TURNED * old.height), box)
        marks = self.marks if box.has_size(old.size) else self.marks | {RESIZED}
        return replace(self, box=box, marks=marks).at(box.centre, outline)

    def at(self, centre: Pair, outline: Rings) -> Record:
        """With the box in another place, and so without its leader. ``outline`` is a shaped frame's."""
        is_on_map = any(_encloses(ring, centre) for ring in outline) if outline else self.holds(centre)
        marks = self.marks | {ON_MAP} if is_on_map else self.marks - {ON_MAP}
        return replace(self, box=replace(self.box, centre=centre), marks=marks, leader=())

    def holds(self, point: Pair) -> bool:
        """Whether a point on paper lies in the frame."""
        return all(0 <= value <= size for value, size in zip(point, self.frame_size))


def _encloses(ring: Sequence[Pair], point: Pair) -> bool:
    polygon = QPolygonF([QPointF(*corner) for corner in ring])
    return bool(polygon.containsPoint(QPointF(*point), Qt.FillRule.OddEvenFill))


FIXED = "F"
ON_MAP = "M"
"""The box travels with its point."""
RESIZED = "R"
"""The user gave the box its size."""
NUMBER = "N"
"""The box holds a number, and the text is in the key."""
SHARED_SPOT = "S"
SHARED_TEXT = "T"
"""Another feature in the frame had the same position, or text, which then does not tell them apart."""
