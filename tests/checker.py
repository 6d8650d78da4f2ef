"""Judges the solver's drawings in exact arithmetic. It shares no code with the solver, nor with shapely."""

import math
from fractions import Fraction

import numpy as np

SLACK = 1e-6
_ON_MAP = ("beside", "inside", "callout")
PLACES = ("margin",), _ON_MAP, ("margin", *_ON_MAP), ("ring", "margin")


def segments_meet(a, b, c, d):
    """Whether the closed segments ab and cd share a point."""
    for k in (0, 1):
        if max(a[k], b[k]) < min(c[k], d[k]) or max(c[k], d[k]) < min(a[k], b[k]):
            return False
    a, b, c, d = ([Fraction(value) for value in point] for point in (a, b, c, d))
    return _turn(a, b, c) * _turn(a, b, d) <= 0 and _turn(c, d, a) * _turn(c, d, b) <= 0


def _turn(a, b, c):
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def pieces(line):
    return list(zip(line, line[1:]))


def meetings(lines):
    """The pairs of polylines that cross, touch or overlap."""
    parts = sorted(
        (min(a[0], b[0]), max(a[0], b[0]), i, a, b) for i, ln in enumerate(lines) for a, b in pieces(ln)
    )
    found, active = set(), []
    for left, right, index, a, b in parts:
        active = [part for part in active if part[0] >= left]
        found.update(
            (other, index) for _, other, c, d in active if other != index and segments_meet(a, b, c, d)
        )
        active.append((right, index, a, b))
    return sorted(found)


def length(line):
    return sum(math.dist(a, b) for a, b in pieces(line))


def distance_to_line(point, line):
    def to_piece(a, b):
        dx, dy = b[0] - a[0], b[1] - a[1]
        share = ((point[0] - a[0]) * dx + (point[1] - a[1]) * dy) / (dx * dx + dy * dy or 1)
        share = min(max(share, 0), 1)
        return math.dist(point, (a[0] + share * dx, a[1] + share * dy))

    return min(to_piece(a, b) for a, b in pieces(line))


def distance_between(one, other):
    """Of two polylines that do not cross."""
    return min(distance_to_line(point, line) for ends, line in ((one, other), (other, one)) for point in ends)


def convex_overlap(one, other):
    """Whether two convex shapes, of two corners or more, overlap by more than rounding."""
    for shape in (one, other):
        for a, b in pieces([*shape, shape[0]]):
            size = math.dist(a, b)
            if size:
                first, second = ([_turn(a, b, p) / size for p in each] for each in (one, other))
                if max(first) <= min(second) + SLACK or max(second) <= min(first) + SLACK:
                    return False
    return True


def near_pairs(some, others=None, reach=SLACK):
    """Indices of the shapes whose bounds come within reach: of two lists, or of one with itself."""
    one, other = (
        np.array([[*np.min(shape, axis=0), *np.max(shape, axis=0)] for shape in each]).reshape(-1, 4)
        for each in (some, some if others is None else others)
    )
    gaps = np.maximum(one[:, None, :2] - other[:, 2:], other[:, :2] - one[:, None, 2:]).max(axis=2)
    return [(i, j) for i, j in np.argwhere(gaps <= reach).tolist() if others is not None or i < j]


def rectangle(xmin, ymin, xmax, ymax):
    return (xmin, ymin), (xmax, ymin), (xmax, ymax), (xmin, ymax)


def check_labeling(instance, labeling):
    """Assert that a labeling is a set of disjoint one-bend leaders, and that its figures are true."""
    leaders = labeling.leaders
    assert (
        len({leader.site for leader in leaders}) == len({leader.port for leader in leaders}) == len(leaders)
    )
    for leader in leaders:
        side, where = instance.ports[leader.port]
        low, high = where if isinstance(where, tuple) else (where, where)
        along = int(side in ("left", "right"))
        edge = {"top": instance.height, "right": instance.width}.get(side, 0)
        site, end = instance.sites[leader.site], leader.points[-1]
        assert tuple(leader.points[0]) == site
        assert end[1 - along] == edge and low <= end[along] <= high
        bend = (site[0], end[1]) if along else (end[0], site[1])
        assert set(map(tuple, leader.points)) == {site, bend, tuple(end)} and len(leader.points) <= 3
    assert not meetings([leader.points for leader in leaders])
    assert math.isclose(labeling.length, sum(length(leader.points) for leader in leaders), abs_tol=SLACK)
    assert labeling.count_bound >= len(leaders) and labeling.length_bound <= labeling.length
    return labeling


def check_placement(labels, page, options, placement, given_boxes=False):
    """Assert what every placement promises."""
    boxes = {box.label: box for box in placement.boxes}
    assert sorted([*(box.label for box in placement.boxes), *placement.dropped]) == list(range(len(labels)))
    assert len(boxes) <= placement.count_bound
    lines = [route.points for route in placement.leaders]
    assert not meetings(lines)
    assert not placement.fell_back and placement.length_bound <= placement.length
    assert not merges(labels, options, placement)
    shapes = [box.corners for box in placement.boxes]
    for one, other in ([placement.boxes[i] for i in pair] for pair in near_pairs(shapes)):
        assert not convex_overlap(one.corners, other.corners), f"boxes {one.label} and {other.label} overlap"
    free = [box for box in placement.boxes if not (given_boxes or is_fixed(labels[box.label]))]
    for i, j in near_pairs([box.corners for box in free], reach=options.spacing):
        gap = distance_between(*([*box.corners, box.corners[0]] for box in (free[i], free[j])))
        assert gap >= options.spacing - SLACK, f"boxes {free[i].label} and {free[j].label} are {gap} apart"
    reach = max(0.5, 2 * options.line_width) + SLACK
    widest = max((radius_of(label, options) for label in labels), default=0)
    led, around = {route.label for route in placement.leaders}, [[] for _ in shapes]
    # No marker that is farther than this could be nearer than that of a name beside it.
    for i, j in near_pairs(shapes, [[label.site] for label in labels], options.offset + reach + 2 * widest):
        around[i].append((j, labels[j]))
    for box, near in zip(placement.boxes, around):
        own, place = labels[box.label], box.place.value
        in_margin = _check_shaped_margin if page.outline else _check_box
        (in_margin if place == "margin" else _check_on_map)(own, page, box, given_boxes)
        assert place in PLACES[2 if given_boxes else options.where]
        assert box.head in boxes and math.dist(own.site, labels[box.head].site) <= reach
        for index, label in () if given_boxes and place == "margin" else near:
            if not (label.outline or label.path) or index in led:
                gap = distance_to_box(label.site, box.corners) - radius_of(label, options)
                assert gap >= -SLACK, f"box {box.label} covers a marker"
        if place == "beside" and not (own.outline or own.path or box.shared):
            gaps = {i: distance_to_box(each.site, box.corners) - radius_of(each, options) for i, each in near}
            mates = (index for index, label in near if math.dist(label.site, own.site) > reach)
            assert gaps.get(box.label, math.inf) <= options.offset + reach + widest
            assert gaps[box.label] <= min((gaps[index] for index in mates), default=math.inf) + SLACK
    assert sorted(route.label for route in placement.leaders) == sorted(
        {box.head for box in placement.boxes if box.place.value in ("margin", "callout", "ring")}
    )
    for route in placement.leaders:
        box = boxes[route.label]
        assert route.side == box.side
        assert math.dist(route.points[0], labels[route.label].site) < 1e-4
        assert distance_to_line(route.points[-1], [*box.corners, box.corners[0]]) < SLACK
    legs = [piece for line in lines for piece in pieces(line)]
    shapes += [rectangle(*rect) for rect in page.obstacles]
    assert not any(convex_overlap(legs[i], shapes[j]) for i, j in near_pairs(legs, shapes))
    return placement


def is_fixed(label):
    return bool(label.earlier and label.earlier.fixed)


def within(point, rings):
    """Whether a point lies within an odd number of rings."""
    x, y = point
    edges = (edge for ring in rings for edge in pieces([*ring, ring[0]]))
    return (
        sum(
            (a[1] > y) != (b[1] > y) and x < a[0] + (y - a[1]) * (b[0] - a[0]) / (b[1] - a[1])
            for a, b in edges
        )
        % 2
        == 1
    )


def distance_to_box(point, corners):
    """Negative inside."""
    return distance_to_line(point, [*corners, corners[0]]) * (-1 if within(point, [corners]) else 1)


def _keeps_off(corners, lines, gap=0.0):
    ring = [*corners, corners[0]]
    for line in ([*line, line[-1]] for line in lines):
        if meetings([ring, line]) or within(line[0], [corners]) or distance_between(ring, line) < gap - SLACK:
            return False
    return True


def _check_on_map(label, page, box, given):
    (x0, y0), _, (x1, y1), _ = box.corners
    assert box.angle == 0 and min(x0, y0, page.width - x1, page.height - y1) >= -SLACK
    size = label.stand_in if box.stand_in else label.sizes[box.size]
    assert given or math.dist((x1 - x0, y1 - y0), size) < SLACK
    assert label.pin in (None, box.side)
    assert not any(convex_overlap(box.corners, rectangle(*rect)) for rect in page.obstacles)
    for avoid in page.avoid:
        lines = [[*ring, ring[0]] for ring in avoid.lines] if avoid.filled else avoid.lines
        assert _keeps_off(box.corners, lines, avoid.width / 2)
        assert not (avoid.filled and within(box.corners[0], avoid.lines))
    closed = [[*ring, ring[0]] for ring in page.outline]
    assert not closed or any(within(box.corners[0], [ring]) for ring in closed), "a box is outside the frame"
    assert box.place.value != "ring" or _lies_outside(box.corners, page.subject), "a box lies on the subject"
    assert len(closed) != 1 or _keeps_off(box.corners, closed)
    if box.place.value == "inside" and box.head == box.label:
        assert within(box.corners[0], label.outline)
        assert _keeps_off(box.corners, [[*ring, ring[0]] for ring in label.outline])
    elif box.place.value == "beside" and label.path and not (box.shared or box.stand_in):
        assert _keeps_off(box.corners, [label.path])


def _lies_outside(corners, rings):
    return all(_keeps_off(corners, [[*ring, ring[0]]]) and not within(corners[0], [ring]) for ring in rings)


def _check_shaped_margin(label, page, box, _):
    """For an outline that lies within the frame's rectangle."""
    assert box.angle == 0 and box.side in page.sides and label.pin in (None, box.side)
    assert _lies_outside(box.corners, page.outline)
    assert not any(convex_overlap(box.corners, rectangle(*rect)) for rect in page.obstacles)
    for corner in box.corners:
        depth = min(distance_to_line(corner, [*ring, ring[0]]) for ring in page.outline)
        assert page.max_depth is None or depth <= page.max_depth + SLACK
        assert not page.paper or distance_to_box(corner, rectangle(*page.paper)) <= SLACK


def radius_of(label, options):
    return options.marker_radius if label.radius is None else label.radius


def merges(labels, options, placement):
    """Pairs of leaders that print as one, and of a leader and a labeled marker that it runs through."""
    gap = max(0.3, 2 * options.line_width)
    routes, boxes = placement.leaders, placement.boxes
    lines, sites = [route.points for route in routes], [[labels[box.label].site] for box in boxes]
    found = [
        (routes[i].label, routes[j].label)
        for i, j in near_pairs(lines, reach=gap)
        if distance_between(lines[i], lines[j]) < gap - SLACK
    ]
    widest = max((radius_of(label, options) for label in labels), default=0)
    for route, box in ((routes[i], boxes[j]) for i, j in near_pairs(lines, sites, widest + gap)):
        if box.head != route.label:
            own = labels[route.label]
            other, radius = labels[box.label], radius_of(labels[box.label], options)
            on_its_way_out = math.dist(own.site, other.site) < radius_of(own, options) + radius
            rest = route.points[on_its_way_out:]
            if len(rest) > 1 and distance_to_line(other.site, rest) < radius + options.line_width / 2 - SLACK:
                found.append((route.label, box.label))
    return found


def off_middle(box, route):
    """How far a leader's end is from the middle of the nearest edge of its box."""
    middles = [((a[0] + b[0]) / 2, (a[1] + b[1]) / 2) for a, b in pieces([*box.corners, box.corners[0]])]
    return min(math.dist(route.points[-1], middle) for middle in middles)


def _check_box(label, page, box, given):
    xs, ys = zip(*box.corners)
    beyond = {
        "top": [y - page.height for y in ys],
        "right": [x - page.width for x in xs],
        "bottom": [-y for y in ys],
        "left": [-x for x in xs],
    }[box.side]
    assert box.side in page.sides and label.pin in (None, box.side)
    assert min(beyond) >= page.reserved.get(box.side, 0) - SLACK
    assert page.max_depth is None or max(beyond) <= page.max_depth + SLACK
    assert not any(convex_overlap(box.corners, rectangle(*rect)) for rect in page.obstacles)
    if page.paper:
        assert page.paper[0] - SLACK <= min(xs) and max(xs) <= page.paper[2] + SLACK
        assert page.paper[1] - SLACK <= min(ys) and max(ys) <= page.paper[3] + SLACK
    if not given:
        size = math.dist(*box.corners[:2]), math.dist(*box.corners[1:3])
        assert math.dist(size, label.sizes[box.size]) < SLACK
