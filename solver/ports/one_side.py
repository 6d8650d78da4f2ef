"""The shortest labeling on one side, in O(n log n)."""

from __future__ import annotations

import heapq

import numpy as np

from ..geometry.frame import Array
from .problem import Drawing, Problem


def shortest_on_one_side(problem: Problem) -> Drawing:
    """As many leaders as there are sites or fixed ports, whichever are fewer."""
    (side,) = problem.sides
    sites, ports = np.arange(len(problem.xy)), problem.ports[side]
    along, position = problem.along[side], problem.low[ports]
    if len(sites) > len(ports):
        sites = _cheapest_partners(position, along, problem.depth[side], sum(problem.frame))
    elif len(sites) < len(ports):
        ports = ports[_cheapest_partners(along, position, np.zeros(len(ports)), sum(problem.frame))]
    return side_drawing(problem, sites, ports, problem.low[ports])


def uncrossed_sides(problem: Problem, drawing: Drawing) -> Drawing:
    """The same sites and ports on each side, joined in the shortest way with no crossing on a side."""
    drawing = drawing.take(np.argsort(drawing.position, kind="stable"))
    return Drawing.join(
        *(side_drawing(problem, *drawing.take(problem.side[drawing.port] == s)) for s in problem.sides)
    )


def side_drawing(problem: Problem, sites: Array, ports: Array, position: Array) -> Drawing:
    """The shortest leaders from some sites to as many ports of one side, given in order."""
    side = problem.side[ports[0]] if len(ports) else 0
    return Drawing(
        sites[uncrossed(problem.along[side, sites], problem.depth[side, sites], position)], ports, position
    )


def uncrossed(along: Array, depth: Array, ports: Array) -> Array:
    """For each of the sorted ports, its site in a shortest labeling with no crossing.

    Matching in order is shortest, and fixes which way each leader turns. Of the leaders that pass
    a port in one direction, the shallowest must end there.
    """
    order = np.argsort(along, kind="stable")
    turn = np.sign(ports - along[order])
    result = order.copy()
    for step in (1, -1):
        places = np.flatnonzero(turn == step)[::step]
        sites = order[places]
        starts, queue = (along[sites] * step).tolist(), list(zip(depth[sites].tolist(), sites.tolist()))
        passing: list[tuple[float, int]] = []
        chosen, entered = [], 0
        for port in (ports[places] * step).tolist():
            while entered < len(starts) and starts[entered] <= port:
                heapq.heappush(passing, queue[entered])
                entered += 1
            chosen.append(heapq.heappop(passing)[1])
        result[places] = chosen
    return result


def _cheapest_partners(needy: Array, offered: Array, price: Array, longest: float) -> Array:
    """Which offered positions to use, one for each needy one, for the least distance plus price.

    One sweep makes the best choice so far at every position. The two heaps hold the cost of taking
    one more offer, and of taking one back, each with the offer that this turns on or off.
    No distance plus price is above ``longest``.
    """
    unserved = 4.0 * longest * (len(needy) + 1)
    take: list[tuple[float, int]] = []
    undo: list[tuple[float, int]] = []
    used = np.zeros(len(offered) + 1, dtype=bool)
    events = sorted([*((x, -1) for x in needy.tolist()), *((x, i) for i, x in enumerate(offered.tolist()))])
    for x, offer in events:
        if offer < 0:
            cost, chosen = heapq.heappop(take) if take else (unserved, -1)
            used[chosen] = True
            heapq.heappush(undo, (-2 * x - cost, chosen))
        elif undo and undo[0][0] + x + price[offer] < 0:
            cost, released = heapq.heappop(undo)
            used[offer], used[released] = True, False
            heapq.heappush(take, (-2 * x - cost, released))
            heapq.heappush(undo, (-x - price[offer], offer))
        else:
            heapq.heappush(take, (price[offer] - x, offer))
    return np.flatnonzero(used[:-1])
