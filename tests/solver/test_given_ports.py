"""`label_all` and `label_most` beside the integer program."""

import math
import random

import pytest
from instances import (
    ADJACENT,
    AROUND,
    SIDE_CHOICES,
    centred,
    lined_up,
    mirrored,
    planted,
    read_cases,
    reordered,
    rotated,
    scattered,
)
from judge import optimum

from checker import check_labeling
from solver import Instance, label_all, label_most
from solver.ports import around

every_choice_of_sides = pytest.mark.parametrize("sides", SIDE_CHOICES, ids="-".join)


def samples(sides, count, most, sliding=False):
    """With fewer, as many or more ports than sites."""
    for seed in range(count):
        rng = random.Random(f"{sides}{seed}")
        sites = rng.randint(3, most)
        yield scattered(rng.random(), sides, sites, sites + rng.choice([-2, 0, 0, 2]), sliding)


def assert_optimal(instance, count, length, **options):
    best = check_labeling(instance, label_most(instance, **options))
    assert (len(best.leaders), best.length) == (count, pytest.approx(length))
    assert best.proved and best.length_bound <= length
    assert_decided(instance, count, **options)


def assert_decided(instance, count, **options):
    full = label_all(instance, **options)
    assert (full is not None) == (count == len(instance.ports))
    assert full is None or len(check_labeling(instance, full).leaders) == count


@every_choice_of_sides
def test_the_optimum_is_found_and_proved_however_the_instance_is_turned(sides):
    for instance in samples(sides, 8, 9):
        count, length = optimum(instance)
        for image in (instance, mirrored(instance), rotated(instance), reordered(instance)):
            assert_optimal(image, count, length)


@every_choice_of_sides
def test_the_papers_methods_alone_find_the_optimum(sides):
    for instance in samples(sides, 16, 10):
        assert_optimal(instance, *optimum(instance), shortcuts=False)


@pytest.mark.parametrize("sides", [*ADJACENT, *AROUND], ids="-".join)
def test_the_curves_can_be_drawn_when_many_ports_stay_unserved(sides):
    for seed in range(60):
        instance = scattered(seed, sides, 4 + seed % 6, 12)
        by_curves = check_labeling(instance, label_most(instance, shortcuts=False))
        assert len(by_curves.leaders) == by_curves.count_bound == len(label_most(instance).leaders)


@every_choice_of_sides
@pytest.mark.parametrize("shortcuts", [True, False])
def test_sliding_ports_serve_the_most_and_are_no_longer_than_on_whole_numbers(sides, shortcuts):
    for instance in samples(sides, 4, 6, sliding=True):
        count, length = optimum(instance)
        for image in (instance, rotated(instance)):
            best = check_labeling(image, label_most(image, budget=math.inf, shortcuts=shortcuts))
            assert len(best.leaders) == count and best.proved
            assert length - 2 * count <= best.length <= length + 1e-2 and best.length_bound <= length
            assert_decided(image, count, shortcuts=shortcuts)


@pytest.mark.parametrize("sides", AROUND, ids="-".join)
def test_sliding_never_serves_fewer_than_ports_in_the_middle(sides):
    instance = scattered(1, sides, 30, 30, sliding=True)
    sliding = check_labeling(instance, label_most(instance, budget=0.02))
    assert len(sliding.leaders) >= len(label_most(centred(instance), budget=0.02).leaders)


@every_choice_of_sides
def test_sites_that_line_up_get_no_crossing_and_true_bounds(sides):
    for seed in range(12):
        instance = lined_up(seed, sides, 2 + seed % 6, 2 + seed % 5)
        count, length = optimum(instance)
        found = check_labeling(instance, label_most(instance))
        assert len(found.leaders) <= count <= found.count_bound
        assert len(found.leaders) < count or found.length_bound <= length
        assert_decided(instance, count)


@pytest.mark.parametrize("sides", [ADJACENT[0], *AROUND], ids="-".join)
@pytest.mark.parametrize("budget", [0, 0.002])
def test_a_search_that_stops_early_returns_true_bounds(sides, budget):
    for seed in range(4):
        instance = scattered(seed, sides, 12, 12)
        count, length = optimum(instance)
        found = check_labeling(instance, label_most(instance, budget=budget))
        assert 0 < len(found.leaders) <= count <= found.count_bound
        assert len(found.leaders) < count or found.length_bound <= length
        assert not found.proved or (len(found.leaders), found.length) == (count, pytest.approx(length))


@every_choice_of_sides
def test_a_planted_labeling_is_found_again(sides):
    instance = planted(0, sides, 60)
    assert len(check_labeling(instance, label_all(instance, shortcuts=False)).leaders) == 60


def test_searches_from_every_corner_agree(monkeypatch):
    monkeypatch.setattr(around, "_LARGE", 0)
    monkeypatch.setattr(around, "_FIRST_TURN", 1)
    for instance in samples(AROUND[-1], 25, 12):
        assert_optimal(instance, *optimum(instance), shortcuts=False)


@pytest.mark.parametrize(("sites", "ports"), [([], []), ([(1, 1)], []), ([], [("top", 1)])])
def test_nothing_to_join_is_an_empty_labeling(sites, ports):
    instance = Instance(4, 4, sites, ports)
    assert_optimal(instance, 0, 0.0)


@pytest.mark.parametrize("name", ["small", "near-misses"])
def test_the_solved_cases_are_answered_and_proved(shared, name):
    for instance, case in read_cases(shared / "cases" / f"{name}.jsonl"):
        assert_optimal(instance, case["count"], case["length"])
