"""Three and four sides, exactly: narrowing the walls until the corner tables give a drawing.

Three sides have one unknown wall, and four have four walls and two depths. A table takes O(n²), so
the search takes O(n³) and O(n⁸) at worst. It tries to draw at every step, and usually ends in a few.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from ..errors import DrawingError, LimitError
from ..geometry.frame import axis, is_far
from ..work import OutOfWork, Work
from .centre import Centres, Window, can_share
from .curves import Tracer, regions, rough_curve
from .grid import CORNERS, Grid
from .problem import Drawing
from .reach import LARGEST_SIEVED, by_assignment
from .regions import draw_funnel, walls_of
from .staircase import Cell
from .sweep import NONE
from .tables import CornerRules, Rules, Table, Walls, fill
from .walls import KINDS_OF_HINT, Guess, Hint, doubt, hints, split

Spare = Sequence[int]
"""By corner, how many ports next to it stay unserved."""

_LARGEST_TABLES = 30_000_000
_LARGE = 40
_FIRST_TURN = 24
_ATTEMPTS = 3
"""To draw from one set of tables, each at another centre. Together they cost about as much as the tables."""


class _TurnIsOver(Exception):
    pass


class _Node(NamedTuple):
    """A guess that passes the centre test, and the centres at which it does."""

    guess: Guess
    tables: list[Table]
    centres: Centres


class Around:
    """The search for a grid with ports on three or four sides."""

    def __init__(self, grid: Grid, shortcuts: bool) -> None:
        if grid.size + len(grid.problem.side) >= NONE:
            raise LimitError(f"Three or four sides take fewer than {NONE:,} sites and ports together.")
        self._grid, self._shortcuts = grid, shortcuts
        self._counts = [len(ports) for ports in grid.problem.ports]
        self._corners = [CornerRules(grid, corner) for corner in range(4)]
        self._tracers = [Tracer(grid, corner) for corner in range(4)]
        self._unknown = self._any_walls(0)
        self._anywhere = Window(0, grid.size, 0, grid.size, grid.size)
        self._tables: list[list[Table]] = [[] for _ in range(4)]
        """By corner and number of spare ports, for any walls."""
        self._suspects = [0, 1, 2, 3]
        self._hinted: dict[int, list[Hint]] = {}
        self._chance = np.random.RandomState(0)

    def draw(self, spare: int, work: Work) -> Drawing | None:
        """Leaders to all but ``spare`` ports, or None if there are none. May raise :class:`OutOfWork`."""
        for way in self.ways(spare, work):
            drawing = self._narrow(way, work)
            if drawing is not None:
                return drawing
        return None

    def ways(self, spare: int, work: Work) -> Iterator[Spare]:
        """The ways to share spare ports among the corners that pass the centre test for some walls."""
        room = [
            min(spare, self._counts[a] + self._counts[b]) if self._counts[a] * self._counts[b] else 0
            for a, b in CORNERS
        ]
        self._extend_tables(room, work)
        if not spare:
            yield (0, 0, 0, 0)
            return
        ends = [
            self._anywhere.view(c, np.array([table[2:4] for table in self._tables[c][: room[c] + 1]]))
            for c in range(4)
        ]
        needed = np.array([(end[:, 0] > end[:, 1]).sum(axis=0) for end in ends])
        hopeful = (needed.sum(axis=0) <= spare) & (needed <= np.array(room)[:, None, None]).all(axis=0)
        if not hopeful.any():
            return
        sites = np.array(
            [self._anywhere.view(c, self._corners[c].sites)[hopeful] for c in range(4)], dtype=np.int32
        )
        ends = [end[..., hopeful] for end in ends]
        choices = [np.arange(needed[c, hopeful].min(), room[c] + 1) for c in range(4)]
        work.require(len(choices[0]) * len(choices[1]) * len(choices[2]) / 2000)
        ways = np.array(np.meshgrid(*choices[:3], indexing="ij")).reshape(3, -1)
        ways = np.vstack([ways, spare - ways.sum(axis=0)])
        ways = ways[:, np.isin(ways[3], choices[3])]
        step = max(1, 100_000 // sites.shape[1])
        for first in range(0, ways.shape[1], step):
            some = ways[:, first : first + step]
            work.require(1 + some.size * sites.shape[1] / 4000)
            most, least = (
                sites[:, None] - np.array([ends[c][some[c], end] for c in range(4)]) for end in (0, 1)
            )
            passing = can_share(least, most, sites[:, None] + some[..., None], self._counts).sum(axis=1)
            yield from some.T[np.argsort(-passing, kind="stable")[: np.count_nonzero(passing)]].tolist()

    def _any_walls(self, anchor: int) -> Guess:
        """On four sides, the centre is put where the deepest leaders of one corner's sides end."""
        found = []
        for side in range(4):
            last = len(walls_of(self._grid.flanks(side))[0]) - 1
            if all(self._counts):
                found.append(Walls(0, last, None if side in CORNERS[anchor] else (1, self._grid.size)))
            elif axis(side) == axis(missing := self._counts.index(0)):
                found.append(Walls(0, last * (side != missing), None))
            else:
                found.append(Walls(last * is_far(missing), last * is_far(missing), None))
        return tuple(found)

    def _extend_tables(self, room: Spare, work: Work) -> None:
        wanted = [range(len(tables), most + 1) for tables, most in zip(self._tables, room)]
        cells = sum(map(len, wanted)) * (self._grid.size + 1) ** 2
        if (
            cells
            and any(room)
            and not (work.affords(cells / 3000) and (cells < _LARGEST_TABLES or work.unlimited))
        ):
            raise OutOfWork
        jobs = [
            (c, job)
            for c in range(4)
            if wanted[c]
            for job in self._rules(c, self._unknown, wanted[c], self._anywhere)
        ]
        for (corner, _), table in zip(jobs, fill([job for _, job in jobs], work) if jobs else []):
            self._tables[corner].append(table)

    def _rules(
        self, corner: int, walls: Sequence[Walls], spares: Sequence[int], window: Window
    ) -> list[Rules]:
        first, second = CORNERS[corner]
        return self._corners[corner].rules((walls[first], walls[second]), spares, window.shape(corner))

    def _narrow(self, spare: Spare, work: Work) -> Drawing | None:
        """A slow search is often quick from another corner or with other hints, so they take turns."""
        turn, patience = 0, _FIRST_TURN if all(self._counts) and self._grid.size > _LARGE else math.inf
        while True:
            with suppress(_TurnIsOver):
                return self._search(turn, patience, spare, work)
            turn += 1
            patience *= 1.0 if turn < 4 * KINDS_OF_HINT else 1.3
            self._suspects = [(turn + side) % 4 for side in range(4)]

    def _search(self, turn: int, patience: float, spare: Spare, work: Work) -> Drawing | None:
        """Split the doubt about a side that cannot be drawn, and keep to that side while it fails."""
        guess = self._any_walls(turn % 4)
        tables = [self._tables[corner][spare[corner]] for corner in range(4)]
        node = self._child(tables, self._anywhere, range(4) if turn % 4 else [], guess, spare, work)
        stack: list[tuple[list[Table], Window, list[int], Guess]] = []
        if node and self._shortcuts and not turn and self._grid.size <= LARGEST_SIEVED:
            drawing, bound = by_assignment(self._grid, node.tables, node.centres, spare, work)
            if drawing is not None or bound == math.inf:
                return drawing
        while node or stack:
            if node and any(map(doubt, node.guess)):
                side, drawing = self._attempt(node, spare, work)
                if drawing is not None:
                    return drawing
                window = node.centres.window(self._grid.size)
                hint = self._hints(turn % KINDS_OF_HINT, work)[side]
                corners, guesses = split(node.guess, side, window.depth(side), hint)
                stack += [(node.tables, window, corners, guess) for guess in reversed(guesses)]
            elif node and (drawing := self._settle(node, spare, work)) is not None:
                return drawing
            if (patience := patience - 1) < 0:
                raise _TurnIsOver
            node = self._child(*stack.pop(), spare, work) if stack else None
        return None

    def _attempt(self, node: _Node, spare: Spare, work: Work) -> tuple[int, Drawing | None]:
        """A drawing, or the side to learn more about. The sides that failed last get the most room."""
        size, centres = self._grid.size, node.centres
        for _ in range(_ATTEMPTS):
            work.require(1 + size / 10)
            ends = centres.meeting(self._chance.randint(len(centres.x)), self._counts, size)
            curves = [
                rough_curve(table, end, self._suspects.index(first) < self._suspects.index(second))
                for table, end, (first, second) in zip(node.tables, ends, CORNERS)
            ]
            side, drawing = self._between(curves, spare, work)
            if drawing is not None:
                break
            if not doubt(node.guess[side]):
                side = max(self._suspects, key=lambda each: doubt(node.guess[each]))
            self._suspects.sort(key=side.__ne__)
        return side, drawing

    def _settle(self, node: _Node, spare: Spare, work: Work) -> Drawing | None:
        """With all walls known: a drawing, or None if only holes pass the centre test."""
        centres = node.centres
        holes: list[set[Cell]] = [set() for _ in range(4)]
        while len(centres.x):
            work.require(1 + len(centres.x) / 1000)
            at = centres.freest()
            ends = centres.meeting(at, self._counts, self._grid.size)
            curves = [self._tracers[c].exact(node.tables[c], ends[c], holes[c], work) for c in range(4)]
            if all(curves):
                drawing = self._between(curves, spare, work)[1]
                if drawing is None:
                    raise DrawingError(
                        "Sides with known walls could not be drawn. Please report this, with the instance."
                    )
                return drawing
            corner = curves.index([])
            centres = centres.without(at, corner, ends[corner][2]).passing(self._counts)
        return None

    def _between(self, curves: list[list[Cell]], spare: Spare, work: Work) -> tuple[int, Drawing | None]:
        """The leaders between four curves, or the first side that cannot be drawn."""
        limits, dropped = regions(curves, spare, self._grid.size)
        parts = []
        for side in self._suspects:
            work.spend(4 + self._grid.size**2 / 20_000)
            part = draw_funnel(self._grid, side, limits[side], (dropped[side, 0], dropped[side, 1]))
            if part is None:
                return side, None
            parts.append(part)
        return -1, Drawing.join(*parts)

    def _hints(self, kind: int, work: Work) -> list[Hint]:
        if kind not in self._hinted:
            self._hinted[kind] = hints(self._grid, kind, work)
        return self._hinted[kind]

    def _child(
        self,
        tables: list[Table],
        window: Window,
        corners: Sequence[int],
        guess: Guess,
        spare: Spare,
        work: Work,
    ) -> _Node | None:
        """A guess, from the tables of one that differs from it at some corners."""
        jobs = [self._rules(c, guess, [spare[c]], window)[0] for c in corners]
        fresh = dict(zip(corners, fill(jobs, work) if jobs else []))
        return self._node(guess, [fresh.get(c, table) for c, table in enumerate(tables)], window, spare, work)

    def _node(
        self, guess: Guess, tables: list[Table], window: Window, spare: Spare, work: Work
    ) -> _Node | None:
        ends = [[window.view(corner, end) for end in tables[corner][2:4]] for corner in range(4)]
        work.spend(2 + ends[0][0].size / 10_000)
        x, y = np.nonzero(np.logical_and.reduce([least <= most for least, most in ends]))
        sites = np.array([window.view(c, self._corners[c].sites)[x, y] for c in range(4)], dtype=np.int32)
        most, least = (sites - np.array([pair[end][x, y] for pair in ends]) for end in (0, 1))
        total = sites + np.array(spare)[:, None]
        centres = Centres(x + window.left, y + window.bottom, sites, least, most, total).passing(self._counts)
        return _Node(guess, tables, centres) if len(centres.x) else None
