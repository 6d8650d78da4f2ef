"""Refusing input that label placement cannot use, with the item named."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ..errors import InputError, LimitError
from ..frame import SIDES
from .model import MAX_FRAME_MM, TOUCH_MM, Label, LeaderStyle, Options, Page, TextAngle

_SIDE_NAMES = ", ".join(SIDES)


def validate(labels: Sequence[Label], page: Page, options: Options) -> None:
    """Raise an :class:`InputError` for the first thing that is wrong."""
    validate_page(page)
    for name in ("clearance", "marker_radius", "spacing", "distance"):
        if not 0 <= getattr(options, name) < math.inf:
            raise InputError(f"The {name} is {getattr(options, name)}; give a number of 0 or more.")
    for name, choices in (("leader_style", LeaderStyle), ("text_angle", TextAngle)):
        if getattr(options, name) not in list(choices):
            raise InputError(f"The {name} is {getattr(options, name)!r}; give a {choices.__name__}.")
    for index, label in enumerate(labels):
        fault = _label_fault(label, page)
        if fault:
            raise InputError(f"Label {index} {fault}.", "label", (index,))


def validate_page(page: Page) -> None:
    """Raise an :class:`InputError` unless the page can take labels."""
    size = f"The frame is {page.width:g} x {page.height:g} mm"
    if not (page.width > 0 and page.height > 0):
        raise InputError(f"{size}; give a width and a height above 0.", "frame")
    if max(page.width, page.height) > MAX_FRAME_MM:
        raise LimitError(f"{size}; no side may be longer than {MAX_FRAME_MM:g} mm.", "frame")
    if not page.sides:
        raise InputError(f"No side may take labels; choose from {_SIDE_NAMES}.")
    for side in (*page.sides, *page.reserved):
        if side not in SIDES:
            raise InputError(f"There is no side {side!r}; choose from {_SIDE_NAMES}.")
    for rect in (*page.obstacles, *([page.paper] if page.paper else [])):
        if not (len(rect) == 4 and rect[0] <= rect[2] and rect[1] <= rect[3]):
            raise InputError(f"{tuple(rect)} is no rectangle; give xmin, ymin, xmax, ymax.", "frame")
    for depth in (*page.reserved.values(), page.max_depth or 0.0):
        if not depth >= 0:
            raise InputError(f"A margin's depth is {depth}; give a number of 0 or more.", "frame")


def _label_fault(label: Label, page: Page) -> str | None:
    x, y = label.site
    if not (-TOUCH_MM <= x <= page.width + TOUCH_MM and -TOUCH_MM <= y <= page.height + TOUCH_MM):
        return f"has its site at ({x:g}, {y:g}), which is not in the frame; leave it out"
    if not len(label.sizes) or not all(0 < w < math.inf and 0 < h < math.inf for w, h in label.sizes):
        return "needs at least one size, with a width and a height above 0"
    if math.isnan(label.priority):
        return "has NaN for its priority; give a number"
    if label.pin is not None and label.pin not in SIDES:
        return f"is pinned to {label.pin!r}; choose from {_SIDE_NAMES}"
    return None
