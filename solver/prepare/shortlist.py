"""Cutting a huge layer down to the points that stand a chance of a label."""

from __future__ import annotations

import numpy as np

from ..errors import InputError
from ..geometry.frame import SIDES, Array, Frame
from ..model import Page
from .scene import Scene
from .validate import accept_array, accept_page

_CANDIDATES_PER_PLACE = 4
"""Many points cannot reach the margins, so the search needs several for each place there."""
_AT_LEAST = 500
"""So few take no time to measure, and cutting them could only lose labels."""


def shortlist(points: Array, priorities: Array, page: Page, pitch: float, pins: Array = None) -> Array:
    """Indices, in rising order, of the points worth measuring and passing to ``place_labels``.

    ``pitch`` is the least room that one label takes along a side. ``pins`` holds a side's index
    for each point, or -1. The list holds several times as many points as all four sides could take:
    the most important, and of equally important ones those nearest the frame, all the way round.
    """
    page, points = accept_page(page), accept_array(points, "points", (-1, 2))
    priorities = accept_array(priorities, "priorities", (len(points),))
    pins = None if pins is None else accept_array(pins, "pins", (len(points),))
    pitch = float(accept_array(pitch, "pitch", ()))
    if not (pitch > 0 and np.isfinite(points).all()):
        raise InputError("The pitch must be above 0, and the points must be finite.")
    frame = Frame(page.width, page.height)
    wanted = max(_AT_LEAST, int(min(_CANDIDATES_PER_PLACE * 2 * sum(frame) / pitch, len(points))))
    if len(points) <= wanted:
        return np.arange(len(points))
    groups = [np.arange(len(points))]
    if pins is not None:
        groups = [np.flatnonzero(pins == side) for side in range(-1, 4)]
    chosen = [group[_best(points[group], priorities[group], frame, pitch, wanted)] for group in groups]
    return np.sort(np.concatenate(chosen))


def shortlist_labels(scene: Scene, usable: Array, pitch: float) -> list[int]:
    """The :func:`shortlist` of the labels with some indices."""
    labels = scene.labels
    priorities = np.array([labels[index].priority for index in usable])
    pins = np.array([SIDES.index(pin) if pin else -1 for pin in (labels[index].pin for index in usable)])
    return list(usable[shortlist(scene.sites[usable], priorities, scene.page, pitch, pins)].tolist())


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
