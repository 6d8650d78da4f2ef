"""Cutting a huge layer down to the points that stand a chance of a label."""

from __future__ import annotations

import numpy as np

from ..arguments import number, shown
from ..errors import InputError
from ..geometry.frame import SIDES, Array, Frame
from ..model import MAX_LABELS, Page, Where
from .scene import Scene
from .validate import accept_array, accept_page

_CANDIDATES_PER_PLACE = 4
"""Many points cannot reach the margins, so the search needs several for each place there."""
_AT_LEAST = 500
"""So few take no time to measure, and cutting them could only lose labels."""
_LINES_PER_PLACE = 2.0
"""One point is kept for so many squares of a line's height: about five for each name that a map can hold."""
_PATCH = 4.0
"""In lines of text: about the length of a name."""


def shortlist(
    points: Array,
    priorities: Array,
    page: Page,
    pitch: float,
    pins: Array = None,
    where: Where = Where.MARGINS,
) -> Array:
    """Indices, in rising order, of the points worth measuring and passing to ``place_labels``.

    ``pitch`` is the least room that one label takes along a side. ``pins`` holds a side's index
    for each point, or -1. The list holds several times as many points as all four sides could take:
    the most important, and of equally important ones those nearest the frame, all the way round.
    Where labels may stand on the map, it holds as many again as that could take, spread evenly.
    """
    page, points = accept_page(page), accept_array(points, "points", (-1, 2))
    priorities = accept_array(priorities, "priorities", (len(points),))
    pins = None if pins is None else accept_array(pins, "pins", (len(points),))
    pitch = float(accept_array(pitch, "pitch", ()))
    if not (pitch > 0 and np.isfinite(points).all()):
        raise InputError("The pitch must be above 0, and the points must be finite.")
    if number(where) not in list(Where):
        raise InputError(f"The where is {shown(where)}; give a Where.")
    frame = Frame(page.width, page.height)
    if where in (Where.MARGINS, Where.AROUND):
        return _for_margins(points, priorities, frame, pitch, pins)
    on_map = _for_map(points, priorities, frame, pitch)
    return (
        on_map
        if where == Where.MAP
        else np.union1d(on_map, _for_margins(points, priorities, frame, pitch, pins))
    )


def _for_map(points: Array, priorities: Array, frame: Frame, pitch: float) -> Array:
    """The foremost points of each patch of the map, so that a crowd does not use up the list."""
    wanted = max(
        _AT_LEAST, int(min(frame.width * frame.height / pitch / pitch / _LINES_PER_PLACE, 2 * MAX_LABELS))
    )
    if len(points) <= wanted:
        return np.arange(len(points))
    column, row = (points / max(_PATCH * pitch, sum(frame) / 1e6)).astype(int).T
    patch = column * (row.max() + 1) + row
    order = np.lexsort((-priorities, patch))
    turn = np.empty(len(order))
    turn[order] = np.arange(len(order)) - np.searchsorted(patch[order], patch[order])
    foremost = np.lexsort((turn, -priorities))[: wanted // 2]
    turn[foremost] = -1
    return np.sort(np.lexsort((-priorities, turn))[:wanted])


def _for_margins(points: Array, priorities: Array, frame: Frame, pitch: float, pins: Array) -> Array:
    wanted = max(_AT_LEAST, int(min(_CANDIDATES_PER_PLACE * 2 * sum(frame) / pitch, len(points))))
    if len(points) <= wanted:
        return np.arange(len(points))
    groups = [np.arange(len(points))]
    if pins is not None:
        groups = [np.flatnonzero(pins == side) for side in range(-1, 4)]
    chosen = [group[_best(points[group], priorities[group], frame, pitch, wanted)] for group in groups]
    return np.sort(np.concatenate(chosen))


def shortlist_labels(scene: Scene, usable: Array, pitch: float, where: Where = Where.MARGINS) -> list[int]:
    """The :func:`shortlist` of the labels with some indices."""
    labels = scene.labels
    priorities = np.array([labels[index].priority for index in usable])
    pins = np.array([SIDES.index(pin) if pin else -1 for pin in (labels[index].pin for index in usable)])
    return list(usable[shortlist(scene.sites[usable], priorities, scene.page, pitch, pins, where)].tolist())


def _best(points: Array, priorities: Array, frame: Frame, pitch: float, wanted: int) -> Array:
    if len(points) <= wanted:
        return np.arange(len(points))
    threshold = np.partition(priorities, -wanted)[-wanted]
    above, tied = np.flatnonzero(priorities > threshold), np.flatnonzero(priorities == threshold)
    turn = np.full(len(tied), np.inf)
    for side in range(4):
        along, depth = frame.to_side(side, points[tied, 0], points[tied, 1])
        turn = np.minimum(turn, _place_in_queue(along // pitch, depth / (frame[1 - side % 2] + 1)))
    return np.concatenate([above, tied[np.argsort(turn, kind="stable")[: wanted - len(above)]]])


def _place_in_queue(lane: Array, depth: Array) -> Array:
    """How many points of the same lane are less deep, plus the depth, which is below 1."""
    order = np.argsort(lane + depth, kind="stable")
    queue = np.empty(len(order))
    queue[order] = np.arange(len(order)) - np.searchsorted(lane[order], lane[order])
    return queue + depth
