"""The fine rule that joins the boxes of one leader, along the edges that face the map."""

from __future__ import annotations

import math

from ...solver.frame import SIDES, Frame, Point
from ...solver.placement.model import SPOT_MM, TOUCH_MM, Box
from ..outcome import Drawing

_TRIM_MM = 0.4
"""Left off either end, so that the rules of neighbouring spots stay apart."""


def rules(drawing: Drawing) -> dict[int, list[Point]]:
    """By label, a box's share of its rule: its own edge, and on to the next box."""
    frame = Frame(drawing.frame.page.width, drawing.frame.page.height)
    shares = {}
    for boxes in _groups(drawing):
        side = SIDES.index(boxes[0].side)
        edges = sorted((*_facing_edge(frame, side, box), box.label) for box in boxes)
        for index, (start, end, depth, label) in enumerate(edges):
            trim = min(_TRIM_MM, (end - start) / 4)
            path = [(start if index else start + trim, depth)]
            if index + 1 < len(edges):
                next_start, _, next_depth, _ = edges[index + 1]
                path += [(end, depth), (next_start, next_depth)]
            else:
                path.append((end - trim, depth))
            shares[label] = [frame.from_side(side, *point) for point in path]
    return shares


def _groups(drawing: Drawing) -> list[list[Box]]:
    """The boxes of each shared leader. A feature joins the most important spot within its reach."""
    shared = {box.label: box for box in drawing.placement.boxes if box.shared}
    rows = {label: drawing.candidates[label].row for label in shared}
    sites = {label: drawing.sites.points[row].tolist() for label, row in rows.items()}
    heads = [route.label for route in drawing.placement.leaders if route.label in shared]
    heads.sort(key=lambda label: (-drawing.sites.priorities[rows[label]], label))
    groups = {head: [shared.pop(head)] for head in heads}
    for label, box in shared.items():
        near = (head for head in heads if math.dist(sites[head], sites[label]) <= SPOT_MM + TOUCH_MM)
        head = next((head for head in near if groups[head][0].side == box.side), label)
        groups.setdefault(head, []).append(box)
    return list(groups.values())


def _facing_edge(frame: Frame, side: int, box: Box) -> tuple[float, float, float]:
    """First and last position along the side, and depth. A slanted box's is level with its tip."""
    corners = sorted((frame.to_side(side, *corner) for corner in box.corners), key=lambda corner: -corner[1])
    (one, depth), (other, _) = corners[:2]
    return min(one, other), max(one, other), depth
