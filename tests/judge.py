"""The true optimum of an instance, from an integer program that shares nothing with the solver.

There is a variable for each leader that could be drawn. Leaders run on the lines through the sites and
the ports, so two of them meet exactly when they share a point where two such lines cross.
"""

from bisect import bisect_left, bisect_right

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_matrix


def optimum(instance):
    """The most leaders, and their least length. A sliding port may stand at any whole number."""
    leaders = list(_possible_leaders(instance))
    if not leaders:
        return 0, 0.0
    lines = [sorted({point[k] for _, _, path in leaders for point in path}) for k in (0, 1)]
    rows, entries = {}, []
    for column, (site, port, path) in enumerate(leaders):
        used = {
            ("site", site),
            ("port", port),
            *_crossroads(lines, *path[:2]),
            *_crossroads(lines, *path[1:]),
        }
        entries += [(rows.setdefault(key, len(rows)), column) for key in sorted(used, key=str)]
    matrix = coo_matrix((np.ones(len(entries)), tuple(zip(*entries))))
    lengths = np.array([abs(a[0] - c[0]) + abs(a[1] - c[1]) for _, _, (a, _, c) in leaders])
    reward = lengths.max() * min(len(instance.sites), len(instance.ports)) + 1
    result = milp(
        lengths - reward,
        constraints=LinearConstraint(matrix, -np.inf, 1),
        integrality=np.ones(len(leaders)),
        bounds=Bounds(0, 1),
        options={"mip_rel_gap": 0},
    )
    assert result.success, result.message
    chosen = result.x > 0.5
    return int(chosen.sum()), float(lengths[chosen].sum())


def _possible_leaders(instance):
    for port, (side, where) in enumerate(instance.ports):
        edge = {"top": instance.height, "right": instance.width}.get(side, 0)
        for at in range(int(where[0]), int(where[1]) + 1) if isinstance(where, tuple) else [where]:
            for site, (x, y) in enumerate(instance.sites):
                across = side in ("top", "bottom")
                yield site, port, ((x, y), (at, y), (at, edge)) if across else ((x, y), (x, at), (edge, at))


def _crossroads(lines, a, b):
    xs, ys = (
        lines[k][bisect_left(lines[k], min(a[k], b[k])) : bisect_right(lines[k], max(a[k], b[k]))]
        for k in (0, 1)
    )
    return [(x, y) for x in xs for y in ys]
