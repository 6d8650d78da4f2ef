"""The index of shapes and the gaps between them, against shapely."""

import numpy as np
import pytest
from shapely.geometry import LineString, Point, box

from solver.geometry import shapes
from solver.geometry.raster import Raster


def random_segments(rng, count, size):
    """Long and short ones, of which two in three run along an axis."""
    starts = rng.uniform(-0.2 * size, size, (count, 2))
    runs = rng.normal(0, 1, (count, 2)) * rng.choice([2, size / 3], (count, 1))
    return starts, starts + runs * rng.choice([[1, 0], [0, 1], [1, 1]], count)


@pytest.mark.parametrize("seed", range(12))
def test_no_shape_within_reach_is_missed_and_no_gap_is_too_wide(seed):
    rng = np.random.default_rng(seed)
    size, reach = rng.choice([20, 300, 5000]), rng.choice([0.01, 1.5, 30])
    starts, ends = random_segments(rng, 150, size)
    corners = rng.uniform(0, size, (rng.choice([1, 8, 70]), 2))
    rects = np.hstack([corners, corners + rng.uniform(0, size / 5, corners.shape)])
    lines, boxes = [LineString(each) for each in zip(starts, ends)], [box(*each) for each in rects]
    many = shapes.of_segments(starts, ends)
    few = shapes.together(shapes.of_segments(starts[:9], ends[:9]), shapes.of_rects(rects))
    true = np.array([[line.distance(other) for other in lines[:9] + boxes] for line in lines])

    found = np.full(true.shape, np.inf)
    for one, other, gap in shapes.near(many, few, reach):
        found[one, other] = gap
    assert (found[true < reach] <= true[true < reach] + 1e-9).all()
    # A gap is measured along an axis or a normal, so it is short only where corners face each other.
    assert (true[found < 1e-9] < 1e-6).all() and np.isinf(found[true > 3 * reach]).all()


@pytest.mark.parametrize("seed", range(6))
def test_each_point_finds_the_rectangles_within_its_own_reach(seed):
    rng = np.random.default_rng(seed)
    corners, points = rng.uniform(0, 100, (2, 130, 2))
    rects, reach = np.hstack([corners, corners + rng.uniform(0, 20, (130, 2))]), rng.choice([0.5, 3, 25], 130)
    more = rng.choice([0, 9], 130) if seed % 2 else 0.0
    found = {
        (one, point): max(gap, 0)
        for block in shapes.near_points(shapes.of_rects(rects), points, reach, more)
        for one, point, gap in zip(*block)
    }
    true = {
        (i, j): box(*rect).distance(Point(*at)) for i, rect in enumerate(rects) for j, at in enumerate(points)
    }
    within = np.broadcast_to(more, 130)[:, None] + reach
    assert found == pytest.approx({pair: gap for pair, gap in true.items() if gap < within[pair]})


@pytest.mark.parametrize("width", [0.2, 0.6, 1.0, 2.6, 7.4])
def test_a_stroke_marks_its_width_and_little_more(width):
    raster = Raster((0, 0, 40, 40), 1_000_000)
    raster.stroke([[(20.05, 20.05)]], width)
    for axis in (0, 1):
        for way in (1, -1):
            inner, outer = (20.05 + np.eye(2)[axis] * way * (width / 2 + more) for more in (0, 0.25))
            assert raster.share(np.tile([inner, outer], 2)).tolist() == [1, 0]


@pytest.mark.parametrize("seed", range(6))
def test_a_rectangle_encloses_the_dots_well_within_it_and_none_on_its_edge(seed):
    rng, raster = np.random.default_rng(seed), Raster((0, 0, 40, 40), 6400)
    dots = rng.integers(-20, 100, (60, 2)) * raster.cell
    rects = np.sort(rng.integers(0, 81, (500, 2, 2)), axis=1).reshape(-1, 4) * raster.cell
    raster.dot(dots)
    depth = np.minimum(dots - rects[:, None, :2], rects[:, None, 2:] - dots).min(axis=2).max(axis=1)
    is_enclosed = raster.is_enclosed(rects)
    assert (depth == 0).any() and not is_enclosed[depth <= 0].any()
    assert is_enclosed[depth > raster.cell].all()
