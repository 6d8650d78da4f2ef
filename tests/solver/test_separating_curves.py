"""Curves are traced past the holes in a table's intervals, and halving the table changes none."""

import random
import tracemalloc

import numpy as np
import pytest
from instances import ADJACENT, AROUND, lined_up, scattered, upright
from judge import optimum

from checker import check_labeling
from solver import Instance, label_all, label_most
from solver.ports import around, staircase
from solver.ports.adjacent import Corner
from solver.ports.grid import Grid
from solver.ports.problem import Problem
from solver.ports.walls import doubt
from solver.work import Work

SEEDS_WITH_HOLES = [(44, 55), (31, 44, 62, 193, 394), (44, 203, 411, 570), (225,), (175,)]
ONLY_A_HOLE = 411
"""The seed for which the first walls pass the centre test by a hole alone."""
at_every_corner = pytest.mark.parametrize("sides", ADJACENT, ids="-".join)


def contested(seed, sides):
    """Two sides both want the sites in their corner, and the one that goes without must reach far."""
    rng = random.Random(seed)
    corner, count = rng.choice([each for each in ADJACENT if set(each) <= set(sides)]), rng.randint(2, 3)
    near, far = (6, 20), (20, rng.choice([40, 70, 99]))

    def between(span, vertical):
        at = rng.uniform(*span)
        return 100 - at if ("top" if vertical else "right") in corner else at

    spans = [((0, 2), (0, 2)), (far, near), (near, far)] * count + [((0, 100), (0, 100))] * rng.randint(0, 4)
    sites = [(between(x, False), between(y, True)) for x, y in spans]
    ports = [(side, between((2, 6), upright(side))) for side in corner * count]
    others = [side for side in sides if side not in corner]
    others += rng.choices(sides, k=len(sites) - len(ports) - len(others))
    return Instance(100, 100, sites, ports + [(side, rng.uniform(6, 94)) for side in others])


def most_leaders(instance):
    problem = Problem.of(instance)
    return np.array(Corner(Grid(problem), *problem.sides, Work()).draw_most()).tolist()


@at_every_corner
def test_halving_gives_the_drawing_of_the_whole_table(sides, monkeypatch):
    instances = [
        each
        for seed in range(16)
        for each in (
            contested(seed, sides),
            scattered(seed, sides, 5 + seed, 3 + 7 * seed % 40, sliding=seed % 2),
            lined_up(seed, sides, 2 + seed, 8 + seed % 7),
        )
    ]
    whole = list(map(most_leaders, instances))
    monkeypatch.setattr(staircase, "_ROWS_KEPT", 0)
    for cells in (0, 20):
        monkeypatch.setattr(staircase, "_CELLS_KEPT", cells)
        assert list(map(most_leaders, instances)) == whole


@at_every_corner
def test_a_contested_corner_serves_as_many_as_the_integer_program(sides):
    for seed in range(10):
        instance = contested(seed, sides)
        found = check_labeling(instance, label_most(instance, budget=0, shortcuts=False))
        assert len(found.leaders) == found.count_bound == optimum(instance)[0]


@pytest.mark.parametrize(("sides", "seeds"), list(zip(AROUND, SEEDS_WITH_HOLES)))
def test_a_contested_corner_is_decided_on_three_and_four_sides(sides, seeds, monkeypatch):
    """Rough drawings are refused, so that each search goes on until all walls are known."""
    settle, drawings = around.Around._settle, []

    def recorded(*arguments):
        drawings.append(settle(*arguments))
        return drawings[-1]

    def refuse(_search, node, *_):
        return max(range(4), key=lambda side: doubt(node.guess[side])), None

    monkeypatch.setattr(around.Around, "_attempt", refuse)
    monkeypatch.setattr(around.Around, "_settle", recorded)
    for seed in [*range(3), *seeds]:
        instance = contested(seed, sides)
        drawings.clear()
        found = label_all(instance, shortcuts=False)
        assert drawings.count(None) == (seed == ONLY_A_HOLE)
        assert (found is not None) == (optimum(instance)[0] == len(instance.ports))
        assert found is None or len(check_labeling(instance, found).leaders) == len(instance.ports)


def test_the_space_for_a_corner_grows_no_faster_than_its_sites():
    def peak(count):
        xy = np.random.default_rng(0).uniform(0, 1, (count, 2))
        problem = Problem.of(Instance(1, 1, xy, [("top", 0.5), ("left", 0.5)]))
        tracemalloc.start()
        drawing = Corner(Grid(problem), *problem.sides, Work()).draw()
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert drawing.size == 2
        return size

    assert peak(2000) < 5 * peak(500)
