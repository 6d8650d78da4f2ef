"""The fine rule that joins the boxes of one leader, along the edges that face it."""

from __future__ import annotations

from ...solver import SIDES, Box, Frame, Place, Point
from ..run.result import LabeledFrame

_TRIM_MM = 0.4
"""Left off either end, so that the rules of neighbouring spots stay apart."""
_HOOK_MM = 0.8
"""In a row of level text, a rule's ends turn toward its names. Else it would underline the next row."""


def rules(drawing: LabeledFrame) -> dict[int, list[Point]]:
    """By label, a box's share of its rule: its own edge, and on to the next box."""
    frame = Frame(drawing.frame.page.width, drawing.frame.page.height)
    shares = {}
    for boxes in _groups(drawing):
        side = _side(boxes[0], bool(drawing.frame.page.outline))
        if side is None:
            continue
        is_row = SIDES[side] in ("top", "bottom") and not boxes[0].angle
        edges = sorted((*_facing_edge(frame, side, box), box.label) for box in boxes)
        for index, (start, end, depth, label) in enumerate(edges):
            trim = min(_TRIM_MM, (end - start) / 4)
            path = [(start if index else start + trim, depth)]
            if index + 1 < len(edges):
                next_start, _, next_depth, _ = edges[index + 1]
                path += [(end, depth), (next_start, next_depth)]
            else:
                path.append((end - trim, depth))
            if is_row and not index:
                path.insert(0, (path[0][0], depth - _HOOK_MM))
            if is_row and index + 1 == len(edges):
                path.append((path[-1][0], depth - _HOOK_MM))
            shares[label] = [frame.from_side(side, *point) for point in path]
    return shares


def _side(box: Box, is_shaped: bool) -> int | None:
    """The way that a group lies from its leader. Off a straight margin, only if that meets it sideways."""
    if box.place is Place.MARGIN and not is_shaped:
        return SIDES.index(box.side)
    if box.place not in (Place.BESIDE, Place.INSIDE) and box.align != "center":
        return SIDES.index("right" if box.align == "left" else "left")
    return None


def _groups(drawing: LabeledFrame) -> list[list[Box]]:
    """The boxes of each spot that has several."""
    groups: dict[int | None, list[Box]] = {}
    for box in drawing.placement.boxes:
        if box.shared:
            groups.setdefault(box.head, []).append(box)
    return list(groups.values())


def _facing_edge(frame: Frame, side: int, box: Box) -> tuple[float, float, float]:
    """First and last position along the side, and depth. A slanted box's is level with its tip."""
    corners = sorted((frame.to_side(side, *corner) for corner in box.corners), key=lambda corner: -corner[1])
    (one, depth), (other, _) = corners[:2]
    return min(one, other), max(one, other), depth
