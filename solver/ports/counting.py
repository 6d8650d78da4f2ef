"""The most leaders: a drawing, and a number that no labeling is above."""

from __future__ import annotations

import math
from contextlib import suppress
from itertools import product

from ..errors import LimitError
from ..geometry.frame import axis
from ..work import OutOfWork, Work
from .adjacent import Corner
from .around import Around
from .grid import Grid
from .one_side import shortest_on_one_side, uncrossed_sides
from .opposite import shortest_on_opposite_sides
from .patches import enlarge
from .problem import Drawing, Problem
from .quadrants import Quadrants
from .shortest import Shortest

_SMALL = 1000
_FIRST_TRY = 100.0
_NEAR = 1e-9
"""As a share of the frame: above the rounding of a total length, and the assignment's tie break."""


class Tally:
    """The search for the most leaders. ``drawing`` and ``bound`` are true at every moment."""

    def __init__(self, problem: Problem, shortcuts: bool) -> None:
        self.problem, self._shortcuts = problem, shortcuts
        self.drawing = Drawing.join()
        self.bound = min(problem.most, len(set(map(tuple, problem.xy.tolist()))))
        self.shortest = False
        """Whether the drawing is proved to be the shortest with its number of leaders."""
        self._pairs = len(problem.xy) * len(problem.side)
        self._around: Around | None = None

    @property
    def done(self) -> bool:
        """Whether the drawing meets the bound."""
        return self.drawing.size >= self.bound

    def offer(self, drawing: Drawing, shortest: bool = False) -> None:
        """Keep what is planar of a drawing, if that is better."""
        planar = self.problem.planar_part(drawing)
        shortest = shortest and planar.size == drawing.size
        if (planar.size, shortest, -self.problem.length(planar)) > (
            self.drawing.size,
            self.shortest,
            -self.problem.length(self.drawing),
        ):
            self.drawing, self.shortest = planar, shortest

    def serve(self, count: int, work: Work) -> bool:
        """Whether ``count`` leaders were found. With unlimited work, False means that there are none."""
        if self._open(count) and not self._adjacent():
            self._facing(work)
        elif self._open(count):
            if self._shortcuts and self._pairs <= _SMALL:
                self._by_assignment(count, work.part(0))
            elif self._shortcuts and len(self.problem.sides) > 2 and count < len(self.problem.side):
                # Each spare port adds a table to every corner, but makes the quadrants likelier to do.
                self.offer(Quadrants(self.problem.centred(), work).draw(work))
            with suppress(OutOfWork):
                if self._open(count):
                    self._by_curves(count, work)
        if self._open(count) and (self._pairs <= 10 * _SMALL or work.unlimited):
            self._by_assignment(count, work)
        return self.drawing.size >= count

    def serve_most(self, work: Work) -> None:
        """Search until the drawing meets the bound, or the work is used up."""
        if self.done:
            return
        if not self._adjacent():
            self._facing(work)
        elif len(self.problem.sides) == 2:
            first, second = self.problem.sides
            drawing = Corner(Grid(self.problem), first, second, work).draw_most()
            self.bound = min(self.bound, drawing.size)
            self.offer(drawing)
            if not self.done:
                self._by_curves(self.bound, work)
        else:
            self._around_the_frame(work)
        if not self.done:
            self.offer(
                enlarge(self.problem, self.drawing, self.bound, work.part(10 * _FIRST_TRY + 10 * self.bound))
            )
        # Only sites that line up, or a budget too small for the tables, leave anything to do here.
        while not self.done and work.left and (self._pairs <= 10 * _SMALL or work.unlimited):
            self._by_assignment(self.drawing.size + 1, work)

    def _open(self, count: int) -> bool:
        return self.drawing.size < count <= self.bound

    def _adjacent(self) -> bool:
        return len(set(map(axis, self.problem.sides))) > 1

    def _facing(self, work: Work) -> None:
        """One side or two opposite ones serve as many as there are sites or ports."""
        problem = self.problem
        fixed = problem.centred() if problem.slides else problem
        if len(problem.sides) == 1:
            drawing = shortest_on_one_side(fixed)
        elif len(problem.xy) == len(problem.side):
            drawing = shortest_on_opposite_sides(fixed, work)
        else:
            drawing = Shortest(fixed, problem.most).assignment(work)[0] or Drawing.join()
            drawing = uncrossed_sides(fixed, drawing)
        # Between two sides, rounding may also hide what an exchange of crossing leaders would gain.
        if fixed.lines_up(within=_NEAR * max(fixed.frame) * (len(fixed.sides) - 1)):
            self.offer(drawing, shortest=not problem.slides)
        else:
            self.drawing, self.shortest = drawing, not problem.slides

    def _around_the_frame(self, work: Work) -> None:
        if self._shortcuts:
            if self._pairs <= _SMALL:
                self._by_assignment(self.bound, work.part(0))
            if not self.done:
                self.offer(Quadrants(self.problem.centred(), work).draw(work))
        with suppress(OutOfWork, LimitError):
            # The centre test alone soon rules out too many, and what it lets through can mostly be drawn.
            tables = work.part(0.8 * (work.budget - work.spent))
            count = -1
            while not self.done and count != self.bound:
                is_first, count = count < 0, self.bound
                self._by_curves(count, tables)
                if is_first and self._shortcuts and self.bound < count:
                    self._bound_from_below(tables)

    def _bound_from_below(self, work: Work) -> None:
        """The drawing is seldom far from the best, so the centre test soon refuses a count above it."""
        with suppress(OutOfWork):
            for count in range(self.drawing.size + 1, self.bound):
                if self._around and not any(self._around.ways(len(self.problem.side) - count, work)):
                    self.bound = count - 1
                    return

    def _by_curves(self, count: int, work: Work) -> None:
        """Decide with the paper's separating curves whether ``count`` leaders are possible.

        Where sites line up, a drawing may touch itself. Other ways to break the ties are then tried.
        """
        spare = len(self.problem.side) - count
        for ties in product((1, -1), repeat=2):
            grid = Grid(self.problem, (ties[0], ties[1]))
            if len(self.problem.sides) == 2:
                drawing = Corner(grid, self.problem.sides[0], self.problem.sides[1], work).draw(spare)
            elif ties == (1, 1):
                self._around = self._around or Around(grid, self._shortcuts)
                drawing = self._around.draw(spare, work)
            else:
                drawing = Around(grid, self._shortcuts).draw(spare, work)
            if drawing is None:
                self.bound = count - 1
            else:
                self.offer(drawing)
            if not self._open(count):
                return

    def _by_assignment(self, count: int, work: Work) -> None:
        drawing, bound = Shortest(self.problem, count).run(work, any_will_do=True)
        if drawing is not None:
            self.offer(drawing)
        elif bound == math.inf:
            self.bound = min(self.bound, count - 1)
