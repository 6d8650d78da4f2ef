"""Seeded pages for `place_labels`, and placing them under the checker's eye."""

import math
import random
from dataclasses import replace

from instances import SIDE_CHOICES

from checker import check_placement
from solver import SIDES, Avoid, Earlier, Label, LeaderStyle, Options, Page, TextAngle, Where, place_labels

UPRIGHT = Options(text_angle=TextAngle.UPRIGHT)
HEIGHT = 3.3
PITCH = HEIGHT + UPRIGHT.spacing


def spread(seed, count, page, huddle=False):
    """Labels of one line whose sites neither line up nor share a spot."""
    rng, sites = random.Random(seed), []
    while len(sites) < count:
        shares = [rng.betavariate(*[8 if huddle else 1] * 2) for _ in range(2)]
        site = shares[0] * page.width, shares[1] * page.height
        if all(math.dist(site, other) > 0.6 for other in sites):
            sites.append(site)
    return [Label(site, [(rng.uniform(8, 25), HEIGHT)]) for site in sites]


def placed(labels, page, options=UPRIGHT):
    return check_placement(labels, page, options, place_labels(labels, page, options))


def labeled(placement):
    return {box.label for box in placement.boxes}


def random_job(seed):
    """Ties, shared spots, pins, obstacles and every option, on a coarse grid."""
    rng = random.Random(seed)
    width, height, step = rng.choice([30, 60, 120]), rng.choice([20, 50, 90]), rng.choice([0.01, 1, 10])
    corners = [
        (rng.uniform(-30, width + 10), rng.uniform(-30, height + 10)) for _ in range(rng.choice([0, 0, 3]))
    ]
    page = Page(
        width,
        height,
        rng.choice(SIDE_CHOICES),
        paper=rng.choice([None, (-30, -12, width + 20, height + 35)]),
        obstacles=[(x, y, x + rng.uniform(3, 25), y + rng.uniform(3, 25)) for x, y in corners],
        reserved=rng.choice([{}, {"top": 3, "left": 5}]),
        max_depth=rng.choice([None, None, 22]),
    )
    ranked, pinned = rng.random() < 0.5, rng.random() < 0.3
    labels = [
        Label(
            (rng.randint(0, int(width / step)) * step, rng.randint(0, int(height / step)) * step),
            [(wide := rng.uniform(4, 30), HEIGHT), (wide / 2, 2 * HEIGHT)][: rng.randint(1, 2)],
            rng.randint(-3, 9) * ranked,
            rng.choice(SIDES) if pinned and rng.random() < 0.2 else None,
            rng.choice([None] * 6 + [0.2, 2.5]),
        )
        for _ in range(rng.randint(0, 45))
    ]
    style, angle = rng.choice(list(LeaderStyle)), rng.choice(list(TextAngle))
    gaps = (
        rng.choice([0, 0.5, 2]),
        rng.choice([0, 1]),
        rng.choice([0, 0.2, 0.2, 2]),
        rng.choice([0, 1.5, 1.5]),
    )
    return labels, page, Options(style, angle, *gaps, rng.choice([0, 0.15, 0.6]))


def random_map_job(seed):
    """The same on the map, with areas, lines, things to avoid and numbers to stand in."""
    labels, page, options = random_job(seed)
    rng = random.Random(-seed)

    def around(site, reach, count):
        turns = sorted(rng.uniform(0, 1) + 6.2 * step / count for step in range(count))
        radii = [rng.uniform(0.5, 1) * reach for _ in turns]
        return [(site[0] + r * math.cos(turn), site[1] + r * math.sin(turn)) for turn, r in zip(turns, radii)]

    def anywhere():
        return rng.uniform(0, page.width), rng.uniform(0, page.height)

    kind, stand_in = rng.choice(["point", "point", "area", "line"]), rng.choice([None, (3, HEIGHT)])
    for index, label in enumerate(labels):
        outline = [around(label.site, rng.choice([3, 12, 30]), 7)] if kind == "area" else ()
        path = [anywhere(), label.site, anywhere()] if kind == "line" else ()
        labels[index] = replace(label, outline=outline, path=path, stand_in=stand_in)
    avoid = [
        Avoid(
            [around(anywhere(), 15, rng.randint(1, 5))],
            rng.choice([0, 1.3]),
            rng.random() < 0.5,
            rng.random() < 0.2,
        )
        for _ in range(rng.choice([0, 3]))
    ]
    where, longest = rng.choice([Where.MAP, Where.MAP_THEN_MARGINS]), rng.choice([None, None, 0, 9])
    options = replace(options, where=where, offset=rng.choice([0, 0.3, 1]), max_leader=longest)
    return labels[:25], replace(page, avoid=avoid), options


def blob(rng, centre, reach, count=14):
    """A star-shaped ring with bays."""
    turns = [2 * math.pi * (step + rng.random() / 2) / count for step in range(count)]
    shares = [rng.uniform(0.6, 1) for _ in turns]
    return [
        (centre[0] + reach[0] * share * math.cos(turn), centre[1] + reach[1] * share * math.sin(turn))
        for turn, share in zip(turns, shares)
    ]


def random_shaped_job(seed):
    """Any of those around a subject, in a shaped frame, or both."""
    labels, page, options = (random_map_job if seed % 2 else random_job)(seed)
    rng, middle = random.Random(f"shape {seed}"), (page.width / 2, page.height / 2)
    outline = [blob(rng, middle, middle)] if rng.random() < 0.6 else ()
    where = rng.choice(list(Where)) if outline else Where.AROUND
    subject = [blob(rng, middle, (middle[0] / 2, middle[1] / 2))] if rng.random() < 0.5 else ()
    if rng.random() < 0.6:
        labels = [
            replace(label, site=((label.site[0] + 2 * middle[0]) / 3, (label.site[1] + 2 * middle[1]) / 3))
            for label in labels
            if not (label.outline or label.path)
        ] or labels
    return labels, replace(page, subject=subject, outline=outline), replace(options, where=where)


def again(labels, placement):
    """The labels, each knowing where it stood."""
    boxes, routes = ({each.label: each for each in drawn} for drawn in (placement.boxes, placement.leaders))
    places = {i: Earlier(box.corners, routes[i].points if i in routes else ()) for i, box in boxes.items()}
    return [replace(label, earlier=places.get(index, Earlier())) for index, label in enumerate(labels)]


def moved(before, after):
    """The labels whose boxes are gone, or over a millimetre from where they were."""
    corners = {box.label: box.corners[0] for box in after.boxes}
    return [
        box.label for box in before.boxes if math.dist(box.corners[0], corners.get(box.label, (1e9, 0))) > 1
    ]
