"""Curves traced back through the corner tables, and the regions that they leave each side."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ..geometry.frame import Array, is_far
from ..work import Work
from .grid import CORNERS, Grid
from .staircase import Cell
from .tables import Table

_CELL_WORK = 0.02


class Tracer:
    """Finds curves in the tables of one corner, as the cells from the centre back to the corner."""

    def __init__(self, grid: Grid, corner: int) -> None:
        self._depths = [grid.depths(side) for side in CORNERS[corner]]

    def exact(self, table: Table, end: Cell, holes: set[Cell], work: Work) -> list[Cell]:
        """Backs out of holes, and adds them to ``holes``. Empty if the end itself is one."""
        curve = [end]
        while curve and curve[-1][:2] != (0, 0):
            work.require(_CELL_WORK)
            steps = [cell for miss, cell in self._steps(table, *curve[-1]) if not miss and cell not in holes]
            if steps:
                curve.append(steps[0])
            else:
                holes.add(curve.pop())
        return curve

    def _steps(self, table: Table, column: int, row: int, state: int) -> list[tuple[int, Cell]]:
        """The ways back from a cell, each after how far its state is from the interval there.

        The one that keeps to the bisector of the corner comes first.
        """
        cells = []
        if column and row <= table.stops[1]:
            cells.append((column - 1, row, state))
        if row and column <= table.stops[0]:
            cells.append((column, row - 1, state - table.gained.item(column, row)))
        if self._depths[0][row] > self._depths[1][column]:
            cells.reverse()
        least, most = table.least.item, table.most.item
        return [(max(least(c, r) - s, s - most(c, r), 0), (c, r, s)) for c, r, s in cells]


def rough_curve(table: Table, end: Cell, for_first: bool) -> list[Cell]:
    """From the centre back to the corner, leaving the first side all the room it can, or else the second.

    It takes the nearest state where it meets a hole, so it may break a rule.
    """
    least, most, gained = table.least.item, table.most.item, table.gained.item
    curve, (column, row, state), (last_column, last_row) = [end], end, table.stops
    while column or row:
        # How far each way back is from the interval there.
        back = up = math.inf
        if column and row <= last_row:
            low, high = least(column - 1, row), most(column - 1, row)
            back = low - state if state < low else state - high if state > high else 0
        if row and column <= last_column and (back or not for_first):
            above = state - gained(column, row)
            low, high = least(column, row - 1), most(column, row - 1)
            up = low - above if above < low else above - high if above > high else 0
        if up < back or (up == back and not for_first):
            row, state = row - 1, above
        else:
            column -= 1
        if up and back:
            state = min(max(state, least(column, row)), most(column, row))
        curve.append((column, row, state))
    return curve


def regions(curves: Sequence[list[Cell]], spare: Sequence[int], size: int) -> tuple[Array, Array]:
    """By side, the limits between the four corners' curves, and the unserved ports at each end."""
    limits, dropped = np.zeros((4, size + 1), dtype=int), np.zeros((4, 2), dtype=int)
    for sides, curve, unserved in zip(CORNERS, curves, spare):
        cells, start = np.array(curve[::-1]).T, curve[-1][2]
        for index, count in enumerate((-start, unserved + start)):
            side, far, gaps = sides[index], is_far(sides[1 - index]), cells[index]
            leaving = np.searchsorted(gaps, np.arange(gaps[-1] + 1), side="right") - 1
            limits[side, :: -1 if far else 1][: len(leaving)] = cells[1 - index, leaving]
            dropped[side, int(far)] = count
    return limits, dropped
