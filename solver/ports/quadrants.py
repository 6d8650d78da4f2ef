"""Many leaders, quickly: the frame is cut into four quadrants, and each corner is solved exactly.

One cut runs across the whole frame, and each half has its own cross cut. The cuts are chosen on a
coarse grid, by an estimate of what each quadrant can serve.
"""

from __future__ import annotations

import numpy as np

from ..geometry.frame import Array, axis, is_far
from ..work import Work
from .adjacent import Corner
from .grid import CORNERS, Grid
from .problem import Drawing, Problem

_CUTS = 16
_DOUBTS, _WEIGHTS = np.array([0, 1, 2, 4]), np.array([0.4, 0.35, 0.2, 0.05])
"""The coarse grid misses some losses, so cuts are weighed as if each quadrant lost a few ports more."""


class Quadrants:
    """For fixed ports on any sides. ``estimate`` is about how many leaders :meth:`draw` gives."""

    def __init__(self, problem: Problem, work: Work) -> None:
        self._grid = grid = Grid(problem)
        self._gaps = gaps = np.unique(np.linspace(0, grid.size, _CUTS + 1).round().astype(int))
        served = [_estimate(grid, corner, gaps) for corner in range(4)]
        self._cuts = _best_cuts([np.tensordot(_WEIGHTS, each, 1) for each in served], len(gaps))
        self.estimate = int(sum(each[1][cut] for each, cut in zip(served, self._cuts)))
        work.spend(20)

    def draw(self, work: Work) -> Drawing:
        """Leaders can touch only where sites line up."""
        grid, gaps, parts = self._grid, self._gaps, []
        for (first, second), cut in zip(CORNERS, self._cuts):
            inside, ports = np.ones(grid.size, dtype=bool), []
            for flank in (grid.flank(first, second), grid.flank(second, first)):
                index = cut[axis(flank.side)]
                inside &= flank.along < _from_corner(gaps, flank.reverse, grid.size)[index]
                ports.append(flank.ports[: _ports_before(flank.gaps, flank.reverse, gaps, grid.size)[index]])
            sites, chosen = np.flatnonzero(inside), np.concatenate(ports)
            if len(sites) and len(chosen):
                drawing = Corner(Grid(grid.problem.part(sites, chosen)), first, second, work).draw_most()
                parts.append(Drawing(sites[drawing.site], chosen[drawing.port], drawing.position))
        return Drawing.join(*parts)


def _from_corner(gaps: Array, reverse: bool, size: int) -> Array:
    return size - gaps if reverse else gaps


def _ports_before(ports: Array, reverse: bool, gaps: Array, size: int) -> Array:
    """How many of a flank's ports lie between its corner and each cut.

    The ports in a cut's own gap go to the half that has sites, or else to the high one.
    """
    inner = np.searchsorted(ports, _from_corner(gaps, reverse, size), side="right" if reverse else "left")
    return np.where(gaps == size, 0 if reverse else len(ports), inner)


def _estimate(grid: Grid, corner: int, gaps: Array) -> Array:
    """By doubt, cut of x and cut of y, about how many leaders a corner's quadrant can have.

    The curve crosses every anti-diagonal of its table, and loses at least the ports by which the floor
    there is above the cap.
    """
    first, second = CORNERS[corner]
    flanks = grid.flank(first, second), grid.flank(second, first)
    steps = [-1 if flank.reverse else 1 for flank in flanks]
    cuts = [_from_corner(gaps, flank.reverse, grid.size)[::step] for flank, step in zip(flanks, steps)]
    cells = [np.searchsorted(cut, flank.along, side="right") for cut, flank in zip(cuts, flanks)]
    count = len(gaps)
    sites = (
        np.bincount(cells[0] * count + cells[1], minlength=count**2).reshape(count, count).cumsum(0).cumsum(1)
    )
    inside = np.tri(count, dtype=bool)[:, :, None]
    caps = []
    for seen, flank, cut in zip((sites, sites.T), flanks, cuts):
        surplus = np.where(inside, seen - flank.passed[cut][:, None], -(1 << 20))
        caps.append(np.maximum.accumulate(surplus[:, ::-1], axis=1)[:, ::-1].astype(np.int32))
    # The axes are: column and row of a cell, then the two cuts.
    lost = (
        sites.astype(np.int32)[..., None, None]
        - caps[0].transpose(1, 2, 0)[..., None]
        - caps[1].transpose(2, 1, 0)[:, :, None]
    )
    crossing = np.full((2 * count - 1, count, count), 1 << 19, dtype=np.int32)
    for column in range(count):
        np.minimum(crossing[column : column + count], lost[column], out=crossing[column : column + count])
    spare = np.where(crossing < 1 << 19, crossing, 0).max(axis=0).clip(min=0)
    ports = [
        _ports_before(flank.gaps, flank.reverse, gaps, grid.size)[::step]
        for flank, step in zip(flanks, steps)
    ]
    one_side = np.maximum(ports[0][:, None], ports[1])
    served = np.minimum(
        sites, np.maximum(ports[0][:, None] + ports[1] - spare - _DOUBTS[:, None, None], one_side)
    )
    return served[:, :: steps[0], :: steps[1]]


def _best_cuts(served: list[Array], count: int) -> list[tuple[int, int]]:
    """For each corner, its cut of x and of y. Of about equally good cuts, those nearest the middle."""
    middle = -0.02 * np.abs(np.arange(count) - (count - 1) / 2)
    choices = []
    for long_axis in (0, 1):
        halves = [[c for c in range(4) if is_far(CORNERS[c][1 - long_axis]) == far] for far in (False, True)]
        totals = [np.swapaxes(served[a] + served[b], 0, long_axis) + middle for a, b in halves]
        score = totals[0].max(axis=1) + totals[1].max(axis=1) + middle
        long_cut = int(score.argmax())
        cuts = {}
        for half, total in zip(halves, totals):
            cross_cut = int(total[long_cut].argmax())
            cuts.update(dict.fromkeys(half, (cross_cut, long_cut) if long_axis else (long_cut, cross_cut)))
        choices.append((score.max(), [cuts[corner] for corner in range(4)]))
    return max(choices)[1]
