"""Accepting the caller's input as plain numbers, or refusing it with the item named."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ..arguments import items, number, shown
from ..errors import InputError, LimitError
from ..geometry.frame import SIDES, Array, Point, Rect
from ..model import (
    MAX_FRAME_MM,
    TOUCH_MM,
    Avoid,
    Earlier,
    Label,
    LeaderStyle,
    Options,
    Page,
    TextAngle,
    Where,
)
from .scene import Scene, set_scene

_SIDE_NAMES = ", ".join(SIDES)
_LENGTHS = ("clearance", "marker_radius", "spacing", "distance", "line_width", "offset")


def accept(labels: Any, page: Any, options: Any, markers: Any) -> Scene:
    """The scene of a call. Raises an :class:`InputError` for the first thing that is wrong."""
    page, options = accept_page(page), _options(options)
    given = _items(labels, "The labels", "label")
    checked = [_label(index, label, page, options) for index, label in enumerate(given)]
    if options.where == Where.AROUND or page.outline:
        options = replace(options, text_angle=TextAngle.HORIZONTAL)
    scene = set_scene(checked, page, options, _markers(markers, options))
    if page.outline and not scene.shape.area:
        raise InputError(
            "The outline encloses nothing of the frame; give it in the frame's millimetres.", "frame"
        )
    return scene


def accept_page(page: Any) -> Page:
    """A page of plain numbers that can take labels."""
    if not isinstance(page, Page):
        raise InputError(f"The page is {shown(page)}; give a Page.", "frame")
    width, height = number(page.width), number(page.height)
    size = f"The frame is {shown(page.width)} x {shown(page.height)} mm"
    if not (width > 0 and height > 0):
        raise InputError(f"{size}; give a width and a height above 0.", "frame")
    if max(width, height) > MAX_FRAME_MM:
        raise LimitError(f"{size}; no side may be longer than {MAX_FRAME_MM:g} mm.", "frame")
    sides = [page.sides] if isinstance(page.sides, str) else _items(page.sides, "The sides", "option")
    if not sides:
        raise InputError(f"No side may take labels; choose from {_SIDE_NAMES}.")
    if not isinstance(page.reserved, Mapping):
        raise InputError(f"The reserved bands are {shown(page.reserved)}; give a depth by side.", "frame")
    for side in (*sides, *page.reserved):
        if not (isinstance(side, str) and side in SIDES):
            raise InputError(f"There is no side {shown(side)}; choose from {_SIDE_NAMES}.")
    return Page(
        width,
        height,
        tuple(dict.fromkeys(sides)),
        None if page.paper is None else _rect(page.paper),
        [_rect(rect) for rect in _items(page.obstacles, "The obstacles", "frame")],
        {side: _depth(depth) for side, depth in page.reserved.items()},
        None if page.max_depth is None else _depth(page.max_depth),
        [
            _avoid(index, each)
            for index, each in enumerate(_items(page.avoid, "The things to avoid", "frame"))
        ],
        _area(page.subject, "subject"),
        _area(page.outline, "outline"),
    )


def accept_boxes(boxes: Any) -> Array:
    """Given boxes as rows of xmin, ymin, xmax, ymax."""
    rects = [_numbers(box, 4) for box in _items(boxes, "The boxes", "box")]
    for index, (x0, y0, x1, y1) in enumerate(rects):
        if not (-math.inf < x0 < x1 < math.inf and -math.inf < y0 < y1 < math.inf):
            raise InputError(f"Box {index} has no area; give xmin, ymin, xmax, ymax.", "box", (index,))
    return np.array(rects).reshape(-1, 4)


def accept_fixed(corners: Any) -> Earlier:
    """A box that is to stay at some corners."""
    fixed = _earlier(Earlier(corners, fixed=True))
    if fixed is None:
        raise InputError(
            f"The corners are {shown(corners)}; give a box's four corners, anticlockwise.", "box"
        )
    return fixed


def accept_array(values: Any, name: str, shape: tuple[int, ...]) -> Array:
    """Numbers other than NaN, in an array of a shape in which -1 stands for any length."""
    try:
        array = np.asarray(values, dtype=float)
        if array.ndim == len(shape) or not array.size:
            array = array.reshape([len(array) if length < 0 else length for length in shape])
            if not np.isnan(array).any():
                return array
    except (TypeError, ValueError, OverflowError) as error:
        raise _misshapen(name, shape) from error
    raise _misshapen(name, shape)


def _misshapen(name: str, shape: tuple[int, ...]) -> InputError:
    wanted = " x ".join("n" if length < 0 else str(length) for length in shape)
    return InputError(f"The {name} cannot be used; give {wanted} numbers, none of them NaN.")


def _listed(values: Any) -> list[Any]:
    """Empty for what is no sequence."""
    return list(items(values) or ())


def _numbers(values: Any, count: int) -> tuple[float, ...]:
    """NaN for what is not so many numbers, so that every comparison refuses it."""
    found = tuple(map(number, _listed(values)))
    return found if len(found) == count else (math.nan,) * count


def _items(values: Any, name: str, kind: str) -> list[Any]:
    found = items(values)
    if found is None:
        raise InputError(f"{name} are {shown(values)}; give a list.", kind)
    return list(found)


def _rect(rect: Any) -> Rect:
    x0, y0, x1, y1 = _numbers(rect, 4)
    if not (x0 <= x1 and y0 <= y1):
        raise InputError(f"{shown(rect)} is no rectangle; give xmin, ymin, xmax, ymax.", "frame")
    # An edge at infinity is as good as one that nothing can reach, and keeps the arithmetic finite.
    x0, y0, x1, y1 = (min(max(each, -100 * MAX_FRAME_MM), 100 * MAX_FRAME_MM) for each in (x0, y0, x1, y1))
    return x0, y0, x1, y1


def _depth(depth: Any) -> float:
    if not number(depth) >= 0:
        raise InputError(f"A margin's depth is {shown(depth)}; give a number of 0 or more.", "frame")
    return min(number(depth), 100 * MAX_FRAME_MM)


def _options(options: Any) -> Options:
    if not isinstance(options, Options):
        raise InputError(f"The options are {shown(options)}; give an Options.")
    values: dict[str, Any] = {name: number(getattr(options, name)) for name in _LENGTHS}
    for name, value in values.items():
        if not 0 <= value <= MAX_FRAME_MM:
            raise InputError(
                f"The {name} is {shown(getattr(options, name))}; give a number from 0 to {MAX_FRAME_MM:g}."
            )
    for name, choices in (("leader_style", LeaderStyle), ("text_angle", TextAngle), ("where", Where)):
        if number(getattr(options, name)) not in list(choices):
            raise InputError(f"The {name} is {shown(getattr(options, name))}; give a {choices.__name__}.")
        values[name] = choices(int(getattr(options, name)))
    if options.max_leader is not None and not number(options.max_leader) >= 0:
        raise InputError(
            f"The max_leader is {shown(options.max_leader)}; give a number of 0 or more, or None."
        )
    return Options(**values, max_leader=None if options.max_leader is None else number(options.max_leader))


def _label(index: int, label: Any, page: Page, options: Options) -> Label:
    def refusal(fault: str) -> InputError:
        return InputError(f"Label {index} {fault}.", "label", (index,))

    if not isinstance(label, Label):
        raise refusal(f"is {shown(label)}; give a Label")
    x, y = _numbers(label.site, 2)
    if not (-TOUCH_MM <= x <= page.width + TOUCH_MM and -TOUCH_MM <= y <= page.height + TOUCH_MM):
        raise refusal(f"has its site at {shown(label.site)}, which is not in the frame; leave it out")
    given = _listed(label.sizes)
    pairs = given if any(map(items, given)) else [given]
    sizes = [(width, height) for width, height in (_numbers(pair, 2) for pair in pairs)]
    if not all(0 < width < math.inf and 0 < height < math.inf for width, height in sizes):
        raise refusal("needs at least one size, with a width and a height above 0")
    priority = 0.0 if label.priority is None else number(label.priority)
    if math.isnan(priority):
        raise refusal(f"has {shown(label.priority)} for its priority; give a number other than NaN")
    if label.pin is not None and not (isinstance(label.pin, str) and label.pin in SIDES):
        raise refusal(f"is pinned to {shown(label.pin)}; choose from {_SIDE_NAMES}")
    radius = options.marker_radius if label.radius is None else number(label.radius)
    if not 0 <= radius < math.inf:
        raise refusal(f"has a radius of {shown(label.radius)}; give a number of 0 or more")
    outline, path = _lines(label.outline, 3), _lines([label.path], 2)
    if outline is None or path is None:
        raise refusal("has an outline or a path that is not made of finite x, y pairs")
    width, height = (1.0, 1.0) if label.stand_in is None else _numbers(label.stand_in, 2)
    if not (0 < width < math.inf and 0 < height < math.inf):
        raise refusal(f"has {shown(label.stand_in)} for its stand-in; give a width and a height above 0")
    earlier = label.earlier
    if earlier is not None and (earlier := _earlier(earlier)) is None:
        raise refusal(
            f"has {shown(label.earlier)} for its earlier place; give an Earlier with a box's four corners"
        )
    head = None if label.head is None else number(label.head)
    if head is not None and not 0 < head < math.inf:
        raise refusal(f"has {shown(label.head)} for its head; give a height above 0, or None")
    stand_in = None if label.stand_in is None else (width, height)
    return Label(
        (x, y), sizes, priority, label.pin, radius, outline, path[0] if path else (), stand_in, earlier, head
    )


def _earlier(earlier: Any) -> Earlier | None:
    """None unless it has the corners of a convex box, anticlockwise, or has none and is not fixed."""
    if not isinstance(earlier, Earlier):
        return None
    lines = _lines([earlier.corners, earlier.leader, [] if earlier.site is None else [earlier.site]], 0)
    if lines is None or number(earlier.fixed) not in (0, 1):
        return None
    corners, leader, site = lines
    if len(corners) != 4:
        return None if corners or earlier.fixed else Earlier()
    edges = np.diff([*corners, *corners[:2]], axis=0)
    turns = edges[:-1, 0] * edges[1:, 1] - edges[:-1, 1] * edges[1:, 0]
    return Earlier(corners, leader, bool(earlier.fixed), *site) if (turns > 0).all() else None


def _lines(lines: Any, least: int) -> list[list[Point]] | None:
    """Those of some polylines that have enough points. None if any is not made of finite points."""
    found: list[list[Point]] = []
    if items(lines) is None:
        return None
    for line in lines:
        try:
            points = np.asarray(line, dtype=float)
        except (TypeError, ValueError, OverflowError):
            return None
        if points.shape != (0,) and (points.shape[1:] != (2,) or not (np.abs(points) < 1e12).all()):
            return None
        if len(points) >= least:
            found.append([(x, y) for x, y in points.tolist()])
    return found


def _area(rings: Any, name: str) -> list[list[Point]]:
    found = _lines(rings, 3)
    if found is None or len(found) < len(_listed(rings)):
        raise InputError(f"The {name} is {shown(rings)}; give rings of three or more x, y pairs.", "frame")
    return found


def _avoid(index: int, avoid: Any) -> Avoid:
    lines = _lines(avoid.lines, 1) if isinstance(avoid, Avoid) else None
    if (
        lines is None
        or not 0 <= number(avoid.width) <= MAX_FRAME_MM
        or {number(avoid.filled), number(avoid.text)} - {0, 1}
    ):
        raise InputError(
            f"Thing {index} to avoid is {shown(avoid)}; give an Avoid of lines and a width.", "frame"
        )
    return Avoid(lines, number(avoid.width), bool(avoid.filled), bool(avoid.text))


def _markers(markers: Any, options: Options) -> Array:
    rows = []
    for index, marker in enumerate(_items(markers, "The markers", "option")):
        given = _listed(marker)
        x, y, radius = _numbers([*given, options.marker_radius] if len(given) == 2 else given, 3)
        if not (math.isfinite(x) and math.isfinite(y) and 0 <= radius < math.inf):
            raise InputError(
                f"Marker {index} is {shown(marker)}; give x, y and perhaps a radius of 0 or more."
            )
        rows.append((x, y, radius))
    return np.array(rows, dtype=float).reshape(-1, 3)
