"""The shortest labeling on two opposite sides, in O(n²)."""

from __future__ import annotations

import numpy as np

from ..geometry.frame import Array
from ..work import Work
from .one_side import side_drawing
from .problem import Drawing, Problem


def shortest_on_opposite_sides(problem: Problem, work: Work) -> Drawing:
    """For as many sites as fixed ports.

    Each side takes its sites in order, so a state is how many of the first sites went to the first
    side. Leaders of a shortest assignment to different sides cannot cross: an exchange would shorten them.
    """
    sides = problem.sides
    ports = [problem.ports[side] for side in sides]
    positions = [problem.low[each] for each in ports]
    order = np.argsort(problem.along[sides[0]], kind="stable")
    given = np.arange(len(ports[0]) + 1)
    cost = np.where(given == 0, 0.0, np.inf)
    choices: list[Array] = []
    for done, site in enumerate(order.tolist()):
        work.spend(0.1)
        first, second = (
            problem.depth[side, site] + np.abs(position - problem.along[side, site])
            for side, position in zip(sides, positions)
        )
        to_first = np.concatenate([[np.inf], cost[:-1] + first])
        to_second = cost + np.append(second, np.inf)[np.clip(done - given, -1, len(second))]
        choices.append(np.packbits(to_first < to_second))
        cost = np.minimum(to_first, to_second)

    on_first, count = np.zeros(len(order), dtype=bool), len(ports[0])
    for index in reversed(range(len(order))):
        on_first[index] = choices[index][count // 8] >> (7 - count % 8) & 1
        count -= int(on_first[index])
    shares = order[on_first], order[~on_first]
    return Drawing.join(*(side_drawing(problem, *each) for each in zip(shares, ports, positions)))
