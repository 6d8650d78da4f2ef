"""What goes into and comes out of label placement. All lengths are paper millimetres.

The origin is the frame's bottom left corner, and y points up.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, IntEnum

from .geometry.frame import SIDES, Point, Rect

MAX_LABELS = 5000
"""The most labels that one frame may get."""
MAX_FRAME_MM = 20_000.0
"""The longest side that a frame may have."""
SPOT_MM = 0.5
"""Sites this near to each other print as one dot, and share a leader."""
LEADER_GAP_MM = 0.3
"""Two fine lines that are nearer than this print as one."""
TOUCH_MM = 1e-4
"""Things nearer than this count as touching, and coordinates as lined up."""


class LeaderStyle(IntEnum):
    """The shape of the leaders."""

    ONE_BEND = 0
    STRAIGHT = 1
    TWO_BENDS = 2
    DIAGONAL = 3


class TextAngle(IntEnum):
    """How the text of top and bottom labels runs. Left and right labels are always horizontal."""

    AUTOMATIC = 0
    HORIZONTAL = 1
    SLANTED = 2
    UPRIGHT = 3


class Where(IntEnum):
    """Where labels may stand."""

    MARGINS = 0
    MAP = 1
    """Beside their sites, inside their areas, or on short leaders."""
    MAP_THEN_MARGINS = 2
    AROUND = 3
    """In a band just outside the page's subject, and in the margins only where the frame cuts that band."""


class Place(Enum):
    """Where a box came to stand."""

    MARGIN = "margin"
    BESIDE = "beside"
    INSIDE = "inside"
    CALLOUT = "callout"
    RING = "ring"


class Reason(Enum):
    """Why a label got no box."""

    NO_ROOM = "no room"
    """The margins are full, or the map is around the site."""
    BLOCKED = "blocked"
    """There is room left, but no leader was found that reaches it without a crossing."""
    TOO_LARGE = "too large"
    """The box would fit no allowed margin even if it were alone."""
    PINNED = "pinned"
    """The label is pinned to a side where it could not be placed."""
    COVERED = "covered"
    """The site lies under an obstacle."""


@dataclass(frozen=True)
class Earlier:
    """Where a label stood before, in today's coordinates. With no corners, it had no box."""

    corners: Sequence[Point] = ()
    """As in :class:`Box`. A box on the map has travelled with its site; one in a margin has not."""
    leader: Sequence[Point] = ()
    """As it was drawn, and moved as the box was."""
    fixed: bool = False
    """Whether the box stays exactly there, whatever it lies on. Otherwise it stays if it can."""
    site: Point | None = None
    """Where its site lay on the paper. If the sites have not moved, the page is mended and not drawn anew."""


@dataclass(frozen=True)
class Label:
    """A site, and the box that its text needs."""

    site: Point
    sizes: Sequence[tuple[float, float]]
    """Width and height of the box, padding included. Further entries are the same text set more
    narrowly; each side takes the first that fits its margin, and the map any that saves a leader."""
    priority: float = 0.0
    """Higher is kept first. Minus infinity is allowed."""
    pin: str | None = None
    """The only side that this label may go to."""
    radius: float | None = None
    """Of the site's marker, as printed. None takes the options' ``marker_radius``."""
    outline: Sequence[Sequence[Point]] = ()
    """For an area, its rings, with the site inside. On the map, a name that fits stands there."""
    path: Sequence[Point] = ()
    """For a line, its course. The site lies on it. On the map, the name stands beside it."""
    stand_in: tuple[float, float] | None = None
    """The size of a number that may stand on the map for a name that fits nowhere."""
    earlier: Earlier | None = None
    """None for a label that is new."""
    head: float | None = None
    """For a box with more under the name, the height of the name's part, which the leader then meets."""


@dataclass(frozen=True)
class Avoid:
    """Something drawn on the map, which boxes keep off and leaders may cross."""

    lines: Sequence[Sequence[Point]]
    """Polylines, or the rings of an area. One of a single point is a dot."""
    width: float = 0.0
    """Of the lines, as printed."""
    filled: bool = False
    """Whether the rings enclose an area."""
    text: bool = False
    """Whether it is the box of other text, which leaders too keep off where they can."""


@dataclass(frozen=True)
class Page:
    """The frame, and the room around it."""

    width: float
    height: float
    sides: Sequence[str] = SIDES
    paper: Rect | None = None
    """Boxes stay inside this rectangle."""
    obstacles: Sequence[Rect] = ()
    """Boxes and leaders keep off these, in the margins and on the map."""
    reserved: Mapping[str, float] = field(default_factory=dict)
    """By side, a band along the frame that leaders cross and boxes stand beyond."""
    max_depth: float | None = None
    """No box reaches farther from the frame than this."""
    avoid: Sequence[Avoid] = ()
    subject: Sequence[Sequence[Point]] = ()
    """The outer rings of the areas that ``Where.AROUND`` rings. With none, the labels' own outline."""
    outline: Sequence[Sequence[Point]] = ()
    """The outer rings of a frame that shows only a part of its rectangle. The margin follows them."""


@dataclass(frozen=True)
class Options:
    """How the labels should be drawn."""

    leader_style: LeaderStyle = LeaderStyle.ONE_BEND
    text_angle: TextAngle = TextAngle.AUTOMATIC
    clearance: float = 0.5
    """The gap to keep between a leader and other leaders or markers, where it can be had."""
    marker_radius: float = 0.0
    spacing: float = 0.2
    """The least gap between neighbouring boxes."""
    distance: float = 1.5
    """The gap between the frame, or its reserved band, and the boxes."""
    line_width: float = 0.0
    """Of the leaders, as printed. They keep twice this apart, and at least 0.3 mm."""
    where: Where = Where.MARGINS
    offset: float = 0.3
    """The gap between a marker and the box beside it."""
    max_leader: float | None = None
    """No leader on the map is longer than this. At 0 there are none."""

    @property
    def leader_gap(self) -> float:
        """No two leaders come nearer than this, middle to middle."""
        return max(LEADER_GAP_MM, 2 * self.line_width)

    @property
    def passing_gap(self) -> float:
        """From a leader's middle to a box or a labeled marker that it passes, so that paper shows between."""
        return self.line_width / 2 + 0.05


DEFAULTS = Options()


@dataclass(frozen=True)
class Box:
    """Where a label stands, and how its text is set."""

    label: int
    side: str
    """Of the frame; on the map, the direction from the site to the box."""
    corners: tuple[Point, ...]
    """Anticlockwise from the text's bottom left."""
    angle: float
    """Of the text, in degrees anticlockwise: 0, 45 or 90."""
    align: str
    """"left", "center" or "right", as the text reads: the end that is nearest the map."""
    size: int
    """Which of the label's ``sizes`` the box has."""
    shared: bool
    """Whether other boxes stand with it at the end of one leader."""
    slot: int | None = None
    """Which of the given boxes this is, where the caller gave them."""
    head: int | None = None
    """The label whose leader serves this box: its own, unless the leader is shared."""
    place: Place = Place.MARGIN
    stand_in: bool = False
    """Whether the box has the label's ``stand_in`` size, for a number."""


@dataclass(frozen=True)
class Route:
    """A leader, from the site of a spot's first label to that label's box."""

    label: int
    side: str
    points: tuple[Point, ...]


@dataclass(frozen=True)
class CloseCall:
    """A leader that comes nearer than the clearance to another leader, or to a marker."""

    label: int
    """Whose leader it is."""
    other: int | None
    """The label of the other leader or of the marker. None for one of the further ``markers``."""
    kind: str
    """"leader" or "marker": what it comes near to."""
    at: Point
    """The place on the leader that is nearest."""
    gap: float
    """To the other leader's middle, or to the marker's edge; negative within the marker."""


@dataclass(frozen=True)
class Placement:
    """A finished drawing. Every label is in exactly one of ``boxes`` and ``dropped``."""

    boxes: tuple[Box, ...]
    """In reading order: clockwise around the frame from its top left corner, and then those within it."""
    leaders: tuple[Route, ...]
    dropped: Mapping[int, Reason]
    margins: Mapping[str, float]
    """How far boxes reach beyond each side of the frame."""
    room: Mapping[str, float]
    """How much of each allowed side's length could take labels."""
    text_angle: TextAngle
    """The angle used; never automatic."""
    close_calls: int
    """Pairs of leaders, and of a leader and another marker, that are nearer than the clearance."""
    length: float
    """Of all leaders, measured to the frame."""
    length_bound: float
    """No drawing of the same sites has shorter leaders."""
    count_bound: int
    """No drawing in the same margins has more boxes."""
    close_call_places: tuple[CloseCall, ...] = ()
    """Where each of the ``close_calls`` is."""
    fell_back: bool = False
    """Whether a first guess failed, so that the search started from a simpler one."""
    strained: tuple[int, ...] = ()
    """The labels whose fixed boxes, or the best leaders to them, break the guarantee."""
    on_markers: tuple[int, ...] = ()
    """The given boxes within the frame that stay empty because they would cover a marker."""
