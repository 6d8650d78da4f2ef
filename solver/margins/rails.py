"""Rails: the free stretches of the margins, and the room that each label takes on them."""

from __future__ import annotations

import math
import statistics
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property

import numpy as np

from ..geometry.frame import SIDES, TOP, Array, axis
from ..model import TOUCH_MM, LeaderStyle, TextAngle
from ..prepare.scene import Scene
from ..prepare.spots import Spots
from ..search.prices import word_gap
from .tracks import STUB

MOST_ROWS = 5
"""Of level text at the top or the bottom. Beyond that, leaders are hard to follow between the names."""
ROW_YIELDS = 0.2, 0.35, 0.5
"""Each further row adds such a share of the first one's labels, since its leaders must pass those before.
At the least, names simply take turns in two rows. The most is all that the search can make good."""
_DEGREES = {TextAngle.HORIZONTAL: 0.0, TextAngle.SLANTED: 45.0, TextAngle.UPRIGHT: 90.0}
_ROOT_2 = math.sqrt(2.0)
_PLAY_MM, _PLAY_SHARE = 0.45, 0.14
"""A straight leader may miss a box's middle by this, or this share of the box if less. It beats a jog."""


@dataclass(frozen=True, eq=False)
class Rail:
    """A stretch of one side along which boxes stand. The arrays have one entry per label."""

    side: int
    start: float
    end: float
    """Includes the spacing after the last box, as ``pitch`` does."""
    offset: float
    """From the frame to the first row."""
    room: float
    """How deep a box may be, anywhere on the rail."""
    limit: float
    """From the frame to where the margin ends, obstacles aside."""
    angle: float
    spacing: float
    rows: int
    row_pitch: float
    choice: Array
    """Which of the label's sizes it has here."""
    extent: Array
    """Of its box along the rail; infinite if it does not fit."""
    depth: Array
    middle: Array
    """The share of its extent at which a leader meets the middle of the name."""
    head: Array
    """The name's share of its box's height."""
    pitch: Array
    """The room that the start reckons for it. With several rows, that is less than its extent."""
    tracks: Array = field(default_factory=lambda: np.empty(0))
    """How far from the frame two-bend leaders may run along it."""

    @property
    def length(self) -> float:
        """The sum of the pitches that fit."""
        return self.end - self.start

    @property
    def lean(self) -> int:
        """The direction along the rail in which slanted boxes lean."""
        return _lean(self.side, self.angle)

    @property
    def may_hang(self) -> bool:
        """Whether boxes may hang from their leaders like flags: in rows, or for a leader to reach a name."""
        return self.rows > 1 or bool(self.hides_name.any())

    @property
    def is_staggered(self) -> bool:
        """Whether the start plans more boxes than fit in line."""
        return bool((self.pitch < self.extent).any())

    @property
    def hides_name(self) -> Array:
        """Whether a leader that met a box head on would end under the detail."""
        return (self.head < 1) & (self.side == TOP and not self.angle)

    @property
    def between(self) -> float:
        """The gap between the boxes of one spot."""
        if axis(self.side) or self.angle:
            return self.spacing
        return max(self.spacing, word_gap(self.row_pitch - self.spacing))

    @cached_property
    def play(self) -> Array:
        """How far from a name's middle a leader may meet it."""
        return np.minimum(_PLAY_MM, _PLAY_SHARE * self.extent * self.head)

    def measure(self, spots: Spots, spot: Array, count: Array) -> tuple[Array, Array, Array]:
        """The extent of the first few boxes of some spots, where in it the leader arrives, and their depth.

        The leader meets the first label, which is read first: the highest of a column, the leftmost of a row.
        """
        first = spots.first[spot]
        extent, depth = self.extent[first], self.depth[first]
        anchor, shared = self.middle[first] * extent, (count > 1).nonzero()[0]
        for each in set(spot[shared].tolist()):
            labels, here = spots.members[each], shared[spot[shared] == each]
            rest = np.cumsum(self.extent[labels[1:]] + self.between)[count[here] - 2]
            extent[here] += rest
            anchor[here] += rest if axis(self.side) else 0.0
            depth[here] = np.maximum.accumulate(self.depth[labels])[count[here] - 1]
        return extent, np.where(np.isfinite(anchor), anchor, 0.0), depth


def lay_rails(
    scene: Scene, angles: Sequence[TextAngle], row_yield: float = ROW_YIELDS[-1]
) -> dict[TextAngle, list[Rail]]:
    """For each text angle, the rails of all allowed sides that can take at least one label."""
    sides = [side for side in range(4) if SIDES[side] in scene.page.sides and len(scene.sizes)]
    laid = cache(lambda side, degrees: _side_rails(scene, side, degrees, row_yield))
    return {
        angle: [rail for side in sides for rail in laid(side, 0.0 if axis(side) else _DEGREES[angle])]
        for angle in angles
    }


def stacked(rails: Sequence[Rail], *names: str) -> list[Array]:
    """Some attributes, each as an array with a row for each rail."""
    return [np.array([getattr(rail, name) for rail in rails]) for name in names]


def capacity(rails: Sequence[Rail], labels: Array, planned: bool = False) -> int:
    """No drawing has more of these labels on these rails; or, if ``planned``, no start has."""
    if not rails:
        return 0
    pitches = np.array(
        [rail.pitch[labels] if planned else rail.extent[labels] + rail.spacing for rail in rails]
    )
    lengths, rows = np.array([[rail.length + 1e-9, 1 if planned else rail.rows] for rail in rails]).T
    each = rows @ (np.cumsum(np.sort(pitches, axis=1), axis=1) <= lengths[:, None]).sum(axis=1)
    together = (np.cumsum(np.sort(pitches.min(axis=0))) <= rows @ lengths).sum()
    return int(min(each, together))


def _lean(side: int, angle: float) -> int:
    return 0 if angle != 45 else 1 if side == TOP else -1


def _middle(side: int, angle: float, head: Array, style: LeaderStyle) -> Array:
    """``head`` is the name's share of each box's height. Turned text has its top toward the rail's start."""
    if axis(side):
        return 1 - head / 2
    if angle == 45:
        return head / 4 + 0.5 * (side == TOP)
    # At the top, a leader runs up the edge of a detail to the name. A straight one comes from either side.
    by_edge = (head < 1) & (side == TOP and style != LeaderStyle.STRAIGHT)
    return head / 2 if angle else np.where(by_edge, 0.0, 0.5)


def _side_rails(scene: Scene, side: int, angle: float, row_yield: float) -> list[Rail]:
    options, width, height = scene.options, scene.sizes[..., 0], scene.sizes[..., 1]
    if angle == 45:
        extent, depth = height * _ROOT_2, (width + height) / _ROOT_2
    else:
        extent, depth = (height, width) if axis(side) or angle == 90 else (width, height)
    spacing = max(options.spacing, TOUCH_MM) * (_ROOT_2 if angle == 45 else 1.0)
    strip = 2 * STUB if options.leader_style == LeaderStyle.TWO_BENDS else 10 * TOUCH_MM
    offset = scene.page.reserved.get(SIDES[side], 0.0) + max(options.distance, strip)
    limit, labels, rails = _limit(scene, side, offset), np.arange(len(extent)), []
    measured: dict[bytes, tuple[float, Array, Array, Array, Array, Array]] = {}
    for start, end, room in _stretches(
        scene, side, offset, limit, np.sort(depth, axis=None), _lean(side, angle)
    ):
        fits = (depth <= room + 1e-9) & (extent <= end - start + 1e-9)
        if not fits.any():
            continue
        if (key := fits.tobytes()) not in measured:
            choice, usable = fits.argmax(axis=1), fits.any(axis=1)
            along, deep = np.where(usable, extent[labels, choice], np.inf), depth[labels, choice]
            head = scene.heads[labels, choice] / height[labels, choice]
            middle = _middle(side, angle, head, options.leader_style)
            measured[key] = _usual(deep[usable]) + spacing, choice, along, deep, middle, head
        row_pitch, _, along, *_ = measures = measured[key]
        rows, clear = (
            1 if axis(side) or angle else int(min(max((each + spacing) / row_pitch + 1e-9, 1), MOST_ROWS))
            for each in (limit - offset, room)
        )
        # Leaders need their gap even where boxes are smaller than that.
        pitch = np.maximum((along + spacing) / (1 + row_yield * (clear - 1)), options.leader_gap + TOUCH_MM)
        rails.append(
            Rail(side, start, end + spacing, offset, room, limit, angle, spacing, rows, *measures, pitch)
        )
    return rails


def _usual(depths: Array) -> float:
    """The depth of a row: the greatest of those near the median, as scripts differ a little in height."""
    rising = sorted(depths.tolist())
    return float(rising[bisect_right(rising, 1.3 * statistics.median(rising)) - 1])


def _limit(scene: Scene, side: int, offset: float) -> float:
    page = scene.page
    limit = math.inf if page.max_depth is None else page.max_depth
    if page.paper is not None:
        _, outer, _, inner = scene.frame.rects_to_side(side, np.array([page.paper]))[0]
        limit = min(limit, -outer) if inner >= -offset else 0.0
    return float(limit)


def _stretches(
    scene: Scene, side: int, offset: float, limit: float, depths: Array, lean: int
) -> list[list[float]]:
    """Start, end and room of each run of a side in which the same box depths fit."""
    frame, room = scene.frame, limit - offset
    first, last = 0.0, frame.length(side)
    overhang = float(depths[depths <= room].max(initial=0.0))
    if scene.page.paper is not None:
        low, _, high, _ = frame.rects_to_side(side, np.array([scene.page.paper]))[0]
        first, last = max(first, low + overhang * (lean < 0)), min(last, high - overhang * (lean > 0))

    walls = []
    for low, outer, high, inner in np.vstack(
        [frame.rects_to_side(side, scene.walls), _jutting(scene, side, offset)]
    ).tolist():
        if outer < -TOUCH_MM:
            reach = min(overhang, max(-outer - offset, 0.0))
            low, high = low - reach * (lean > 0), high + reach * (lean < 0)
            walls.append((low - TOUCH_MM, high + TOUCH_MM, -inner - offset - TOUCH_MM))
    cuts = sorted({first, last, *(x for wall in walls for x in wall[:2] if first < x < last)})
    stretches: list[list[float]] = []
    fitting = -1
    for start, end in zip(cuts, cuts[1:] if first < last else []):
        free = min([room, *(clear for low, high, clear in walls if low < end and high > start)])
        before, fitting = fitting, int(depths.searchsorted(free + 1e-9))
        if fitting == before:
            stretches[-1][1:] = end, min(stretches[-1][2], free)
        else:
            stretches.append([float(start), float(end), float(free)])
    return stretches


def _jutting(scene: Scene, side: int, offset: float) -> Array:
    """The bounds of the markers that reach as far out as a side's boxes, as seen from that side."""
    x, y, radius = scene.markers.T
    along, depth = scene.frame.to_side(side, x, y)
    return np.column_stack([along - radius, depth - radius, along + radius, depth + radius])[
        depth - radius < -offset
    ]
