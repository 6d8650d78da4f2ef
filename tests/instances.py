"""Seeded instances of the paper's problem, their symmetries, and the solved cases on file."""

import json
import random
from itertools import combinations

import numpy as np

from solver import SIDES, Instance

SIDE_CHOICES = [sides for count in range(1, 5) for sides in combinations(SIDES, count)]
ADJACENT = [("top", "right"), ("right", "bottom"), ("bottom", "left"), ("top", "left")]
AROUND = [sides for sides in SIDE_CHOICES if len(sides) > 2]


def upright(side):
    return side in ("left", "right")


def scattered(seed, sides, sites, ports, sliding=False):
    """No two sites or ports line up. Coordinates are multiples of 3, which leaves sliding ports room."""
    rng = random.Random(seed)
    on = [*sides, *rng.choices(sides, k=max(ports - len(sides), 0))]
    size = sites + 2 * len(on) + 2
    coordinates, placed = [], []
    for vertical in (False, True):
        values = list(range(3, 3 * size, 3))
        # Sites that huddle in the middle are the hard ones.
        spread = rng.choice([0.1, 0.25, 2.0]) * 3 * size
        values.sort(key=lambda value: abs(value - 1.5 * size) + rng.gauss(0, spread))
        coordinates.append(rng.sample(values[:sites], sites))
        rest = rng.sample(values[sites:], len(values) - sites)
        for side in (each for each in sides if upright(each) == vertical):
            ends = sorted(rest.pop() for _ in range(on.count(side) * (1 + sliding)))
            placed += [(side, where) for where in (zip(ends[::2], ends[1::2]) if sliding else ends)]
    return Instance(3 * size, 3 * size, zip(*coordinates), rng.sample(placed, len(placed)))


def lined_up(seed, sides, sites, ports):
    """On a grid so coarse that sites share lines, places and the frame."""
    rng = random.Random(seed)
    places = [(side, at) for side in sides for at in range(7)]
    points = [(rng.randint(0, 6), rng.randint(0, 6)) for _ in range(sites)]
    return Instance(6, 6, points, rng.sample(places, min(ports, len(places))))


def planted(seed, sides, count):
    """Every port can be served: leaders are drawn at random, and kept if they cross none before them.

    Ports lie anywhere, or with an odd seed near their sites. Where none of those fits, one lies very near.
    """
    rng, size = np.random.default_rng(seed), 1e6
    spread = size * np.repeat([0.05 if seed % 2 else 1.0, 1 / count], [30, 2])
    drawn, sites, ports = np.empty((0, 4)), [], []
    while len(sites) < count:
        side, xy = rng.choice(sides), rng.uniform(0, size, (len(spread), 2))
        along = int(upright(side))
        bend = xy.copy()
        bend[:, along] += rng.normal(0, spread)
        end = bend.copy()
        end[:, 1 - along] = size * (side in ("top", "right"))
        new = np.stack([np.hstack([np.minimum(a, bend), np.maximum(a, bend)]) for a in (xy, end)], axis=1)
        x0, y0, x1, y1 = np.moveaxis(new, 2, 0)[..., None]
        meets = (x0 <= drawn[:, 2]) & (y0 <= drawn[:, 3]) & (x1 >= drawn[:, 0]) & (y1 >= drawn[:, 1])
        for at in np.flatnonzero(~meets.any(axis=(1, 2)) & (bend[:, along] > 0) & (bend[:, along] < size))[
            :1
        ]:
            drawn = np.vstack([drawn, new[at]])
            sites.append(xy[at])
            ports.append((str(side), bend[at, along]))
    return Instance(size, size, sites, sorted(ports))


def mirrored(instance):
    """Left and right change places."""
    width, other = instance.width, {"left": "right", "right": "left"}

    def flipped(where):
        return (width - where[1], width - where[0]) if isinstance(where, tuple) else width - where

    ports = [(other[side], at) if upright(side) else (side, flipped(at)) for side, at in instance.ports]
    return Instance(width, instance.height, [(width - x, y) for x, y in instance.sites], ports)


def rotated(instance):
    """A quarter turn: x and y change places, and then left and right."""
    other = {"top": "right", "right": "top", "bottom": "left", "left": "bottom"}
    ports = [(other[side], at) for side, at in instance.ports]
    return mirrored(Instance(instance.height, instance.width, [(y, x) for x, y in instance.sites], ports))


def reordered(instance):
    return Instance(instance.width, instance.height, instance.sites[::-1], sorted(instance.ports, key=str))


def centred(instance):
    ports = [(side, sum(at) / 2) for side, at in instance.ports]
    return Instance(instance.width, instance.height, instance.sites, ports)


def read_cases(path):
    """Each instance of a file, with its line's answers."""
    cases = [json.loads(line) for line in path.read_text().splitlines()]
    return [(Instance(case["width"], case["height"], case["sites"], case["ports"]), case) for case in cases]
