"""The tables of three and four sides: their recurrence, and the sieve that is made of them."""

import math

import numpy as np
import pytest
from instances import AROUND, planted, scattered

from checker import check_labeling
from solver import SIDES, label_all, label_most
from solver.ports import around
from solver.ports.sweep import Moves, Seeds, sweep
from solver.work import Work


def random_moves(rng, columns, rows):
    floor = rng.integers(-40, 8, (columns, rows))
    cap = floor + rng.integers(0, 90, floor.shape)
    cells = np.divmod(rng.choice(floor.size, min(floor.size, 9), replace=False), rows)
    seeds = Seeds(*cells, floor[cells] - 2, floor[cells] + 30)
    barred = (slice(start, start + 2) for start in rng.integers(0, floor.shape))
    return Moves(floor, cap, rng.integers(-1, 2, floor.shape), *barred, seeds)


def cell_by_cell(moves):
    columns, rows = map(range, moves.cap.shape)
    seeds, reached = {(c, r): (low, high) for c, r, low, high in zip(*moves.seeds)}, {}
    for cell in np.ndindex(moves.cap.shape):
        column, row = cell
        entering = [seeds[cell]] if cell in seeds else []
        if (column - 1, row) in reached and row not in rows[moves.no_advance]:
            entering.append(reached[column - 1, row])
        if (column, row - 1) in reached and column not in columns[moves.no_descent]:
            entering.append([state + moves.gained[cell] for state in reached[column, row - 1]])
        if entering:
            lows, highs = zip(*entering)
            low, high = max(min(lows), moves.floor[cell]), min(max(highs), moves.cap[cell])
            if low <= high:
                reached[cell] = low, high
    return reached


@pytest.mark.parametrize("shapes", [[(1, 1)], [(90, 3)], [(3, 90)], [(150, 70), (20, 140), (64, 64)]])
def test_bands_of_diagonals_give_the_states_of_the_plain_recurrence(shapes):
    for seed in range(3):
        jobs = [random_moves(np.random.default_rng(seed), *shape) for shape in shapes]
        for moves, (least, most) in zip(jobs, sweep(jobs, Work())):
            found = {cell: (least[cell], most[cell]) for cell in zip(*np.nonzero(least <= most))}
            assert found == cell_by_cell(moves)


@pytest.mark.parametrize("sliding", [False, True])
def test_the_sieve_draws_and_refutes_as_the_walls_do(sliding, monkeypatch):
    sieve, outcomes = around.by_assignment, []

    def recorded(*arguments):
        outcomes.append(sieve(*arguments))
        return outcomes[-1]

    monkeypatch.setattr(around, "by_assignment", recorded)
    for seed in range(40):
        instance = scattered(seed, AROUND[-1 - seed % 2], 14, 13 + seed % 4, sliding)
        count = len(check_labeling(instance, label_most(instance, budget=0.1)).leaders)
        by_walls = label_most(instance, budget=0.1, shortcuts=False)
        assert count == len(by_walls.leaders) == by_walls.count_bound
    assert any(drawing for drawing, _ in outcomes)
    assert any(bound == math.inf for _, bound in outcomes)


def test_tight_instances_are_drawn_long_before_their_walls_are_known(monkeypatch):
    fill, filled = around.fill, []
    monkeypatch.setattr(around, "fill", lambda *arguments: filled.append(1) or fill(*arguments))
    for seed in range(8):
        instance = planted(seed, SIDES, 150)
        assert len(check_labeling(instance, label_all(instance)).leaders) == 150
    assert len(filled) <= 8 * 9, "curves that keep to the bisectors take 13 tables an instance"
