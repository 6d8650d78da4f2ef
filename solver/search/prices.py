"""The one price list. A price is in millimetres of leader: what a cartographer would add to avoid a flaw.

Labels have no price. One more label, or a more important one, beats any sum of these.
"""

from __future__ import annotations

import numpy as np

from ..geometry.frame import Array
from ..model import Options

BEND = 32.0
"""A straight leader is followed at a glance, so it is worth going to a side that is somewhat farther."""
LONG_DETOUR = 30.0
"""At this length, a run along the side counts double: the eye looks for a name straight across."""
STUBBY = 12.0
"""For a first leg that hardly shows beyond its marker."""
SHOWING_MM = 1.0
"""A leg shows as one once so much of it is clear of the marker."""
SLOPE = 6.0
"""For each step by which a diagonal leader's first leg is flatter than 45 degrees."""
TRACK = 0.5
"""For each track between a two-bend leader's own and the one that the start gave it."""
OFF_MIDDLE = 18.0
"""For each millimetre by which a leader misses the middle of its box."""
ROW = 1.5
"""For each row farther out, beside the longer leader: names in one line are easier to scan."""
DEEP_ROW = 3.0
"""For each millimetre that a label with a detail stands behind the first row. Its leader passes much text."""
FLAG = 6.0
"""A name that hangs from its leader is a little harder to match with it than one centred on it."""
UNDER_DETAIL = 150.0
"""For a leader that ends under a label's detail and not at its name: worse than a bend and a long way."""
WRAPPED = 30.0
"""A name in several lines, on a side where it would not fit in one, when another side takes it whole."""
MOVED = 200.0
"""For leaving the given box that the exact solver chose. No gain in looks is worth that."""
OVERFLOW = 150.0
"""For a given box on the map that its text does not fit, so that the text would lie on the map."""
AT_CORNER = 14.0
"""For a port that slides to the very end of a given box's edge: worth it only to save a bend."""
END_ON = 10.0
"""For meeting a given box on the map from above or below: a name is read from its ends."""

POSITION = 0.8
"""For each step by which readers like a position beside a marker less."""
BESIDE_DETAIL = 8.0
"""For a marker at the foot of a label's detail, and less the nearer it is to the name."""
WRAPPED_ON_MAP = 11.0
"""For each narrower setting: more than the worst position, and less than a leader."""
CALLOUT = 24.0
"""For any leader on the map, beside its length."""
ASKEW = 6.0
"""For a callout that is neither along an axis nor, at half this, diagonal."""
ELBOW = 7.0
"""For a callout that bends to run level into its name."""
LOOSE_FROM_COAST = 14.0
"""For an area's callout that stands in no column: atlases line up the names of small areas offshore."""
IN_COLUMN, IN_COLUMN_OFFSHORE = -5.0, -12.0
"""For each callout directly above or below another, and flush with it. Areas have more room for it."""
OFF_SITE = 0.3
"""For each millimetre from the middle of an area or a line."""
SQUEEZED = 2.0
"""For each third of the air between a name and its area's border that is missing."""
OFF_THE_MAP = 90.0
"""For the margin, when the map is allowed: as much as a long callout."""
STAND_IN = 300.0
"""For a number in place of a name, and twice this for the most important: worse than any leader."""
OUTER_ROW = 5.0
"""For each row farther out in a ring, beside the longer leader: the band should read as one curve."""
ADRIFT = 3.0
"""For an earlier place near a ring, where no lane would put the box today."""
SHIFTED = 300.0
"""For a box that leaves its earlier place: more than any gain in looks."""
REROUTED = 250.0
"""For another leader to a box that stays: more than the close call that the earlier one may have had."""
OTHER_SIDE = 600.0
"""Beside SHIFTED, for a box that goes to another margin, or between a margin and the map."""
GRAZING = 40.0
"""For a leader that runs along a fixed box's edge rather than into it; less, the squarer it is."""
HOOKED = 320.0
"""For a leader that hooks into the flank of a fixed box in a margin: worse than moving a neighbour."""
MERGING = 1e4
"""For a fixed box's leader that breaks the guarantee. Any clean one is better."""

CLOSE_CALL = 55.0
"""Nearly two bends. It rises to three times this as the gap closes."""
_TIGHT, _COMFORT_MM = 4.0, 0.7
"""Keeping the clearance by less than this costs a little, so that equal choices spread out."""
_BRUSHING, _BESIDE_BOX_MM = 14.0, 1.4
"""A leader that passes this near a name could be taken for that name's own."""
_RUN_ON = 45.0
"""Two names on one baseline with no more than a word's space between them read as one."""
_WORD_GAP = 0.6
"""As a share of the line's height: about twice the space between words."""

Scale = tuple[Array, Array]
"""Gaps in rising order, and their prices. Those between are interpolated, and the last is free."""


def near_ink(options: Options) -> Scale:
    """For a leader near another, or near a marker's edge. Through the marker is worst."""
    clearance = max(options.clearance, 0.01)
    gaps = [-0.01, 0.0, clearance - 2e-6, clearance - 1e-6, clearance + _COMFORT_MM]
    return np.array(gaps), np.array([3 * CLOSE_CALL, 2 * CLOSE_CALL, CLOSE_CALL, _TIGHT, 0.0])


def near_box() -> Scale:
    """For a leader near the box of another."""
    return np.array([0.0, _BESIDE_BOX_MM]), np.array([_BRUSHING, 0.0])


def near_name(line_height: float) -> Scale:
    """For two level boxes side by side."""
    gap = _WORD_GAP * line_height
    return np.array([0.0, gap - 2e-6, gap - 1e-6, 2 * gap]), np.array([_RUN_ON, _RUN_ON / 2, _TIGHT, 0.0])


def near_marker() -> Scale:
    """For a box on the map near the edge of another's marker, which a reader might give that name."""
    return np.array([0.0, 0.8, 2.0]), np.array([14.0, 7.0, 0.0])


def on_text() -> float:
    """For a leader across text that is not ours."""
    return 3 * CLOSE_CALL


def on_feature(share: Array) -> Array:
    """For a box outside its area of which a share lies on labeled areas or lines: it seems to name them."""
    return 130.0 * np.sqrt(share)


def of_callout(length: Array) -> Array:
    """Ink on the map hides more than in a margin, and the eye loses a long leader among the names."""
    return CALLOUT + 1.2 * length + length**2 / 80


def word_gap(line_height: float) -> float:
    """The gap at which two level names stop reading as one."""
    return _WORD_GAP * line_height


def of_slant(detour: Array) -> Array:
    """For a straight leader that is not square to its side. One that almost is looks like a slip."""
    return np.where(detour > 0, BEND / 4 + detour**2 / LONG_DETOUR / 2, 0.0)


def of_facing(cosine: Array, sideways: bool) -> Array:
    """For a name in a ring that does not point outward. One above or below hides more of the band."""
    return 24.0 * (1 - cosine) ** 2 if sideways else 4.0 + 60.0 * (1 - cosine)


def of_grazing(cosine: Array) -> Array:
    """For a leader that turns at an outline and then runs along it, so that the two lines seem one."""
    return 2 * GRAZING * np.clip(0.6 - cosine, 0.0, 0.6)


def of_fan(cosine: Array, astray: Array) -> Array:
    """For a straight leader that does not leave its ring squarely, or ends far from its even place."""
    return 60.0 * (1 - cosine) + 1.5 * astray


def of_corner(distance: Array) -> Array:
    """For a leader that meets a given box within a millimetre of a corner, where it points at no text."""
    return 2.0 * np.clip(1.0 - distance, 0.0, None)


def of_detour(detour: Array, radius: Array) -> Array:
    """For a leader that bends to reach a port at some distance along the side, beside its length."""
    stubby = np.minimum(np.maximum(radius + SHOWING_MM - detour, 0.0), SHOWING_MM) / SHOWING_MM
    return np.where(detour > 0, BEND + STUBBY * stubby + detour**2 / LONG_DETOUR, 0.0)
