"""`length_bound` is below every labeling's length, to the last digit, and is not made to fit the answer."""

import math
import random
from fractions import Fraction
from itertools import permutations

import pytest
from instances import SIDE_CHOICES, scattered
from judge import optimum

from checker import check_labeling
from solver import Instance, label_all, label_most
from solver.ports import solve
from solver.ports.problem import Problem

every_choice_of_sides = pytest.mark.parametrize("sides", SIDE_CHOICES, ids="-".join)


def scaled(instance, factor):
    sites = [(x * factor, y * factor) for x, y in instance.sites]
    ports = [(side, at * factor) for side, at in instance.ports]
    return Instance(instance.width * factor, instance.height * factor, sites, ports)


def exact_length(labeling):
    ends = [zip(leader.points[0], leader.points[-1]) for leader in labeling.leaders]
    return sum(abs(Fraction(start) - Fraction(end)) for each in ends for start, end in each)


def tenths(seed, sides, sliding):
    """Sites and ports at tenths, or at the next number up, as 0.1 + 0.2 is to 0.3."""
    rng = random.Random(f"{sides}{seed}")

    def place():
        at = rng.randint(1, 9) / 10
        return rng.choice([at, math.nextafter(at, 1)])

    ports = []
    for side in sides:
        ends = sorted({place() for _ in range(rng.randint(2, 4))})
        ports += [(side, where) for where in (zip(ends, ends[1:]) if sliding else ends)]
    return Instance(1, 1, [(place(), place()) for _ in range(rng.randint(2, 6))], ports)


@every_choice_of_sides
def test_the_bound_is_just_below_the_judges_length_in_any_unit(sides):
    for seed in range(3):
        instance = scattered(seed, sides, 7, 5 + 2 * seed)
        count, length = optimum(instance)
        for factor in (0.1, 1 / 3, 1e-60, 7e60):
            found = label_most(scaled(instance, factor))
            assert len(found.leaders) == count and found.proved
            assert length * factor * (1 - 1e-8) < found.length_bound <= length * factor
            assert found.length_bound <= min(found.length, exact_length(found))


@every_choice_of_sides
@pytest.mark.parametrize("sliding", [False, True])
def test_coordinates_that_differ_in_the_last_digit_give_no_crossing_and_a_true_bound(sides, sliding):
    for seed in range(15):
        instance, calls = tenths(seed, sides, sliding), iter(range(200_000))
        best = label_most(instance, budget=math.inf, progress=lambda _, calls=calls: next(calls) < 0)
        for found in filter(None, (best, label_most(instance, budget=0), label_all(instance))):
            check_labeling(instance, found)
            assert len(best.leaders) <= found.count_bound
            assert len(found.leaders) < len(best.leaders) or found.length_bound <= exact_length(best)


def test_opposite_leaders_do_not_cross_where_rounding_hides_the_gain():
    sites = [(0.7, 0.9), (0, 0.4), (0.9, 0.5000000000000001), (0.9000000000000001, 0.6)]
    ports = [("right", 0.10000000000000002), ("left", 0.15), ("left", 0.35), ("left", 0.65)]
    for order in permutations(sites):
        instance = Instance(1, 1, order, ports)
        assert len(check_labeling(instance, label_all(instance)).leaders) == 4


@every_choice_of_sides
def test_sliding_ports_that_keep_a_finer_hair_do_not_beat_the_bound(sides, monkeypatch):
    instances = [scattered(seed, sides, 6, 6, sliding=True) for seed in range(4)]
    answers = [label_most(instance, budget=math.inf) for instance in instances]
    monkeypatch.setattr(Problem, "hair", 1e-9)
    for instance, found in zip(instances, answers):
        finer = check_labeling(instance, label_most(instance, budget=math.inf))
        assert len(finer.leaders) == len(found.leaders) and found.length_bound <= finer.length


@pytest.mark.parametrize("call", [label_all, label_most])
def test_a_false_bound_is_not_hidden(call, monkeypatch):
    instance = Instance(10, 10, [(2, 3)], [("top", 4)])
    monkeypatch.setattr(solve, "bound_of_cheapest", lambda *_: 100.0)
    found = call(instance)
    assert (found.length, found.length_bound) == (9, 100)
