"""The corner tables as a sieve for the search by assignment.

Run backward from the centres that pass, the tables keep only the cells that lie on a whole curve. No
side's region is deeper than those reach, which rules out about half of all leaders. Among the rest, the
cheapest assignment is seldom far from a labeling, or there is none.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..geometry.frame import Array, is_far
from ..work import Work
from .centre import Centres
from .grid import CORNERS, Grid
from .shortest import Outcome, Shortest
from .sweep import Moves, Seeds, sweep
from .tables import Table

LARGEST_SIEVED = 40
"""In sites. With more, narrowing the walls is as quick."""
_WORK = 600.0


def by_assignment(
    grid: Grid, tables: list[Table], centres: Centres, spare: Sequence[int], work: Work
) -> Outcome:
    """A short search among the leaders that the tables allow. An infinite bound proves that none do."""
    problem = grid.problem
    ends = centres.ends([len(ports) for ports in problem.ports], grid.size)
    states = sweep([_backward(table, end) for table, end in zip(tables, ends)], work)
    states = [(least[::-1, ::-1], most[::-1, ::-1]) for least, most in states]
    allowed, (dropped, needed) = _within(grid, _limits(grid, states)), _ports(grid, states, spare)
    low = np.tile(problem.low, (grid.size, 1))
    ranges = low, np.where(allowed & ~dropped, problem.high, -np.inf)
    search = Shortest(problem, len(problem.side) - sum(spare), ranges, needed)
    found = search.run(work.part(_WORK), any_will_do=True)
    # Where sites line up, the tables speak of a drawing with the ties broken, which may touch itself.
    return found._replace(bound=0.0) if problem.lines_up(within=0.0) else found


def _backward(table: Table, ends: Seeds) -> Moves:
    """A corner's table as far as its last end, turned about."""
    column, row = int(ends.column.max()), int(ends.row.max())
    cells = np.s_[column::-1, row::-1]
    lost = np.zeros((column + 1, row + 1), dtype=np.int16)
    lost[:, 1:] = -table.gained[cells][:, :-1]
    stops = slice(max(column - table.stops[0], 0)), slice(max(row - table.stops[1], 0))
    seeds = ends._replace(column=column - ends.column, row=row - ends.row)
    return Moves(table.least[cells], table.most[cells], lost, *stops, seeds)


def _limits(grid: Grid, states: list[tuple[Array, Array]]) -> Array:
    """By side and gap, how many of the shallowest sites some curve leaves to that side."""
    limits = np.zeros((4, grid.size + 1), dtype=int)
    for sides, (least, most) in zip(CORNERS, states):
        alive = least <= most
        for side, neighbour, cells in zip(sides, sides[::-1], (alive, alive.T)):
            deepest = (cells.shape[1] - 1 - cells[:, ::-1].argmax(axis=1)) * cells.any(axis=1)
            own = limits[side, :: -1 if is_far(neighbour) else 1][: len(deepest)]
            np.maximum(own, deepest, out=own)
    return limits


def _within(grid: Grid, limits: Array) -> Array:
    """By site and port, whether the leader can lie in its side's region."""
    allowed = np.zeros((grid.size, len(grid.problem.side)), dtype=bool)
    for side, limit in enumerate(limits):
        flank, other = grid.flanks(side)
        spans = zip((grid.size - other.gaps[::-1]).tolist(), flank.gaps.tolist())
        at_port = np.array([limit[min(span) : max(span) + 1].max() for span in spans], dtype=int)
        at_site = np.minimum(limit[:-1], limit[1:])[flank.along]
        allowed[:, flank.ports] = flank.depth[:, None] < np.minimum(at_site[:, None], at_port)
    return allowed


def _ports(grid: Grid, states: list[tuple[Array, Array]], spare: Sequence[int]) -> tuple[Array, Array]:
    """The ports that every curve leaves unserved, and those that none does."""
    dropped, needed = (
        np.zeros(len(grid.problem.side), dtype=bool),
        np.ones(len(grid.problem.side), dtype=bool),
    )
    for sides, (least, most), unserved in zip(CORNERS, states, spare):
        low, high = int(least[0, 0]), int(most[0, 0])
        counts = (-high, -low), (unserved + low, unserved + high)
        for side, neighbour, (fewest, greatest) in zip(sides, sides[::-1], counts):
            ports = grid.flank(side, neighbour).ports
            dropped[ports[:fewest]], needed[ports[:greatest]] = True, False
    return dropped, needed
