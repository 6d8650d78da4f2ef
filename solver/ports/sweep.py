"""The recurrence of the corner tables: intervals of states, carried through a grid from its first cell."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from ..geometry.frame import Array
from ..work import Work

NONE = 12_000
"""Stands for "no state". Sites and ports together must be fewer, for the tables hold 16-bit numbers."""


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
    """The least and the most state that each cell can reach, for several grids, an anti-diagonal at a time."""
    columns, rows = (max(job.cap.shape[each] for job in jobs) for each in (0, 1))
    # A border of empty cells lies before column 0 and row 0.
    floor, cap, gained, no_rise, no_turn = planes = np.zeros(
        (5, columns + 1, rows + 1, len(jobs)), dtype=np.int16
    )
    inner = [
        (slice(1, len(job.cap) + 1), slice(1, job.cap.shape[1] + 1), index) for index, job in enumerate(jobs)
    ]
    least = np.full(cap.shape, NONE, dtype=np.int16)
    most = -least
    for job, cells in zip(jobs, inner):
        floor[cells], cap[cells], gained[cells] = job.floor, job.cap, job.gained
        no_rise[cells][job.no_descent] = no_turn[cells][:, job.no_advance] = NONE
        least[cells][job.seeds[:2]], most[cells][job.seeds[:2]] = job.seeds[2:]
    last_seeded = max(int((job.seeds.column + job.seeds.row).max()) for job in jobs)
    gained += no_rise
    np.subtract(gained, 2 * no_rise, out=no_rise)

    floor, cap, rise_least, rise_most, no_turn = planes.reshape(5, -1, len(jobs))
    lows, highs = least.reshape(-1, len(jobs)), most.reshape(-1, len(jobs))
    order: Literal["F", "C"] = "F" if len(jobs) < 16 else "C"
    for diagonal in range(columns + rows - 1):
        begin = rows + 2 + diagonal + max(0, diagonal - rows + 1) * rows
        end = rows + 3 + diagonal + min(diagonal, columns - 1) * rows
        here, above, before = (
            slice(begin, end, rows),
            slice(begin - 1, end - 1, rows),
            slice(begin - rows - 1, end - rows - 1, rows),
        )
        barred = no_turn[here]
        low = np.minimum(
            np.add(lows[above], rise_least[here], order=order), np.add(lows[before], barred, order=order)
        )
        high = np.maximum(
            np.add(highs[above], rise_most[here], order=order),
            np.subtract(highs[before], barred, order=order),
        )
        if diagonal <= last_seeded:
            low, high = np.minimum(low, lows[here], order=order), np.maximum(high, highs[here], order=order)
        np.maximum(low, floor[here], out=low, order=order)
        np.minimum(high, cap[here], out=high, order=order)
        empty = low > high
        low[empty], high[empty] = NONE, -NONE
        lows[here], highs[here] = low, high
        if diagonal % 256 == 255:
            work.spend(0)
    work.spend((columns + rows) / 5 + least.size / 3000 + len(jobs))
    return [(least[cells], most[cells]) for cells in inner]
