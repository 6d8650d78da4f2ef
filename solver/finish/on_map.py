"""The boxes and leaders of the candidates that stand on no rail: on the map, or around an area."""

from __future__ import annotations

from ..candidates.blocks import STAND_IN
from ..candidates.table import PLACES, Candidates
from ..geometry.frame import SIDES, TOP
from ..model import Box, Place, Route
from ..prepare.spots import Spots
from .drawing import corners, leader


def draw_on_map(spots: Spots, chosen: Candidates) -> tuple[list[Box], list[Route]]:
    """The boxes of one spot come from the top down."""
    ends, scene = chosen.ends, spots.scene
    boxes, routes = [], []
    for choice, end in enumerate(chosen.choices.end.tolist()):
        place, side, size = PLACES[ends.place[end]], int(ends.side[end]), int(ends.home[end])
        if place is Place.MARGIN and not scene.page.outline:
            continue
        labels = spots.members[ends.spot[end]][: ends.count[end]]
        x0, _, x1, top = ends.rect[end].tolist()
        align, share = (("center", 0.5), ("left", 0.0), ("center", 0.5), ("right", 1.0))[side]
        for label in labels[::-1] if side == TOP else labels:
            stand_in = scene.labels[label].stand_in if size == STAND_IN else None
            width, height = stand_in or scene.labels[label].sizes[size]
            shape = corners((x0 + share * (x1 - x0 - width), top - height), width, height, 0.0)
            look = 0.0, align, max(size, 0), len(labels) > 1
            boxes.append(Box(label, SIDES[side], shape, *look, None, labels[0], place, size == STAND_IN))
            top -= height + scene.options.spacing
        if place not in (Place.BESIDE, Place.INSIDE):
            routes.append(Route(labels[0], SIDES[side], leader(chosen, choice)))
    return boxes, routes
