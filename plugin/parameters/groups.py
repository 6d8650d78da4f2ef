"""Which parameters the dialog keeps in view, and the groups that hold the rest."""

from __future__ import annotations

from dataclasses import dataclass
from fnmatch import fnmatchcase

from ..messages.translation import tr
from .definitions import Parameter

IN_VIEW = (
    *("INPUT", "LABEL", "SLOTS", "LAYOUT", "MAP", "EXTENT", "FRAME_WIDTH"),
    *("PLACEMENT", "FONT", "FONT_SIZE"),
)


@dataclass(frozen=True)
class Group:
    """A titled box of the dialog."""

    title: str
    members: str
    """Names of parameters in the dialog's order, parted by spaces. A star stands for any ending."""

    def position(self, name: str) -> int | None:
        """None if the parameter is no member."""
        matches = (index for index, member in enumerate(self.members.split()) if fnmatchcase(name, member))
        return next(matches, None)


def grouped(parameters: list[Parameter]) -> dict[str, list[Parameter]]:
    """The parameters that are not in view, by their groups' titles. Each is in the first that lists it."""
    waiting = [each for each in parameters if each.name() not in IN_VIEW and not each.isDestination()]
    found = {}
    for group in _groups():
        members = [each for each in waiting if group.position(each.name()) is not None]
        found[group.title] = sorted(members, key=lambda each: group.position(each.name()) or 0)
        waiting = [each for each in waiting if each not in members]
    found[tr("Other")] = waiting
    found[tr("Outputs")] = [each for each in parameters if each.isDestination()]
    return {title: members for title, members in found.items() if members}


def _groups() -> list[Group]:
    return [
        Group(tr("Which features"), "PRIORITY DRAWN_ONLY"),
        Group(tr("Text"), "USE_LAYER_FONT BOLD ITALIC TEXT_COLOR* FONT_* HALO* WRAP_WIDTH"),
        Group(tr("Details, pictures and numbers"), "DETAIL* EMPHASIS* PICTURE* NUMBERED_KEY"),
        Group(tr("On the map"), "AVOID SUBJECT MAX_LEADER OFFSET NUMBER_LEFTOVERS"),
        Group(tr("In the margins"), "SIDES PIN_SIDE TEXT_ANGLE MAX_DEPTH DISTANCE AVOID_COORDINATES"),
        Group(tr("Leaders"), "LEADER_* PORTS LINE_* CASING CLEARANCE MARKER_RADIUS"),
        Group(tr("Boxes"), "OUTLINE PADDING SPACING"),
        Group(tr("Running again"), "SET_NAME PREVIOUS KEEP FEATURE_KEY"),
        Group(tr("Map and project"), "MAP_CRS FIT_OVERLAY SAVE_PROJECT"),
    ]
