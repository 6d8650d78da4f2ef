"""Carries an earlier box over to today's paper, and fits it to today's text."""

from __future__ import annotations

from collections.abc import Sequence

from ...solver import Page
from ..frame.map_frame import MapFrame
from ..frame.paper import Pair
from ..text.typesetter import Block
from .record import ON_MAP, RESIZED, Record
from .rectangle import Rectangle


def travel(record: Record, frame: MapFrame, site: Pair, on_ground: bool) -> Pair:
    """How far a box goes: on the map with its site, and in a margin with its side of the frame.

    The site of a line or an area shifts with what shows of it, so ``on_ground`` follows the old one.
    """
    box, page = record.box, frame.page
    if ON_MAP in record.marks:
        if on_ground:
            x, y = frame.transform.to_paper(*record.transform.to_map(*record.site))
            way = x - record.site[0], y - record.site[1]
            if _nearest_in_frame(box.moved(*way).centre, page) == box.moved(*way).centre:
                return way
        return site[0] - record.site[0], site[1] - record.site[1]
    (x, y), (width, height) = box.centre, record.frame_size
    return (page.width - width) * (x > width), (page.height - height) * (y > height)


def fitted(
    box: Rectangle, record: Record, blocks: Sequence[Block], site: Pair, page: Page
) -> tuple[Rectangle, Block]:
    """The box with the setting of its text. If none suits it, it changes size away from its leader."""
    for suits in (box.has_size, box.can_hold) if RESIZED in record.marks else (box.has_size,):
        for block in blocks:
            if suits((block.width, block.height)):
                return box, block
    toward = site if ON_MAP in record.marks else _nearest_in_frame(box.centre, page)
    choices = [(box.resized((block.width, block.height), toward), block) for block in blocks]
    return next((choice for choice in choices if _has_room(choice[0], page)), choices[0])


def _nearest_in_frame(point: Pair, page: Page) -> Pair:
    return min(max(point[0], 0.0), page.width), min(max(point[1], 0.0), page.height)


def _has_room(box: Rectangle, page: Page) -> bool:
    limits = [page.paper] if page.paper else []
    if depth := page.max_depth:
        limits.append((-depth, -depth, page.width + depth, page.height + depth))
    return all(x0 <= x <= x1 and y0 <= y <= y1 for x0, y0, x1, y1 in limits for x, y in box.corners())
