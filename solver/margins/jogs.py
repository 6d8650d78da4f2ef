"""Sliding the boxes of an ordered rail so that no leader needs a jog."""

from __future__ import annotations

import math

import numpy as np

from ..candidates.leaders import SHORTEST_JOG_MM
from ..geometry.frame import Array

_INSIDE = 1e-6
"""Ports stop this far short of a jog, so that rounding never makes one."""


def past_jog(port: float, straight: float, play: float, way: int) -> float:
    """The nearest port in one direction that needs no jog."""
    off, play = (port - straight) * way, play - _INSIDE
    if not play + 1e-9 < abs(off) < SHORTEST_JOG_MM:
        return port
    return straight + way * (SHORTEST_JOG_MM + _INSIDE if off > 0 else -play)


def without_jogs(wish: Array, earliest: Array, latest: Array, straight: Array, play: Array) -> Array | None:
    """Shifts that never fall, each within its bounds and near its wish; None if there are none.

    A leader is straight within ``play`` of its shift in ``straight``, and has a proper bend farther off.
    """
    middles, plays = straight.tolist(), play.tolist()
    ceilings, shift = latest.tolist(), math.inf
    for index in reversed(range(len(ceilings))):
        shift = ceilings[index] = past_jog(min(shift, ceilings[index]), middles[index], plays[index], -1)
    if (np.array(ceilings) < earliest - 1e-9).any():
        return None
    shifts, shift = [], -math.inf
    for index, (wanted, floor) in enumerate(zip(wish.tolist(), earliest.tolist())):
        floor = max(floor, shift)
        wanted = min(max(wanted, floor), ceilings[index])
        down = past_jog(wanted, middles[index], plays[index], -1)
        up = past_jog(wanted, middles[index], plays[index], 1)
        shift = down if down >= floor and down > middles[index] - SHORTEST_JOG_MM else up
        shifts.append(shift)
    return np.array(shifts)
