"""Seeded pages with boxes that a user might draw: in the margins, in the sea around an island, or both."""

import random

from solver import Label, Page

KINDS = ("margins", "sea", "mixed", "strewn")


def column(x, y, count, width=22.0, pitch=6.0):
    return [(x, y + pitch * i, x + width, y + pitch * i + 4.5) for i in range(count)]


def around(page, count, gap=6.0):
    """Evenly spaced on all four sides; those above and below are for upright text."""
    upright = round(count * page.width / (page.width + page.height) / 2)
    level = count // 2 - upright
    xs = [(i + 0.5) * page.width / upright for i in range(upright)]
    ys = [(i + 0.5) * page.height / level for i in range(level)]
    half = 0.45 * min(page.width / upright, page.height / level, 5.0)
    boxes = [(x - half, y, x + half, y + 22) for y in (page.height + gap, -gap - 22) for x in xs]
    return boxes + [(x, y - half, x + 22, y + half) for x in (page.width + gap, -gap - 22) for y in ys]


def drawn_page(seed, kind, count, radius=0.8):
    """Labels, a page, and 24 boxes. Except in "margins", the sites lie on an island."""
    rng, page = random.Random(seed), Page(180, 120)
    x0, y0, x1, y1 = (5, 5, 175, 115) if kind == "margins" else (50, 22, 130, 98)
    labels = [
        Label((rng.uniform(x0, x1), rng.uniform(y0, y1)), [(16, 3.5)], radius=radius) for _ in range(count)
    ]
    if kind == "margins":
        return labels, page, around(page, 24)
    if kind == "strewn":
        cells = [(x, y) for x in range(1, 158, 26) for y in range(2, 111, 9)]
        free = [(x, y) for x, y in cells if x + 26 < x0 or x > x1 + 1 or y + 9 < y0 or y > y1 + 1]
        corners = [(x + rng.uniform(0, 3), y + rng.uniform(0, 3)) for x, y in rng.sample(free, 24)]
        return labels, page, [(x, y, x + 20, y + 4.5) for x, y in corners]
    return labels, page, column(12, 24, 12) + column(146 if kind == "sea" else 186, 24, 12)
