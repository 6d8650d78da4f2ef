"""The start for a crowd in the margins. The search would mend its faults unseen, so it is judged here."""

import random
from dataclasses import replace
from itertools import combinations

import pytest
from pages import HEIGHT, UPRIGHT, labeled, placed, spread
from shapely.geometry import LineString

from solver import SIDES, Label, Page, TextAngle
from solver.margins import start
from solver.margins.plans import Plans
from solver.prepare.validate import accept
from solver.work import Work

DOTS = replace(UPRIGHT, marker_radius=0.7)
JOG = 1.0
"""No leader runs along its side for less, unless it meets the name straight."""


def crowd(seed):
    rng = random.Random(seed)
    sides = rng.choice([SIDES, SIDES, ("left", "right"), ("top", "right"), ("bottom",), SIDES[1:]])
    legend = [(-20, 60, 25, 90)] * (seed % 2)
    page = Page(rng.choice([200, 280, 500]), rng.choice([190, 300]), sides, obstacles=legend)
    labels = spread(seed, 180, page, huddle=seed % 3 == 0)
    return [replace(each, priority=rng.random() * (seed % 4 > 0)) for each in labels], page


def begun(labels, page):
    """Each stand's label, side and port."""
    plans = Plans(accept(labels, page, DOTS, ()))
    found = plans.start(TextAngle.UPRIGHT, Work(None))
    assert not found.fell_back
    stands = found.stands
    sides = [SIDES[found.rails[rail].side] for rail in stands.rail]
    return list(zip(plans.spots.first[stands.spot].tolist(), sides, stands.port.tolist()))


def leader(site, side, port, page):
    x, y = site
    if side in ("left", "right"):
        return LineString([site, (x, port), (page.width * (side == "right"), port)])
    return LineString([site, (port, y), (port, page.height * (side == "top"))])


@pytest.mark.parametrize("seed", range(12))
def test_a_crowds_start_is_a_drawing(seed):
    labels, page = crowd(seed)
    stands = begun(labels, page)
    assert len(stands) > 40
    leaders = [leader(labels[label].site, side, port, page) for label, side, port in stands]
    assert min(one.distance(other) for one, other in combinations(leaders, 2)) > DOTS.leader_gap
    for x0, y0, x1, y1 in page.obstacles:
        assert not any(each.intersects(LineString([(x0, y0), (x1, y1)]).envelope) for each in leaders)
    for side in page.sides:
        ports = sorted(port for _, own, port in stands if own == side)
        assert all(after - before > HEIGHT + DOTS.spacing - 1e-6 for before, after in zip(ports, ports[1:]))
    runs = [abs(port - labels[label].site[side in ("left", "right")]) for label, side, port in stands]
    assert not [run for run in runs if 0.46 < run < JOG - 1e-6]


def test_a_long_row_of_points_takes_turns_between_top_and_bottom():
    labels = [Label((2.2 * index + 1.1, 200), [(12, 3.7)], radius=1.0) for index in range(260)]
    assert len(placed(labels, Page(572, 400), UPRIGHT).boxes) >= 255


def test_lining_up_labels_more_of_a_crowd_than_settling(monkeypatch):
    page = Page(260, 190)
    crowds = [spread(seed, 220, page, huddle=seed % 2) for seed in range(4)]
    lined_up = sum(len(placed(labels, page, DOTS).boxes) for labels in crowds)
    monkeypatch.setattr(start, "CROWD", 1000)
    assert lined_up > 1.02 * sum(len(placed(labels, page, DOTS).boxes) for labels in crowds)


def test_lining_up_costs_a_crowd_no_important_labels(monkeypatch):
    page = Page(240, 170)
    crowds = [
        [replace(each, priority=-index) for index, each in enumerate(spread(seed, 220, page, huddle=True))]
        for seed in range(5)
    ]

    def foremost():
        return sum(len(labeled(placed(labels, page, DOTS)) & set(range(50))) for labels in crowds)

    lined_up = foremost()
    monkeypatch.setattr(start, "CROWD", 1000)
    assert lined_up >= foremost()
