"""Cutting a huge layer down to the points that stand a chance of a label."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..frame import SIDES, Array, Frame
from .model import Label, Page
from .validate import validate_page

_CANDIDATES_PER_PLACE = 4
_AT_LEAST = 500


def shortlist(points: Array, priorities: Array, page: Page, pitch: float, pins: Array = None) -> Array:
    """Indices, in rising order, of the points worth measuring and passing to ``place_labels``.

    ``pitch`` is the least room that one label takes along a side. ``pins`` holds a side's index
    for each point, or -1. The list holds several times as many points as all four sides could take:
    the most important, and of equally important ones those nearest the frame, all the way round.
    """
    validate_page(page)
    points = np.asarray(points, dtype=float).reshape(-1, 2)
    priorities = np.asarray(priorities, dtype=float)
    frame = Frame(page.width, page.height)
    wanted = max(_AT_LEAST, int(_CANDIDATES_PER_PLACE * 2 * sum(frame) / pitch))
    if len(points) <= wanted:
        return np.arange(len(points))
    groups = [np.arange(len(points))]
    if pins is not None:
        groups = [np.flatnonzero(np.asarray(pins) == side) for side in range(-1, 4)]
    chosen = [group[_best(points[group], priorities[group], frame, pitch, wanted)] for group in groups]
    return np.sort(np.concatenate(chosen))


def shortlist_labels(
    labels: Sequence[Label], usable: Array, sites: Array, page: Page, pitch: float
) -> list[int]:
    """The :func:`shortlist` of the labels with some indices."""
    priorities = np.array([labels[index].priority for index in usable])
    pins = np.array([SIDES.index(pin) if pin else -1 for pin in (labels[index].pin for index in usable)])
    return list(usable[shortlist(sites[usable], priorities, page, pitch, pins)].tolist())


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
