"""Improving a drawing a patch at a time: a few neighbouring leaders are solved again among the rest."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..geometry.frame import Array
from ..work import Work
from .problem import Drawing, Problem, short_of
from .shortest import Shortest

_SIZES = (8, 14, 24)
_PATCH_WORK = 60.0


def shorten(problem: Problem, drawing: Drawing, work: Work) -> Drawing:
    """A drawing with as many leaders that is no longer."""
    for size in _SIZES:
        length = np.inf
        while size < drawing.size and problem.length(drawing) < length * (1 - 1e-4):
            length = problem.length(drawing)
            for ports in _patches(problem, drawing, size):
                if not work.left:
                    return drawing
                drawing = _solved_again(problem, drawing, ports, 0, work)
    return drawing


def enlarge(problem: Problem, drawing: Drawing, most: int, work: Work) -> Drawing:
    """A drawing with at least as many leaders, and at most ``most``."""
    for size in _SIZES[:2]:
        for ports in _patches(problem, drawing, size):
            count = -1
            while count < drawing.size < most and work.left:
                count, drawing = drawing.size, _solved_again(problem, drawing, ports, 1, work)
    return drawing


def slide(problem: Problem, drawing: Drawing, work: Work) -> Drawing:
    """Move each sliding port toward its site, until it gets there or a hair from another leader."""
    position = drawing.position.copy()
    wished = problem.nearest(drawing.site, drawing.port).position
    moved = True
    while moved:
        moved = False
        least, greatest = problem.extents(drawing._replace(position=position))
        for index in np.flatnonzero(position != wished).tolist():
            work.spend(0.3)
            side, site = problem.side[drawing.port[index]], drawing.site[index]
            along, across = side % 2, 1 - side % 2
            level = problem.xy[site, across]
            in_way = greatest[across] >= level if side < 2 else least[across] <= level
            in_way[index :: drawing.size] = False
            sign = np.sign(wished[index] - position[index])
            edges = (least if sign > 0 else greatest)[along, in_way] * sign
            stop = short_of(edges[edges > position[index] * sign].min(initial=np.inf), problem.hair)
            reached = min(wished[index] * sign, stop) * sign
            if (reached - position[index]) * sign > (problem.hair if reached != wished[index] else 0):
                position[index], moved = reached, True
                own = problem.extents(drawing._replace(position=position).take([index]))
                least[:, index :: drawing.size], greatest[:, index :: drawing.size] = own
    return drawing._replace(position=position)


def _patches(problem: Problem, drawing: Drawing, size: int) -> Iterator[Array]:
    """Sets of ports: runs around the frame, then those whose sites are neighbours."""
    ring = np.concatenate(
        [problem.ports[0], problem.ports[1][::-1], problem.ports[2][::-1], problem.ports[3]]
    )
    served = np.flatnonzero(np.isin(ring, drawing.port))
    for first in range(0, max(len(served), 1), size // 2):
        start = served[first] if len(served) else 0
        run = (served[(first + size) % len(served)] - start) % len(ring) if len(served) > size else len(ring)
        yield np.roll(ring, -start)[: min(run, 3 * size)]
    xy = problem.xy[drawing.site]
    for centre in np.argsort(-problem.lengths(drawing), kind="stable")[:: size // 2].tolist():
        yield drawing.port[np.argsort(np.abs(xy - xy[centre]).sum(axis=1), kind="stable")[:size]]


def _solved_again(problem: Problem, drawing: Drawing, ports: Array, more: int, work: Work) -> Drawing:
    in_patch, is_idle = np.zeros(len(problem.side), dtype=bool), np.ones(len(problem.xy), dtype=bool)
    in_patch[ports], is_idle[drawing.site] = True, False
    freed, idle = in_patch[drawing.port], np.flatnonzero(is_idle)
    old, rest = drawing.take(freed), drawing.take(~freed)
    seen = problem.side[ports, None], idle
    reach = (problem.depth[seen] + np.abs(problem.along[seen] - problem.low[ports, None])).min(axis=0)
    sites = np.concatenate([old.site, idle[np.argsort(reach, kind="stable")[: len(ports)]]])
    if old.size + more > min(len(sites), len(ports)) or not old.size + more:
        return drawing

    part = problem.part(sites, ports)
    place = np.argsort(ports)[np.searchsorted(np.sort(ports), old.port)]
    known = Drawing(np.arange(old.size), place, old.position)
    options = part.nearest(*np.divmod(np.arange(len(sites) * len(ports)), len(ports)))
    position = options.position.reshape(len(sites), len(ports))
    position[known.site, known.port] = known.position
    blocked = problem.meets_any(Drawing(sites[options.site], ports[options.port], options.position), rest)
    work.spend(4 + options.size * rest.size / 10_000)

    ranges = position, np.where(blocked.reshape(position.shape), -np.inf, position)
    search = Shortest(part, old.size + more, ranges)
    found = search.run(work.part(_PATCH_WORK), None if more else known, any_will_do=bool(more)).drawing
    return (
        drawing
        if found is None
        else Drawing.join(rest, Drawing(sites[found.site], ports[found.port], found.position))
    )
