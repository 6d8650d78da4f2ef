"""Boxes that the user fixed. They get their leaders first, and all other labels then keep off both."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np
from shapely.geometry import LineString, Polygon
from shapely.geometry import Point as Dot
from shapely.ops import unary_union
from shapely.prepared import prep

from ..candidates.band import toward
from ..candidates.leaders import SHORTEST_JOG_MM
from ..finish.drawing import alignment
from ..geometry import segments
from ..geometry.frame import BOTTOM, LEFT, RIGHT, SIDES, TOP, Array, Point
from ..geometry.raster import Raster, bounds_of
from ..model import SPOT_MM, TOUCH_MM, Box, Label, LeaderStyle, Place, Route, Where
from ..prepare.scene import Scene
from ..search import prices
from ..work import Work

_BESIDE_MM = 1.0
"""A box that is no more than this beyond the offset from its marker needs no leader."""
_SQUARE_MM = 0.45
"""A leader may miss a box's middle by this to stay square to it, as in the margins."""
_AREA_CELLS = 40_000


def with_fixed(
    scene: Scene, work: Work, ruled: Callable[[int], Scene] | None = None
) -> tuple[Scene, list[Box], list[Route]]:
    """The fixed labels' boxes and leaders, and the scene in which those stand.

    Where labels differ in their options, ``ruled`` gives the scene with those of one label.
    """
    fixed = [index for index, label in enumerate(scene.labels) if label.earlier and label.earlier.fixed]
    if not fixed:
        return scene, [], []
    own = {index: ruled(index) if ruled else scene for index in fixed}
    boxes = [_box(own[index], index) for index in fixed]
    loose = [label.earlier for label in scene.labels if label.earlier and not label.earlier.fixed]
    # Those that lie under a fixed box must move in any case.
    taken = prep(unary_union([Polygon(box.corners) for box in boxes]))
    loose = [each for each in loose if each.corners and not taken.intersects(Polygon(each.corners))]
    disturbed = segments.from_lines([line for each in loose for line in (each.leader, _ring(each.corners))])[
        0
    ]
    walls = np.vstack(
        [segments.outlines(scene.obstacles), segments.from_lines([_ring(b.corners) for b in boxes])[0]]
    )
    routes = []
    for box in (box for box in boxes if box.place not in (Place.BESIDE, Place.INSIDE)):
        work.spend(0)
        points = _best(scene, box, list(_leaders(own[box.label], box)), walls, disturbed)
        routes.append(Route(box.label, box.side, points))
        walls = np.vstack([walls, segments.from_lines([points])[0]])
    bounds = np.array([bounds_of([box.corners]) for box in boxes])
    legs = np.vstack([np.empty((0, 4)), *(_beyond_spot(scene, route) for route in routes)])
    return replace(scene, fixed=fixed, fixed_boxes=bounds, fixed_legs=legs), boxes, routes


def _ring(corners: Sequence[Point]) -> list[Point]:
    return [*corners, *corners[:1]]


def _box(scene: Scene, index: int) -> Box:
    label = scene.labels[index]
    corners = tuple(label.earlier.corners if label.earlier else ())
    (x0, y0), (x1, y1), *_ = corners
    angle, middle = float(round(math.degrees(math.atan2(y1 - y0, x1 - x0)), 6)), np.mean(corners, axis=0)
    depths = scene.frame.views(middle[None])[1][:, 0]
    if depths.min() < 0 and not scene.page.outline:
        side = int(depths.argmin())
        return Box(index, SIDES[side], corners, angle, alignment(side, angle), 0, False, head=index)
    west, south, east, north = bounds_of([corners])
    x, y = label.site
    side = int(np.array([south - y, west - x, y - north, x - east]).argmax())
    align = {TOP: "center", RIGHT: "left", BOTTOM: "center", LEFT: "right"}[side]
    place = Place.MARGIN if scene.is_in_margin(middle) else _place(scene, label, corners)
    if place is Place.CALLOUT and scene.options.where == Where.AROUND:
        place = Place.RING
    return Box(
        index,
        SIDES[side],
        corners,
        angle,
        "center" if place is Place.INSIDE else align,
        0,
        False,
        None,
        index,
        place,
    )


def _place(scene: Scene, label: Label, corners: Sequence[Point]) -> Place:
    shape = Polygon(corners)
    if label.outline:
        area = Raster(bounds_of([corners], 1.0), _AREA_CELLS)
        area.fill(label.outline)
        is_inside = area.share(np.array([bounds_of([corners])]))[0] > 0.5 or shape.covers(Dot(label.site))
        return Place.INSIDE if is_inside else Place.CALLOUT
    gap = shape.distance(LineString(label.path) if label.path else Dot(label.site)) - (label.radius or 0.0)
    return Place.BESIDE if gap <= scene.options.offset + _BESIDE_MM else Place.CALLOUT


def _leaders(scene: Scene, box: Box) -> Iterator[tuple[tuple[Point, ...], float]]:
    """To each edge, at its middle or level with the name, with the price of each shape."""
    label, style = scene.labels[box.label], scene.options.leader_style
    (x, y), shape = label.site, Polygon(box.corners)
    before = tuple(label.earlier.leader if label.earlier else ())
    if before and math.dist(before[0], (x, y)) < TOUCH_MM and shape.exterior.distance(Dot(before[-1])) < 1e-6:
        yield ((x, y), *before[1:]), -prices.SHIFTED
    slanted = box.place is Place.CALLOUT or style == LeaderStyle.STRAIGHT
    ring, is_on_rail = _ring(box.corners), box.place is Place.MARGIN and not scene.page.outline
    head = min((label.head or math.inf) / math.dist(ring[1], ring[2]), 1.0)
    # The edges under the text, at its end, over it and at its start.
    shares, tolls = (0.5, 1 - head / 2, 0.5, head / 2), (prices.UNDER_DETAIL * (head < 1), 0.0, 0.0, 0.0)
    for (x0, y0), (x1, y1), share, toll in zip(ring, ring[1:], shares, tolls):
        u, v = x0 + share * (x1 - x0), y0 + share * (y1 - y0)
        u, v = (
            x if abs(x - u) < _SQUARE_MM and y0 == y1 else u,
            y if abs(y - v) < _SQUARE_MM and x0 == x1 else v,
        )
        run = min(abs(u - x), abs(v - y))
        shapes: list[tuple[tuple[Point, ...], float]] = [((), 0.0 if slanted or not run else 3 * prices.BEND)]
        if run >= SHORTEST_JOG_MM:
            elbow = x + math.copysign(run, u - x), y + math.copysign(run, v - y)
            square = prices.BEND + prices.SLOPE * (slanted or style == LeaderStyle.DIAGONAL)
            shapes += [(((u, y),), square), (((x, v),), square), ((elbow,), prices.BEND + 3 * prices.SLOPE)]
        outward = np.array([y1 - y0, x0 - x1]) / math.dist((x0, y0), (x1, y1))
        is_hooked = is_on_rail and outward @ toward(SIDES.index(box.side)) > -0.5
        for bends, price in shapes:
            points = tuple(dict.fromkeys([(x, y), *bends, (u, v)]))
            points = points if len(points) > 1 else (points[0], (u + TOUCH_MM, v))
            arrival = np.subtract(points[-2], points[-1])
            squareness = float(arrival @ outward) / float(np.hypot(*arrival))
            grazing = prices.GRAZING * (1 - squareness) if squareness > 0.1 else prices.MERGING
            yield points, price + toll + grazing + prices.HOOKED * is_hooked


def _best(
    scene: Scene, box: Box, leaders: list[tuple[tuple[Point, ...], float]], walls: Array, disturbed: Array
) -> tuple[Point, ...]:
    """What a leader meets only adds to the price of its shape and length, so most need not be tested."""
    best, least = leaders[0][0], math.inf
    for bare, points in sorted(
        (price + sum(map(math.dist, each, each[1:])), each) for each, price in leaders
    ):
        if bare >= least:
            break
        if (price := bare + _price(scene, box, points, walls, disturbed)) < least:
            best, least = points, price
    return best


def _price(scene: Scene, box: Box, points: Sequence[Point], walls: Array, disturbed: Array) -> float:
    """A leader that must meet something prefers a marker, which may end up with no label."""
    legs, options = segments.from_lines([points])[0], scene.options
    own = np.isin(walls, segments.from_lines([_ring(box.corners)])[0]).all(axis=1)
    price = prices.MERGING * len(segments.near_pairs(legs, walls[~own], options.leader_gap)[0])
    price += prices.SHIFTED / 2 * len(segments.near_pairs(legs, disturbed, options.leader_gap)[0])
    x, y, radius = scene.markers.T
    apart = np.hypot(x - points[0][0], y - points[0][1]) > np.maximum(radius + radius[box.label], SPOT_MM)
    dots = segments.from_points(scene.markers[apart, :2])
    crossed = sum(
        len(each[0]) for each in segments.near_blocks(dots, legs, radius[apart] + options.passing_gap)
    )
    return price + prices.MERGING / 4 * crossed


def _beyond_spot(scene: Scene, route: Route) -> Array:
    """The legs of a leader, less a little room where other labels of its spot must start theirs."""
    legs = segments.from_lines([route.points])[0]
    reach = max(SPOT_MM, scene.options.leader_gap)
    if np.count_nonzero(np.hypot(*(scene.sites - route.points[0]).T) <= reach) > 1:
        run = legs[0, 2:] - legs[0, :2]
        legs[0, :2] += run * min(3 * reach / float(np.hypot(*run)), 1.0)
    return legs
