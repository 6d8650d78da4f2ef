"""The user's choices, as plain values."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from qgis.PyQt.QtGui import QColor

if TYPE_CHECKING:
    from ...solver import Options, Page

SIDES = ("top", "right", "bottom", "left")
"""In the order of the parameter's options. The solver's copy cannot be imported while numpy is missing."""
MARGINS, MAP, MAP_THEN_MARGINS, AROUND = range(4)
"""The placements, as the solver numbers them."""
KEEP_POSITIONS, KEEP_EDITS, KEEP_NOTHING = range(3)
"""What a run takes over from the one before."""
AT_MARKER, DOT, ARROW = range(3)
"""How a leader ends at its feature."""
MM_PER_POINT = 25.4 / 72
CASING_MM = 0.2
"""On either side of a leader."""
HALO_MM = 0.2
"""Beyond the letters. It fits the default padding, so it costs no label."""
_LEAST_DOT_MM = 0.4
"""The radius of a dot that shows at the end of a fine line, yet is not taken for a place's marker."""


@dataclass(frozen=True)
class Typeface:
    """What a layer's text format can say of a font, and the parameters cannot."""

    style: str = ""
    """Such as "Condensed Light"."""
    weight: Any = None
    stretch: int = 0
    """In percent; 0 for the font's own."""
    capitals: Any = None
    """QGIS's value, whose class differs between versions."""
    letter_spacing: float = 0.0
    word_spacing: float = 0.0
    """Both in multiples of the text's size."""

    @property
    def capitals_code(self) -> int:
        """0 for text as it is typed."""
        return int(getattr(self.capitals, "value", self.capitals) or 0)


@dataclass(frozen=True)
class Look:
    """How text, leaders and boxes are drawn."""

    font_family: str
    font_size: float
    """In points."""
    bold: bool
    italic: bool
    text_color: QColor
    line_color: QColor
    line_width: float
    """In millimetres."""
    casing: bool
    outlined: bool
    line_height: float | None = None
    """In multiples of the font's height, as QGIS counts it. None for the plugin's own tight setting."""
    typeface: Typeface = Typeface()
    halo: float = 0.0
    """In millimetres, how far the text's buffer or background reaches beyond it."""
    halo_color: QColor | None = None
    """None for the one that sets the text colour off."""


@dataclass(frozen=True)
class Rich:
    """What labels hold besides their names, and how their leaders are marked. Empty expressions are none."""

    detail: str
    detail_size: float | None
    """In points. None, like the colour's, for one that follows from each name's."""
    detail_color: QColor | None
    emphasis: str
    emphasis_color: QColor
    picture: str
    picture_width: float
    folder: str
    """The project's, where relative paths start."""
    line_color_expression: str
    symbol_colors: bool
    leader_end: int


@dataclass(frozen=True)
class Settings:
    """All that the algorithms share. Lengths are millimetres, and an empty expression is none."""

    label: str
    priority: str
    pin_side: str
    size_expression: str
    color_expression: str
    sides: tuple[str, ...]
    leader_style: int
    text_angle: int
    wrap_width: float
    max_depth: float
    numbered: bool
    clearance: float
    marker_radius: float
    padding: float
    spacing: float
    distance: float
    look: Look
    rich: Rich
    placement: int
    max_leader: float | None
    offset: float
    number_leftovers: bool
    halo_given: bool
    """False where the look's halo only follows from the placement."""
    kept_line_width: float | None = None
    """Of leaders that keep the user's style, in which they print."""
    keep: int = KEEP_POSITIONS
    feature_key: str = ""

    @property
    def on_map(self) -> bool:
        """Whether labels may stand inside the frame."""
        return self.placement != MARGINS

    @property
    def in_margins(self) -> bool:
        """Whether labels may stand outside it."""
        return self.placement != MAP

    @property
    def has_stand_ins(self) -> bool:
        """Whether a name that fits nowhere may become a number."""
        return self.number_leftovers and self.on_map and not self.numbered

    @property
    def text_gap(self) -> float:
        """From the text to its box. On the map, where room is dear, the halo lies in the padding."""
        return max(self.padding, self.look.halo) if self.on_map else self.padding + self.look.halo

    @property
    def line_width(self) -> float:
        """Of the leaders, as they will print."""
        return self.look.line_width if self.kept_line_width is None else self.kept_line_width

    @property
    def dot_radius(self) -> float:
        """Of the dot in which a leader ends where it has no marker to end at."""
        return max(_LEAST_DOT_MM, 1.5 * self.line_width)

    def page(self, width: float, height: float, **more: Any) -> Page:
        """The solver's page for a frame of this size."""
        from ...solver import Page

        return Page(width, height, **{"sides": self.sides, "max_depth": self.max_depth or None, **more})

    def options(self) -> Options:
        """The solver's options."""
        from ...solver import LeaderStyle, Options, TextAngle, Where

        return Options(
            leader_style=LeaderStyle(self.leader_style),
            text_angle=TextAngle(self.text_angle),
            clearance=self.clearance,
            marker_radius=self.marker_radius,
            spacing=self.spacing,
            distance=self.distance,
            line_width=self.line_width,
            where=Where(self.placement),
            offset=self.offset,
            max_leader=self.max_leader,
        )
