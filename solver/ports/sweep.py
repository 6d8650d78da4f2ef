"""The recurrence of the corner tables: intervals of states, carried through a grid from its first cell."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..geometry.frame import Array
from ..work import Work

NONE = 12_000
"""Stands for "no state". Sites and ports together must be fewer, for the tables hold 16-bit numbers."""
_BAND = 64
"""So many anti-diagonals are copied out at a time: few enough to stay in the processor's cache."""


class Seeds(NamedTuple):
    """Cells in which curves start, with the least and the most state of each."""

    column: Array
    row: Array
    least: Array
    most: Array


class Moves(NamedTuple):
    """By column and row: the states that a cell allows, and what going down into it adds."""

    floor: Array
    cap: Array
    gained: Array
    no_descent: slice
    """The columns in which a curve may not go down."""
    no_advance: slice
    """The rows in which it may not go on."""
    seeds: Seeds


def sweep(jobs: Sequence[Moves], work: Work) -> list[tuple[Array, Array]]:
    """The least and the most state that each cell can reach, for several grids at once.

    The most is held negated, so that one operation serves both ends of an interval.
    """
    columns, rows = (max(job.cap.shape[each] for job in jobs) for each in (0, 1))
    band = min(_BAND, rows)
    # A column lies before each grid, and rows after it for the bands to overhang.
    shape = len(jobs), columns + 1, rows + band
    rules, states = np.zeros((4, *shape), dtype=np.int16), np.full((2, *shape), NONE, dtype=np.int16)
    no_descent = np.zeros(shape[:2], dtype=np.int16)
    inner = [np.s_[index, 1 : len(job.cap) + 1, : job.cap.shape[1]] for index, job in enumerate(jobs)]
    for job, cells in zip(jobs, inner):
        rules[0][cells], rules[1][cells], rules[2][cells] = job.floor, -job.cap, job.gained
        no_descent[cells[:2]][job.no_descent] = rules[3][cells][:, job.no_advance] = NONE
        states[0][cells][job.seeds[:2]], states[1][cells][job.seeds[:2]] = job.seeds.least, -job.seeds.most
    last_seeded = max(int((job.seeds.column + job.seeds.row).max()) for job in jobs)

    front = np.full((2, *shape[:2]), NONE, dtype=np.int16)
    for first in range(0, columns + rows - 1, band):
        work.spend(0)
        span = slice(max(first - rows + 1, 0), min(first + band, columns) + 1)
        part = np.s_[first : first + band, ..., span]
        found = _diagonals(states)[part]
        # Cells that overhang the first row are the spare rows of the column before.
        seeds = found.copy() if first <= last_seeded else None
        filled = _carry(front[..., span], _diagonals(rules)[part].copy(), no_descent[:, span], seeds)
        found[..., 1:], front[..., span] = filled[..., 1:], filled[-1]
    np.negative(states[1], out=states[1])
    work.spend((columns + rows) / 5 + (columns + 1) * (rows + 1) * len(jobs) / 3000 + len(jobs))
    return [(states[0][cells], states[1][cells]) for cells in inner]


def _diagonals(planes: Array) -> Array:
    """A view by anti-diagonal, plane, grid and column. The first diagonal starts in the second column."""
    *outer, columns, rows = planes.shape
    *strides, column, row = planes.strides
    shape, steps = (columns + rows - 2, *outer, columns), (row, *strides, column - row)
    return np.ndarray(shape, planes.dtype, planes, row, steps)


def _carry(front: Array, rules: Array, no_descent: Array, seeds: Array | None) -> Array:
    """The states on a band of diagonals, from those on the one before. Its first column stays empty."""
    count = len(rules)
    rules[:, 0, :, 0] = 2 * NONE
    descents = np.stack([no_descent + rules[:, 2], no_descent - rules[:, 2]], axis=1).reshape(count, -1)
    advances = np.stack([rules[:, 3]] * 2, axis=1).reshape(count, -1)
    # With one more entry in front, the same row a step to the left holds each cell's neighbour.
    padded = np.full((count + 1, front.size + 1), NONE, dtype=np.int16)
    states, half = padded[:, 1:], front.size // 2
    states[0] = front.ravel()
    steps = zip(padded[:, :-1], states, states[1:], advances, descents, rules[:, :2].reshape(count, -1))
    for index, (before, above, here, advance, descent, bounds) in enumerate(steps):
        np.minimum(before + advance, above + descent, out=here)
        if seeds is not None:
            np.minimum(here, seeds[index].ravel(), out=here)
        np.maximum(here, bounds, out=here)
        least, most = here[:half], here[half:]
        empty = least > -most
        least[empty] = most[empty] = NONE
    return states[1:].reshape(count, *front.shape)
