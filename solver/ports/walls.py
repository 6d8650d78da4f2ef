"""What the search on three and four sides knows of its walls, and how it halves its doubt.

A rough drawing is seldom far from a labeling, so its deepest leaders say where to look first.
"""

from __future__ import annotations

import numpy as np
from scipy.optimize import linear_sum_assignment

from ..work import Work
from .grid import CORNERS, Grid
from .one_side import uncrossed_sides
from .problem import Drawing, Problem
from .quadrants import Quadrants
from .tables import Walls

Range = tuple[int, int]
Hint = tuple[int, int]
"""A wall, and a depth."""
Guess = tuple[Walls, ...]
"""What is known of each side's wall."""

KINDS_OF_HINT = 3
_FOCUS = 16
"""A range is first cut down to this share of itself around a hint."""


def hints(grid: Grid, kind: int, work: Work) -> list[Hint]:
    """The deepest leader on each side of a rough drawing."""
    problem, found = grid.problem.centred(), []
    drawing = uncrossed_sides(problem, _rough_drawing(problem, kind, work))
    for side in range(4):
        flank, own = grid.flanks(side)[0], drawing.take(grid.problem.side[drawing.port] == side)
        if own.size:
            deepest = flank.depth[own.site].argmax()
            before = int(np.argmax(flank.ports == own.port[deepest]))
            found.append((int(flank.gaps[before]) + before, int(flank.depth[own.site[deepest]]) + 1))
        else:
            found.append((0, 0))
    return found


def _rough_drawing(problem: Problem, kind: int, work: Work) -> Drawing:
    """By the cheapest assignment, by quadrants, or by an assignment in which long detours count extra."""
    if kind == 1:
        return Quadrants(problem, work).draw(work)
    detour = np.abs(problem.along[problem.side].T - problem.low)
    work.spend(1 + detour.size / 1000)
    detour = 8 * detour**2 / max(problem.frame) if kind == 2 else detour
    sites, ports = linear_sum_assignment(problem.depth[problem.side].T + detour)
    return Drawing(sites, ports, problem.low[ports])


def doubt(walls: Walls) -> int:
    """0 if the wall and its depth are known."""
    return walls.last - walls.first + (walls.depths[1] - walls.depths[0] if walls.depths else 0)


def split(guess: Guess, side: int, deepest: int, hint: Hint) -> tuple[list[int], list[Guess]]:
    """The corners that change, and the parts of a guess by a side's wall, from the likeliest.

    The side's leaders cannot be deeper than ``deepest``.
    """
    corners = [corner for corner in range(4) if side in CORNERS[corner]]
    parts = _wall_parts(guess[side], deepest, hint)
    return corners, [(*guess[:side], part, *guess[side + 1 :]) for part in parts]


def _wall_parts(walls: Walls, deepest: int, hint: Hint) -> list[Walls]:
    if walls.depths:
        shallowest, deepest = walls.depths[0], min(walls.depths[1], deepest)
        walls = walls._replace(depths=(shallowest, deepest))
        if deepest - shallowest > walls.last - walls.first:
            return [walls._replace(depths=part) for part in _parts(shallowest, deepest, hint[1])]
    return [walls._replace(first=low, last=high) for low, high in _parts(walls.first, walls.last, hint[0])]


def _parts(low: int, high: int, hint: int) -> list[Range]:
    """Two or three parts of a range, the nearest to a hint first."""
    reach = (high - low) // (2 * _FOCUS)
    if low <= hint <= high:
        parts = [
            (max(low, hint - reach), min(high, hint + reach)),
            (low, hint - reach - 1),
            (hint + reach + 1, high),
        ]
    else:
        parts = [(low, (low + high) // 2), ((low + high) // 2 + 1, high)]
    return sorted(
        (part for part in parts if part[0] <= part[1]), key=lambda part: max(part[0] - hint, hint - part[1])
    )
