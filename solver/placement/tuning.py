"""Sliding a rail's boxes, and their ports, so that leaders are clear, straight and short.

The order stays. A dynamic program picks each box's position from a fine grid around its present one.
Costs are in millimetres of leader.
"""

from __future__ import annotations

import numpy as np

from ..frame import Array
from ..work import Work
from .board import Board
from .ordering import Row, port_bounds
from .settling import foreign, row_of

_LONG_DETOUR = 30.0
"""At this length, a run along the side counts double: the eye looks for a name straight across."""
BEND = 14.0
JOG = 18.0
"""For a parallel segment so short that it looks like a mistake."""
SHORTEST_JOG = 1.0
CLOSE_CALL = 40.0
"""For each of the shares of the clearance that is not kept."""
_SHARES = np.array([1.0, 0.62, 0.25])
_TIGHT, _COMFORT = 4.0, 0.7
"""A leader pays a little, less than for a bend, where it keeps the clearance by less than so many mm."""
_STEPS = 50
_PORT_SLIDES = np.array([0.0, -1.0, 1.0, -0.5, 0.5])


def tune(board: Board, rail: int, markers: Array, work: Work) -> Array:
    """Improve a rail in place, and return the cost of each of its spots in order.

    ``markers`` holds the spots' own sites, then any other points to keep clear of.
    """
    spots = board.on(rail)
    if not len(spots):
        return np.zeros(0)
    work.spend(3 + len(spots) / 5 + len(spots) * len(markers) / 20_000)
    origin = board.rails[rail].start
    walls = foreign(board, rail)
    row = row_of(board, rail, spots, walls)
    start, port = board.start[spots] - origin, board.port[spots] - origin
    low, high = port_bounds(row)
    low, high = np.minimum(low, port), np.maximum(high, port)

    starts, step = grid(row, start)
    ports = candidate_ports(row, starts, port - start)
    costs = shape_cost(row, starts, ports, SHORTEST_JOG + board.options.marker_radius)
    hazards = _hazards(board, rail, spots, markers, walls)
    costs += _crowding_cost(row, hazards, ports)
    costs[(ports < low[:, None, None] - 1e-9) | (ports > high[:, None, None] + 1e-9)] = np.inf
    return cheapest_chain(board, rail, row, starts, step, ports, costs) + row.depth


def grid(row: Row, start: Array) -> tuple[Array, float]:
    """The positions to try for each box, with its present one in the middle, and their spacing."""
    step = max(0.1, float(np.median(row.pitch)) / 45)
    return start[:, None] + step * np.arange(-_STEPS, _STEPS + 1), step


def shape_cost(row: Row, starts: Array, ports: Array, shortest_jog: float) -> Array:
    """What it costs to run to a port: the detour, the bend, and meeting the box off its middle."""
    detour = np.abs(ports - row.along[:, None, None])
    bent = detour >= 1e-9
    off_middle = np.abs(ports - (starts + row.anchor[:, None])[..., None]) / (row.slide[:, None, None] + 1e-9)
    jog = JOG * ((detour < shortest_jog) + 1.0 * (detour < SHORTEST_JOG)) / 2
    return detour * (1 + detour / _LONG_DETOUR) + bent * (BEND + jog) + off_middle * np.where(bent, 2.0, 0.6)


def cheapest_chain(
    board: Board, rail: int, row: Row, starts: Array, step: float, ports: Array, costs: Array
) -> Array:
    """Move a rail's boxes and ports to the cheapest candidates that fit together, and return their costs."""
    here, spots = board.rails[rail], board.on(rail)
    on_rail = (starts > -1e-8) & (starts + row.pitch[:, None] < here.length + 1e-8)
    best = np.where(on_rail, costs.min(axis=2), np.inf)
    columns = np.arange(starts.shape[1])
    gaps = np.maximum(np.diff(starts[:, 0]) - row.pitch[:-1], 0.0)
    give = np.floor(gaps / step + 1e-9).astype(int).tolist()
    totals = [best[0]]
    for cost, spare in zip(best[1:], give):
        totals.append(cost + np.minimum.accumulate(totals[-1])[np.minimum(columns + spare, columns[-1])])
    picks = [int(totals[-1].argmin())]
    for total, spare in zip(totals[-2::-1], give[::-1]):
        picks.append(int(total[: picks[-1] + spare + 1].argmin()))

    chosen = np.arange(len(spots)), picks[::-1]
    port = ports[chosen][chosen[0], costs[chosen].argmin(axis=1)]
    board.start[spots] = starts[chosen] + here.start
    straight = np.abs(port - row.along) < 1e-9
    board.port[spots] = np.where(straight, board.spots.along[here.side, spots], port + here.start)
    return best[chosen]


def candidate_ports(row: Row, starts: Array, present: Array) -> Array:
    """For each position of each box: ports across the box, the present one, and the straightest."""
    offsets = np.column_stack([row.anchor[:, None] + row.slide[:, None] * _PORT_SLIDES, present])
    middle, slide = starts + row.anchor[:, None], row.slide[:, None]
    straightest = np.clip(row.along[:, None], middle - slide, middle + slide)
    return np.concatenate([starts[..., None] + offsets[:, None, :], straightest[..., None]], axis=2)


def _hazards(board: Board, rail: int, spots: Array, markers: Array, walls: Array) -> tuple[Array, ...]:
    """Markers and other rails' leaders: their extents, the gap to keep, and whose own site each is."""
    options, origin = board.options, board.rails[rail].start
    along, depth = board.spots.frame.to_side(board.rails[rail].side, markers[:, 0], markers[:, 1])
    first, shallow, last, deep = np.vstack([np.column_stack([along, depth, along, depth]), walls[:, :4]]).T
    gap = np.full(len(first), options.clearance)
    gap[: len(markers)] += options.marker_radius
    owner = np.full(len(first), -1)
    owner[spots] = np.arange(len(spots))
    return first - origin, shallow, last - origin, deep, gap, owner


def _crowding_cost(row: Row, hazards: tuple[Array, ...], ports: Array) -> Array:
    """What each candidate leader pays for the gaps that it fails to keep, over all hazards."""
    first, shallow, last, deep, gap, owner = hazards
    reaches = np.vstack([gap * _SHARES[:, None], gap + _COMFORT * (gap > 0)])
    gap = reaches[-1]
    lowest = np.minimum(ports.min(axis=(1, 2)), row.along)
    highest = np.maximum(ports.max(axis=(1, 2)), row.along)
    matters = (
        (shallow - gap < row.depth[:, None])
        & (first - gap < highest[:, None])
        & (last + gap > lowest[:, None])
    )
    spot, hazard = np.nonzero(matters)
    spot, hazard = spot[owner[hazard] != spot], hazard[owner[hazard] != spot]

    reach = reaches[:, hazard]
    along, depth = row.along[spot], row.depth[spot]
    begin, end = first[hazard] - reach, last[hazard] + reach
    above = shallow[hazard] - reach < depth
    level = deep[hazard] + reach > depth
    # A hazard beside the parallel segment is met on the way to every port beyond it.
    counts = above & ~(level & (begin < along) & (end > along))
    begin = np.where(level & (end <= along), -np.inf, begin)
    end = np.where(level & (begin >= along), np.inf, end)

    # Laying the spots' ranges end to end lets one search serve them all.
    lane = np.cumsum(highest - lowest + 4) - highest - 2
    edges = np.concatenate(
        [(np.clip(edge, lowest[spot] - 1, highest[spot] + 1) + lane[spot])[counts] for edge in (begin, end)]
    )
    price = np.repeat([*[CLOSE_CALL] * len(_SHARES), _TIGHT], counts.sum(axis=1))
    order = np.argsort(edges, kind="stable")
    paid = np.append(0.0, np.concatenate([price, -price])[order].cumsum())
    return paid[np.searchsorted(edges[order], ports + lane[:, None, None])]
