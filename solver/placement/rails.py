"""Rails: the free stretches of the margins, and the room that each label takes on them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..frame import SIDES, TOP, Array, Frame, axis
from .model import TOUCH_MM, Label, LeaderStyle, Options, Page, TextAngle
from .tracks import STUB

_DEGREES = {TextAngle.HORIZONTAL: 0.0, TextAngle.SLANTED: 45.0, TextAngle.UPRIGHT: 90.0}
_ROOT_2 = math.sqrt(2.0)
_NEARLY_AS_MANY = 0.85
_PORT_PLAY = 0.2
"""A port may be this share of a line's height from the middle of one line, and still points at it."""
_PORT_REACH = 0.3
"""Along horizontal text, a port keeps within this share of the width from the middle."""


@dataclass(frozen=True, eq=False)
class Rail:
    """A stretch of one side along which boxes stand in a row. The arrays have one entry per label."""

    side: int
    start: float
    end: float
    """Includes the spacing after the last box, as ``pitch`` does."""
    offset: float
    """From the frame to the boxes."""
    room: float
    """How deep a box may be."""
    angle: float
    spacing: float
    choice: Array
    """Which of the label's sizes it has here."""
    pitch: Array
    """The room that it takes along the rail; infinite if it does not fit."""
    depth: Array
    anchor: Array
    """Where a leader best meets the box, from the start of its pitch."""
    slide: Array
    """How far from there a leader may meet it."""

    @property
    def length(self) -> float:
        """The sum of the pitches that fit."""
        return self.end - self.start

    @property
    def lean(self) -> int:
        """The direction along the rail in which slanted boxes lean."""
        return _lean(self.side, self.angle)


def size_table(labels: Sequence[Label]) -> Array:
    """Widths and heights by label and choice, with each label's last size repeated to fill up."""
    most = max((len(label.sizes) for label in labels), default=1)
    rows = [[*label.sizes, *[label.sizes[-1]] * (most - len(label.sizes))] for label in labels]
    return np.array(rows, dtype=float).reshape(len(labels), most, 2)


def lay_rails(sizes: Array, page: Page, options: Options, text_angle: TextAngle) -> list[Rail]:
    """The rails of all allowed sides that can take at least one label."""
    rails = []
    for side in range(4):
        if SIDES[side] in page.sides and len(sizes):
            rails += _side_rails(sizes, page, options, side, 0.0 if axis(side) else _DEGREES[text_angle])
    return rails


def _lean(side: int, angle: float) -> int:
    return 0 if angle != 45 else 1 if side == TOP else -1


def _side_rails(sizes: Array, page: Page, options: Options, side: int, angle: float) -> list[Rail]:
    width, height = sizes[..., 0], sizes[..., 1]
    if angle == 45:
        extent, depth = height * _ROOT_2, (width + height) / _ROOT_2
    else:
        extent, depth = (height, width) if axis(side) or angle == 90 else (width, height)
    spacing = max(options.spacing, TOUCH_MM) * (_ROOT_2 if angle == 45 else 1.0)
    strip = 2 * STUB if options.leader_style == LeaderStyle.TWO_BENDS else 10 * TOUCH_MM
    offset = page.reserved.get(SIDES[side], 0.0) + max(options.distance, strip)
    lean = _lean(side, angle)
    rows = np.arange(len(sizes))
    rails = []
    for start, end, room in _stretches(page, side, offset, np.sort(depth, axis=None), lean):
        fits = (depth <= room + 1e-9) & (extent <= end - start + 1e-9)
        if not fits.any():
            continue
        choice = fits.argmax(axis=1)
        along, deep = extent[rows, choice], depth[rows, choice]
        anchor, slide = along / 2, np.maximum((along - height.min()) / 2, _PORT_PLAY * height.min())
        if not (axis(side) or angle):
            slide = along * _PORT_REACH
        if lean and options.leader_style == LeaderStyle.STRAIGHT:
            # Only the nearest corner of a slanted box can be reached from every direction.
            anchor, slide = along * (0.5 + lean / 2), along * 0.0
        elif lean:
            anchor, slide = along * (0.5 + lean / 4), along * 0.14
        pitch = np.where(fits.any(axis=1), along + spacing, np.inf)
        rail = Rail(
            side, start, end + spacing, offset, room, angle, spacing, choice, pitch, deep, anchor, slide
        )
        rails.append(rail)
    return rails


def _stretches(page: Page, side: int, offset: float, depths: Array, lean: int) -> list[list[float]]:
    """Start, end and room of each run of a side in which the same box depths fit."""
    frame = Frame(page.width, page.height)
    first, last = 0.0, frame.length(side)
    room = math.inf if page.max_depth is None else page.max_depth - offset
    if page.paper is not None:
        low, outer, high, inner = frame.rects_to_side(side, np.array([page.paper], dtype=float))[0]
        room = min(room, -outer - offset) if inner >= -offset else 0.0
    overhang = max(depths[depths <= room], default=0.0)
    if page.paper is not None:
        first, last = max(first, low + overhang * (lean < 0)), min(last, high - overhang * (lean > 0))

    walls = []
    obstacles = np.array(page.obstacles, dtype=float).reshape(-1, 4)
    for low, outer, high, inner in frame.rects_to_side(side, obstacles):
        if outer < -TOUCH_MM:
            reach = min(overhang, max(-outer - offset, 0.0))
            low, high = low - reach * (lean > 0), high + reach * (lean < 0)
            walls.append((low - TOUCH_MM, high + TOUCH_MM, -inner - offset - TOUCH_MM))
    cuts = sorted({first, last, *(x for wall in walls for x in wall[:2] if first < x < last)})
    stretches: list[list[float]] = []
    fitting = -1
    for start, end in zip(cuts, cuts[1:] if first < last else []):
        free = min([room, *(clear for low, high, clear in walls if low < end and high > start)])
        before, fitting = fitting, int(np.searchsorted(depths, free + 1e-9))
        if fitting == before:
            stretches[-1][1:] = end, min(stretches[-1][2], free)
        else:
            stretches.append([float(start), float(end), float(free)])
    return stretches


def capacity(rails: Sequence[Rail], labels: Array) -> int:
    """No drawing has more of these labels on these rails."""
    if not rails:
        return 0
    pitches = np.array([rail.pitch[labels] for rail in rails])
    lengths = np.array([rail.length for rail in rails]) + 1e-9
    each = (np.cumsum(np.sort(pitches, axis=1), axis=1) <= lengths[:, None]).sum()
    together = (np.cumsum(np.sort(pitches.min(axis=0))) <= lengths.sum()).sum()
    return int(min(each, together))


def may_hold_more(rails: Sequence[Rail], others: Sequence[Rail]) -> bool:
    """Whether, on some side, rails take a label that others do not, or nearly as many labels as those."""
    for side in {rail.side for rail in rails if not axis(rail.side)}:
        own, other = (
            sum(rail.length / rail.pitch for rail in each if rail.side == side) for each in (rails, others)
        )
        if np.any((own > 0) & (other == 0)) or np.sum(own) > _NEARLY_AS_MANY * np.sum(other):
            return True
    return False
