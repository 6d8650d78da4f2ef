"""Three and four sides, exactly: narrowing the walls until the corner tables give a drawing.

Three sides have one unknown wall, and four have four walls and two depths. A table takes O(n²), so
the search takes O(n³) and O(n⁸) at worst. It tries to draw at every step, and usually ends in a few.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..errors import DrawingError, LimitError
from ..frame import BOTTOM, LEFT, Array, axis, is_far
from ..work import OutOfWork, Work
from .centre import Window, can_share, share_out
from .grid import CORNERS, Grid
from .problem import Drawing
from .regions import draw_funnel, walls_of
from .tables import NONE, CornerRules, Rules, Table, Walls, fill

Spare = Sequence[int]
"""By corner, how many ports next to it stay unserved."""

_LARGEST_TABLES = 30_000_000


class _Guess(NamedTuple):
    """What is known of each side's wall, and of the state in which each corner's curve starts."""

    walls: tuple[Walls, ...]
    starts: tuple[tuple[int, int], ...]


class _Node(NamedTuple):
    """A guess that passes the centre test, with the centre that leaves the curves most freedom."""

    freedom: float
    guess: _Guess
    tables: list[Table]
    window: Window
    centre: Window
    states: list[int]


class Around:
    """The search for a grid with ports on three or four sides."""

    def __init__(self, grid: Grid) -> None:
        if grid.size + len(grid.problem.side) >= NONE:
            raise LimitError(f"Three or four sides take fewer than {NONE:,} sites and ports together.")
        self._grid = grid
        self._counts = [len(ports) for ports in grid.problem.ports]
        self._corners = [CornerRules(grid, corner) for corner in range(4)]
        self._unknown = tuple(self._any_wall(side) for side in range(4))
        self._anywhere = Window(0, grid.size, 0, grid.size, grid.size)
        self._tables: list[list[Table]] = [[] for _ in range(4)]
        """By corner and number of spare ports, for any walls."""
        self._suspects = [0, 1, 2, 3]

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

    def _any_wall(self, side: int) -> Walls:
        last = len(walls_of(self._grid.flanks(side))[0]) - 1
        if all(self._counts):
            # The centre is put where the deepest leaders of the top and the right end.
            return Walls(0, last, (1, self._grid.size) if side in (BOTTOM, LEFT) else None)
        missing = self._counts.index(0)
        if axis(side) == axis(missing):
            return Walls(0, last * (side != missing), None)
        edge = last if is_far(missing) else 0
        return Walls(edge, edge, None)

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
        """Halve the doubt about a side that cannot be drawn, and keep to that side while it fails."""
        tables = [self._tables[corner][spare[corner]] for corner in range(4)]
        starts = tuple(rules.starts(count) for rules, count in zip(self._corners, spare))
        root = self._node(_Guess(self._unknown, starts), tables, self._anywhere, spare, work)
        stack = [root] if root else []
        while stack:
            work.require(1 + self._grid.size / 10)
            node = stack.pop()
            limits, dropped = self._regions(node, spare)
            parts = []
            for side in self._suspects:
                work.spend(4 + self._grid.size**2 / 20_000)
                part = draw_funnel(self._grid, side, limits[side], (dropped[side][0], dropped[side][1]))
                if part is None:
                    break
                parts.append(part)
            else:
                return Drawing.join(*parts)
            if not _doubt(node.guess.walls[side]):
                side = max(self._suspects, key=lambda each: _doubt(node.guess.walls[each]))
            self._suspects.sort(key=side.__ne__)
            stack += sorted(self._children(node, side, spare, work), key=lambda child: child.freedom)
        return None

    def _children(self, node: _Node, side: int, spare: Spare, work: Work) -> Iterator[_Node]:
        corners, guesses = _split(node, side)
        jobs = [
            self._rules(c, guess.walls, [spare[c]], node.window)[0]._replace(start=guess.starts[c])
            for guess in guesses
            for c in corners
        ]
        fresh = iter(fill(jobs, work))
        for guess in guesses:
            tables = [next(fresh) if corner in corners else node.tables[corner] for corner in range(4)]
            child = self._node(guess, tables, node.window, spare, work)
            if child:
                yield child

    def _node(
        self, guess: _Guess, tables: list[Table], window: Window, spare: Spare, work: Work
    ) -> _Node | None:
        ends = [[window.view(corner, end) for end in tables[corner][2:4]] for corner in range(4)]
        work.spend(2 + ends[0][0].size / 10_000)
        x, y = np.nonzero(np.logical_and.reduce([least <= most for least, most in ends]))
        sites = np.array([window.view(c, self._corners[c].sites)[x, y] for c in range(4)], dtype=np.int32)
        most, least = (sites - np.array([pair[end][x, y] for pair in ends]) for end in (0, 1))
        total = sites + np.array(spare)[:, None]
        passing = np.flatnonzero(can_share(least, most, total, self._counts))
        if not len(passing):
            return None
        freedom = (most - least + 1.0)[:, passing].prod(axis=0)
        at = passing[freedom.argmax()]
        states = sites[:, at] - share_out(least[:, at], most[:, at], total[:, at], self._counts)
        x, y = x + window.left, y + window.bottom
        window, centre = (
            Window(
                int(x[some].min()), int(x[some].max()), int(y[some].min()), int(y[some].max()), window.size
            )
            for some in (passing, [at])
        )
        return _Node(float(freedom.sum()), guess, tables, window, centre, states.tolist())

    def _regions(self, node: _Node, spare: Spare) -> tuple[Array, list[list[int]]]:
        """By side, the region between the curves to the centre, and the unserved ports at each end."""
        limits, dropped = np.zeros((4, self._grid.size + 1), dtype=int), [[0, 0] for _ in range(4)]
        for corner, sides in enumerate(CORNERS):
            (column,), (row,) = node.centre.cells(corner)
            *slopes, start = self._corners[corner].trace(
                node.tables[corner], column, row, node.states[corner]
            )
            for side, other, slope, count in zip(sides, sides[::-1], slopes, (-start, spare[corner] + start)):
                limits[side, :: -1 if is_far(other) else 1][: len(slope)] = slope
                dropped[side][is_far(other)] = count
        return limits, dropped


def _doubt(walls: Walls) -> int:
    return walls.last - walls.first + (walls.depths[1] - walls.depths[0] if walls.depths else 0)


def _split(node: _Node, side: int) -> tuple[list[int], list[_Guess]]:
    """The corners that change, and the halves of a guess: by a side's wall, or else by a start."""
    walls, starts = node.guess
    if _doubt(walls[side]):
        halves = _halves(walls[side], node.window.top if side == BOTTOM else node.window.right)
        corners = [corner for corner in range(4) if side in CORNERS[corner]]
        return corners, [_Guess((*walls[:side], half, *walls[side + 1 :]), starts) for half in halves]
    corner = max(range(4), key=lambda each: starts[each][1] - starts[each][0])
    low, high = starts[corner]
    if low == high:
        raise DrawingError(
            "Sides with known walls could not be drawn. Please report this, with the instance."
        )
    spans = (low, (low + high) // 2), ((low + high) // 2 + 1, high)
    return [corner], [_Guess(walls, (*starts[:corner], span, *starts[corner + 1 :])) for span in spans]


def _halves(walls: Walls, deepest: int) -> list[Walls]:
    """Halves of what is unknown about a side whose leaders cannot be deeper than ``deepest``."""
    if walls.depths:
        shallowest, deepest = walls.depths[0], min(walls.depths[1], deepest)
        walls, middle = walls._replace(depths=(shallowest, deepest)), (shallowest + deepest) // 2
        if deepest - shallowest > walls.last - walls.first:
            return [walls._replace(depths=(shallowest, middle)), walls._replace(depths=(middle + 1, deepest))]
    middle = (walls.first + walls.last) // 2
    return [walls._replace(last=middle), walls._replace(first=middle + 1)] if middle < walls.last else [walls]
