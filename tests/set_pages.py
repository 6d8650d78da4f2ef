"""Judges the placement of several sets with the checker, as one drawing."""

import math
import random
from dataclasses import replace
from itertools import combinations
from types import SimpleNamespace

from pages import again, random_job, random_map_job, random_shaped_job

from checker import check_placement, convex_overlap, distance_to_box, meetings, merges, pieces, radius_of
from solver import LeaderStyle, SetToPlace, Where, place_sets

LED = ("margin", "callout", "ring")


def random_sets(seed):
    """Two or three random jobs, moved onto the first one's frame. Many of their sites coincide."""
    rng = random.Random(seed)
    jobs = [rng.choice([random_job, random_map_job])(10 * seed + step) for step in range(rng.randint(2, 3))]
    frame, sets = jobs[0][1], []
    for labels, page, options in jobs:
        if sets and rng.random() < 0.3:
            page, options = sets[0].page, sets[0].options
        inside = [each for each in labels if each.site[0] <= frame.width and each.site[1] <= frame.height]
        page = replace(page, width=frame.width, height=frame.height, paper=frame.paper)
        sets.append(SetToPlace(inside[:14], page, options))
    return sets


def random_shaped_sets(seed):
    """Two sets on one page with a ring or a shaped frame, each with its own placement and leaders."""
    labels, page, options = random_shaped_job(seed)
    rng = random.Random(seed)
    other = replace(options, where=rng.choice(list(Where)), leader_style=rng.choice(list(LeaderStyle)))
    own_page = replace(page, subject=rng.choice([page.subject, ()]))
    return [SetToPlace(labels[:24:2], page, options), SetToPlace(labels[1:24:2], own_page, other)]


def placed_together(sets):
    """The placements, once each has been found sound alone and all of them together."""
    placements = place_sets(sets)
    assert len(placements) == len(sets)
    labels, boxes, routes = [], [], []
    # A set that has the page to itself is placed by its own rules.
    filled = [each for each in sets if each.labels]
    widest = max(
        (each.options for each in (filled if len(filled) == 1 else sets)), key=lambda o: o.line_width
    )
    for each, own in zip(sets, placements):
        led = {route.label for route in own.leaders}
        guests = [box for box in own.boxes if box.place.value in LED and box.head not in led]
        guests += [box for box in own.boxes if box.shared and box.place.value in ("beside", "inside")]
        # A name stands off another set's marker on its site too, so only its distance is judged as if shared.
        others = [label.site for other in sets if other is not each for label in other.labels]
        farther = [
            box
            for box in own.boxes
            if box.place.value == "beside"
            and any(math.dist(each.labels[box.head].site, site) <= 0.5 for site in others)
        ]
        alone = replace(
            own,
            boxes=tuple(
                replace(box, shared=box.shared or box in farther) for box in own.boxes if box not in guests
            ),
            dropped={**own.dropped, **dict.fromkeys(box.label for box in guests)},
        )
        check_placement(each.labels, each.page, replace(each.options, line_width=widest.line_width), alone)
        first = len(labels)
        labels += [replace(label, radius=radius_of(label, each.options)) for label in each.labels]
        routes += [replace(route, label=first + route.label) for route in own.leaders]
        boxes += [replace(box, label=first + box.label, head=first + box.head) for box in own.boxes]
    check_across(labels, widest, boxes, routes)
    return placements


def placed_again(sets, first):
    """The same for a run with no change after the ``first`` placements."""
    return placed_together([replace(each, labels=again(each.labels, own)) for each, own in zip(sets, first)])


def check_across(labels, options, boxes, routes):
    assert not meetings([route.points for route in routes])
    reach = max(0.5, 2 * options.line_width) + 1e-6
    by_label = {box.label: box for box in boxes}
    for leader, other in merges(labels, options, SimpleNamespace(boxes=boxes, leaders=routes)):
        is_guest = by_label[other].shared and all(route.label != other for route in routes)
        assert is_guest and math.dist(labels[leader].site, labels[other].site) <= reach
    for one, other in combinations(boxes, 2):
        assert not convex_overlap(one.corners, other.corners), f"boxes {one.label} and {other.label} overlap"
    led = {route.label for route in routes}
    for box in boxes:
        assert not any(convex_overlap(piece, box.corners) for each in routes for piece in pieces(each.points))
        for index, label in enumerate(labels):
            if index in led or not (label.outline or label.path):
                assert distance_to_box(label.site, box.corners) >= label.radius - 1e-6
        if box.place.value in LED:
            site = labels[box.label].site
            assert any(math.dist(site, route.points[0]) <= reach for route in routes), "a box has no leader"
