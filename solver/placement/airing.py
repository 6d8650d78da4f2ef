"""Room between horizontal labels that stand in a row, so that two names do not read as one."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ..frame import axis
from .board import Board

_LINE_HEIGHTS = (0.6, 0.3)


@contextmanager
def aired(board: Board, lay: Callable[[Board, int], bool]) -> Iterator[None]:
    """Meanwhile, spots take more room along rows where that costs no label.

    ``lay`` places the spots of a rail again, and says whether that worked.
    """
    for index, rail in enumerate(board.rails):
        for share in () if axis(rail.side) or rail.angle else _LINE_HEIGHTS:
            trial = board.copy()
            trial.pitch[index] += share * rail.depth.min()
            if trial.free(index) >= 0 and lay(trial, index):
                board.become(trial)
                break
    yield
    board.measure()
