"""From a board to the boxes and leaders that are printed."""

from __future__ import annotations

import math

import numpy as np

from ..frame import BOTTOM, LEFT, RIGHT, SIDES, TOP, Array, Frame, Point, axis
from .board import Board
from .model import Box, LeaderStyle, Page, Route
from .rails import Rail
from .tracks import strip_width, track_distances, track_levels


def draw(board: Board, sizes: Array, page: Page) -> tuple[list[Box], list[Route]]:
    """Boxes and leaders, clockwise from the top left corner."""
    boxes: list[Box] = []
    routes: list[Route] = []
    for side in range(4):
        rails = [
            index for index, rail in enumerate(board.rails) if rail.side == side and len(board.on(index))
        ]
        levels = {index: _levels(board, index) for index in rails}
        reserved = page.reserved.get(SIDES[side], 0.0)
        offset = _offset(board, levels, reserved)
        tracks = max((int(level.max()) for level in levels.values()), default=0)
        side_boxes, side_routes = [], []
        for index in rails:
            distances = track_distances(levels[index], tracks, offset - reserved, board.options.clearance)
            for spot, distance in zip(board.on(index).tolist(), distances.tolist()):
                side_boxes += _boxes(board, spot, sizes, offset)
                side_routes.append(_route(board, spot, offset, reserved + distance))
        step = 1 if side in (TOP, LEFT) else -1
        boxes += side_boxes[::step]
        routes += side_routes[::step]
    return boxes, routes


def alignment(side: int, angle: float) -> str:
    """The end of a text that is nearest the map."""
    if not axis(side) and angle == 0:
        return "center"
    return "left" if side in (TOP, RIGHT) else "right"


def corners(origin: Point, width: float, height: float, angle: float) -> tuple[Point, ...]:
    """Of a text's box, anticlockwise from the text's bottom left at ``origin``."""
    cos, sin = {0.0: (1.0, 0.0), 45.0: (math.sqrt(0.5),) * 2, 90.0: (0.0, 1.0)}[angle]
    steps = (0.0, 0.0), (width, 0.0), (width, height), (0.0, height)
    return tuple(
        (float(origin[0] + u * cos - v * sin), float(origin[1] + u * sin + v * cos)) for u, v in steps
    )


def _levels(board: Board, rail: int) -> Array:
    spots = board.on(rail)
    if board.options.leader_style != LeaderStyle.TWO_BENDS:
        return np.zeros(len(spots), dtype=int)
    along = board.spots.along[board.rails[rail].side, spots]
    return track_levels(along, board.port[spots], board.options.clearance)


def _offset(board: Board, levels: dict[int, Array], reserved: float) -> float:
    """How far out a side's boxes stand: farther than planned if its tracks need it and there is room."""
    planned, wanted, spare = 0.0, 0.0, math.inf
    for index, level in levels.items():
        rail = board.rails[index]
        labels = [
            label for spot in board.on(index) for label in board.spots.members[spot][: board.count[spot]]
        ]
        planned, spare = rail.offset, min(spare, rail.room - rail.depth[labels].max())
        if level.any():
            wanted = max(wanted, reserved + strip_width(level.max(), board.options.clearance))
    return float(planned + max(min(wanted - planned, spare), 0.0))


def _boxes(board: Board, spot: int, sizes: Array, offset: float) -> list[Box]:
    rail = board.rails[board.rail[spot]]
    labels = board.spots.members[spot][: board.count[spot]]
    start, boxes = board.start[spot], []
    for label in labels[::-1] if axis(rail.side) else labels:
        choice = int(rail.choice[label])
        width, height = sizes[label, choice]
        end = start + rail.pitch[label] - rail.spacing
        shape = corners(
            _origin(board.spots.frame, rail, start, end, offset, width, height), width, height, rail.angle
        )
        align = alignment(rail.side, rail.angle)
        boxes.append(
            Box(label, SIDES[rail.side], shape, rail.angle, align, choice, len(labels) > 1, head=labels[0])
        )
        start += rail.pitch[label]
    return boxes


def _origin(
    frame: Frame, rail: Rail, start: float, end: float, offset: float, width: float, height: float
) -> Point:
    """The bottom left corner of the text of a box that takes the rail from ``start`` to ``end``."""
    along = end if rail.angle else start
    if rail.angle == 45 and rail.side == BOTTOM:
        across = corners((0.0, 0.0), width, height, rail.angle)[2]
        return start - across[0], -offset - across[1]
    if rail.side in (BOTTOM, LEFT):
        offset += width if rail.angle or rail.side == LEFT else height
    x, y = frame.from_side(rail.side, along, -offset)
    return x, y


def _route(board: Board, spot: int, offset: float, track: float) -> Route:
    frame, rail = board.spots.frame, board.rails[board.rail[spot]]
    site: Point = tuple(board.spots.xy[spot].tolist())
    port, style = float(board.port[spot]), board.options.leader_style
    if rail.lean:
        first = board.spots.first[spot]
        corner = board.start[spot] + (rail.pitch[first] - rail.spacing) * (rail.lean > 0)
        offset += abs(float(corner) - port)
    along, end = site[axis(rail.side)], frame.from_side(rail.side, port, -offset)
    points: tuple[Point, ...] = (site, end)
    if style == LeaderStyle.TWO_BENDS and port != along:
        points = (
            site,
            frame.from_side(rail.side, along, -track),
            frame.from_side(rail.side, port, -track),
            end,
        )
    elif style != LeaderStyle.STRAIGHT:
        points = frame.po_leader(rail.side, site, port, offset)
    return Route(int(board.spots.first[spot]), SIDES[rail.side], points)
