"""The warning about features that got no label. It offers only changes that can help on this page."""

from __future__ import annotations

from collections import Counter

from ...solver import LeaderStyle, Reason, TextAngle
from ..parameters.settings import AROUND, MAP, MAP_THEN_MARGINS, MARGINS, SIDES, Settings
from ..reading.contents import Contents
from ..run.result import LabeledFrame
from ..text.cards import Composer
from ..text.typesetter import Block
from .gains import Gains
from .margins import Margins
from .places import fits_frame
from .translation import side_title, tr

_LEGIBLE_PT = 6.0
"""The smallest text that an atlas prints."""
_LOSSES = {reason.value: reason for reason in Reason}
_Option = tuple[object, str, float]
"""Whether a remedy applies, its words, and the labels that it may add."""


class Losses:
    """The features of a frame that should have had a label."""

    def __init__(self, drawing: LabeledFrame, settings: Settings, boxes_given: bool) -> None:
        lost = {row: _LOSSES[reason] for row, reason in enumerate(drawing.reasons) if reason in _LOSSES}
        self.reasons = set(lost.values())
        off_paper = {row for row in lost if lost[row] is Reason.COVERED and not _is_on_paper(drawing, row)}
        titles = _titles(settings)
        self.counts = Counter(tr("off the paper") if row in off_paper else titles[lost[row]] for row in lost)
        """By the reason's title."""
        self.remedies: dict[str, float] = {}
        """Each with the labels that it may add."""
        self.cause = ""
        if lost and boxes_given:
            nearer = tr("draw more boxes, or move them nearer to their points")
            self.remedies = {nearer if Reason.BLOCKED in self.reasons else tr("draw more boxes"): len(lost)}
        elif lost:
            shortage = _Shortage(drawing, settings, lost)
            self.cause, self.remedies = shortage.cause(), shortage.remedies()
        if off_paper:
            self.remedies[tr("move the map onto the paper")] = len(off_paper)
        if covered := self.counts[titles[Reason.COVERED]]:
            self.remedies[tr("move the items that lie on the map")] = covered


def dropped_warning(drawing: LabeledFrame, settings: Settings, boxes_given: bool) -> str:
    """Empty if every feature that should have a label has one."""
    losses = Losses(drawing, settings, boxes_given)
    if not losses.counts:
        return ""
    sentences = [
        tr("{count} of {total} features got no label ({reasons}).").format(
            count=sum(losses.counts.values()), total=len(drawing.reasons), reasons=counted(losses.counts)
        ),
        losses.cause,
    ]
    if losses.remedies:
        sentences.append(tr("To make room: {remedies}.").format(remedies="; ".join(losses.remedies)))
    is_crowded = losses.reasons & {Reason.NO_ROOM, Reason.BLOCKED}
    if drawing.placement.boxes and not settings.priority and is_crowded:
        sentences.append(tr("To choose which features stay, set a priority."))
    return " ".join(filter(None, sentences))


def counted(reasons: Counter[str]) -> str:
    """The reasons with their counts, the commonest first."""
    return ", ".join(f"{title}: {count}" for title, count in reasons.most_common())


def _titles(settings: Settings) -> dict[Reason, str]:
    return {
        Reason.NO_ROOM: tr("no room"),
        Reason.BLOCKED: tr("no clear way for a leader"),
        Reason.TOO_LARGE: {
            MARGINS: tr("too large for any margin"),
            MAP: tr("too large for the map"),
            MAP_THEN_MARGINS: tr("too large for the map and its margins"),
            AROUND: tr("too large for the map and its margins"),
        }[settings.placement],
        Reason.PINNED: tr("no place on the pinned side"),
        Reason.COVERED: tr("covered by a layout item"),
    }


def _is_on_paper(drawing: LabeledFrame, row: int) -> bool:
    paper, (x, y) = drawing.frame.page.paper, drawing.sites.points[row]
    return paper is None or (paper[0] <= x <= paper[2] and paper[1] <= y <= paper[3])


class _Shortage:
    """What the labels that found no place are short of. The shortest of them is the first that would fit."""

    def __init__(self, drawing: LabeledFrame, settings: Settings, lost: dict[int, Reason]) -> None:
        self._settings, self._page = settings, drawing.frame.page
        self._allowed = settings.sides if settings.in_margins else SIDES
        self._is_empty = not drawing.placement.boxes
        self._margins = Margins(self._page, settings)
        pins = {row: SIDES[drawing.sites.pins[row]] for row in lost if lost[row] is Reason.PINNED}
        self._pins = [side for side in SIDES if side in pins.values()]
        # No room of any kind helps a covered point, or one that is pinned to a side which is not allowed.
        short = {
            row: reason
            for row, reason in lost.items()
            if reason is not Reason.COVERED and pins.get(row) in (None, *self._allowed)
        }
        self._reasons = set(short.values())
        waiting = [each for each in drawing.candidates if each.row in short] or drawing.candidates
        text, self._size, self._contents = min(
            ((each.text, each.size, each.contents) for each in waiting),
            key=lambda each: (each[2].picture is not None, len(each[2].rows), len(each[0]) * each[1]),
            default=("0", settings.look.font_size, Contents()),
        )
        self._number = "0" * len(str(len(drawing.candidates)))
        self._text = self._number if settings.numbered else text
        self._sides = settings.sides
        if self._reasons == {Reason.PINNED}:
            self._sides = tuple(side for side in self._pins if side in settings.sides)
        self._deep_enough = self._holding(self._text, self._size, settings.text_angle)
        self._avoids = bool(drawing.frame.view.avoided)
        self._gains, self._lost = Gains(drawing, settings, short), Counter(lost.values())
        self._barred = sum(pin not in self._allowed for pin in pins.values())
        self._fits_frame = fits_frame(self._page, self._blocks(self._text, self._size))

    def cause(self) -> str:
        """Empty unless the margins hold no label at all."""
        if not (self._is_empty and self._reasons and self._settings.in_margins) or self._deep_enough:
            return ""
        depth = max(map(self._margins.depth, self._sides))
        if not depth:
            return tr("The map has no margin on the sides that its labels may use.")
        return tr("The margins that they may use have at most {depth:.1f} mm for text.").format(depth=depth)

    def remedies(self) -> dict[str, float]:
        """The changes that would let one of the labels in, each with the labels that it may add."""
        options = self._on_the_map() if self._reasons else []
        if self._reasons and self._settings.in_margins and self._settings.placement != AROUND:
            options += self._in_the_margins()
        barred = ", ".join(side_title(side) for side in self._pins if side not in self._allowed)
        options += [
            (barred, tr("allow the pinned sides ({sides})").format(sides=barred), self._barred),
            (self._pins, tr("pin fewer features"), self._lost[Reason.PINNED]),
        ]
        return {remedy: gain for applies, remedy, gain in options if applies}

    def _on_the_map(self) -> list[_Option]:
        settings, gains = self._settings, self._gains
        if not settings.on_map:
            helps = self._fits_frame and self._reasons != {Reason.PINNED}
            return [
                (helps, tr("place the names on the map, then in the margins [PLACEMENT]"), gains.of_map())
            ]
        is_ring, barred = settings.placement == AROUND, [side for side in SIDES if side not in settings.sides]
        return [
            (
                is_ring and settings.leader_style != LeaderStyle.STRAIGHT,
                tr("use straight leaders"),
                # They fill a ring more closely, like a print that is a tenth larger.
                gains.of_scaling(1.1),
            ),
            (is_ring and barred, tr("allow more sides [SIDES]"), gains.of_sides(barred)),
            (
                not settings.in_margins and self._deep_enough,
                tr("send the rest to the margins [PLACEMENT]"),
                gains.of_sides(self._deep_enough),
            ),
            (
                settings.max_leader is not None and self._fits_frame and not is_ring,
                tr("allow longer leaders [MAX_LEADER]"),
                gains.of_freeing(),
            ),
            (self._avoids and self._fits_frame, tr("keep off fewer layers [AVOID]"), gains.of_freeing()),
            (
                not (settings.numbered or settings.number_leftovers),
                tr("number the names that fit nowhere [NUMBER_LEFTOVERS]"),
                max(gains.of_numbers(), self._lost[Reason.TOO_LARGE]),
            ),
            (self._size > _LEGIBLE_PT, tr("use a smaller font"), gains.of_scaling(self._size / _LEGIBLE_PT)),
            (True, self._larger(), gains.of_scaling()),
        ]

    def _larger(self) -> str:
        on_layout = self._page.paper is not None
        return tr("make the map and its page larger") if on_layout else tr("print the frame larger")

    def _in_the_margins(self) -> list[_Option]:
        settings, margins, text, size = self._settings, self._margins, self._text, self._size
        too_large, on_layout = Reason.TOO_LARGE in self._reasons, self._page.paper is not None
        shallow = [side for side in self._sides if side not in self._deep_enough]
        others = [side for side in SIDES if side not in settings.sides and self._reasons != {Reason.PINNED}]
        others = margins.holding(self._blocks(text, size), settings.text_angle, others)
        bends_on_map = settings.leader_style in (LeaderStyle.ONE_BEND, LeaderStyle.DIAGONAL)
        # Within a limit on their depth, labels are wrapped unasked.
        can_wrap = not (on_layout or settings.max_depth or settings.numbered) and " " in text
        gains, oversized = self._gains, self._lost[Reason.TOO_LARGE]
        free, capped = (
            [side for side in shallow if margins.is_capped(side) == each] for each in (False, True)
        )
        in_numbers = self._holding(self._number, size, settings.text_angle)
        in_small_type = self._holding(text, _LEGIBLE_PT, settings.text_angle)
        return [
            (
                others,
                tr("allow more sides ({sides})").format(sides=", ".join(map(side_title, others))),
                gains.of_sides(others),
            ),
            (
                free,
                tr("widen the margins, with a smaller map, a larger page or fewer items beside the map"),
                gains.of_sides(free),
            ),
            (
                capped,
                tr("allow deeper margins [MAX_DEPTH]"),
                gains.of_sides(list(filter(margins.is_capped, self._sides))),
            ),
            (
                self._turning_helps(),
                tr("set the text at top and bottom to Automatic"),
                gains.of_sides([side for side in self._sides if side in ("top", "bottom")]),
            ),
            (
                (Reason.BLOCKED in self._reasons or self._page.outline) and bends_on_map,
                tr("use straight leaders"),
                self._lost[Reason.BLOCKED],
            ),
            (
                size > _LEGIBLE_PT and in_small_type,
                tr("use a smaller font"),
                gains.of_scaling(size / _LEGIBLE_PT),
            ),
            (self._deep_enough, self._larger(), gains.of_scaling()),
            (too_large and can_wrap, tr("wrap the text"), oversized),
            (
                (too_large or shallow)
                and not (settings.numbered or settings.on_map)
                and len(in_numbers) > (0 if too_large else len(self._deep_enough)),
                tr("use a numbered key"),
                max(oversized, gains.of_sides([side for side in in_numbers if side in shallow])),
            ),
        ]

    def _turning_helps(self) -> bool:
        """Upright text holds the most where it fits, and level text fits the shallowest margin."""
        angle, ends = self._settings.text_angle, {"top", "bottom"}
        upright, automatic = (
            ends.intersection(self._holding(self._text, self._size, each))
            for each in (TextAngle.UPRIGHT, TextAngle.AUTOMATIC)
        )
        is_roomier_upright = angle in (TextAngle.HORIZONTAL, TextAngle.SLANTED) and bool(upright)
        return not self._page.outline and (is_roomier_upright or not automatic.issubset(self._deep_enough))

    def _holding(self, text: str, size: float, angle: int) -> list[str]:
        return self._margins.holding(self._blocks(text, size), angle, self._sides)

    def _blocks(self, text: str, size: float) -> list[Block]:
        """Every setting of the shortest label's text with what it holds, or of a number."""
        contents = Contents() if text is self._number else self._contents
        return Composer(self._settings).cards(text, size, contents, 0.0)
