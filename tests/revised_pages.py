"""Takes a placed page through seeded edits, under the checker's eye."""

import math
from dataclasses import replace

from pages import HEIGHT, again, placed

from checker import convex_overlap, distance_between, meetings, pieces, rectangle
from solver import Earlier, place_labels


def check_edits(rng, labels, page, options, placement):
    """First labels come and go, and the map may be panned. Then two boxes are fixed anywhere."""
    pan = rng.choice([0, 0, 2])
    labels = [
        replace(label, earlier=None) if rng.random() < 0.1 else label
        for label in again(labels, placement)
        if rng.random() < 0.9 and label.site[0] + pan <= page.width
    ]
    labels = [
        label if label.outline or label.path else replace(label, site=(label.site[0] + pan, label.site[1]))
        for label in labels
    ]
    labels = again(labels, placed(labels, page, options))
    for index in rng.sample(range(len(labels)), min(len(labels), 2)):
        x, y = rng.uniform(-20, page.width + 10), rng.uniform(-10, page.height + 10)
        labels[index] = replace(
            labels[index], earlier=Earlier(rectangle(x, y, x + 9, y + HEIGHT), fixed=True)
        )
    placement = place_labels(labels, page, options)
    assert sorted([*(box.label for box in placement.boxes), *placement.dropped]) == list(range(len(labels)))
    for index, label in enumerate(labels):
        if label.earlier.fixed and index not in placement.strained:
            assert_clear(placement, index)


def assert_clear(placement, fixed):
    (box,) = (box for box in placement.boxes if box.label == fixed)
    own = [route.points for route in placement.leaders if route.label == fixed]
    for other in (other for other in placement.boxes if other.label != fixed):
        assert not any(
            convex_overlap(shape, other.corners) for shape in (box.corners, *pieces(own[0] if own else ()))
        )
    for route in (route for route in placement.leaders if route.label != fixed):
        assert not any(convex_overlap(piece, box.corners) for piece in pieces(route.points))
        if own and math.dist(own[0][0], route.points[0]) > 1.2:
            assert not meetings([*own, route.points]) and distance_between(*own, route.points) > 0.299
