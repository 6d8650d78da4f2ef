"""Joins the parties' drawings into one, and parts that into a placement for each set."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ..finish import measures
from ..geometry.frame import Array
from ..model import Box, Placement, Route
from ..prepare.scene import Scene


def renumbered(
    boxes: Sequence[Box], routes: Sequence[Route], new: dict[int, int]
) -> tuple[list[Box], list[Route]]:
    """Those of the labels that have a new index.

    A spot's leader stays with its first label. The boxes of the others keep their bond among themselves.
    """
    heads = dict(new)
    own = [box for box in boxes if box.label in new]
    for box in own:
        heads.setdefault(box.label if box.head is None else box.head, new[box.label])
    return (
        [
            replace(box, label=new[box.label], head=heads[box.label if box.head is None else box.head])
            for box in own
        ],
        [replace(route, label=new[route.label]) for route in routes if route.label in new],
    )


def numbering(labels: Array) -> dict[int, int]:
    """From some labels' indices to their places among themselves."""
    return {label: index for index, label in enumerate(labels.tolist())}


def of_set(party: Placement, labels: Array, scene: Scene) -> Placement:
    """A set's share of a placement, in which it has these labels."""
    new = numbering(labels)
    boxes, routes = renumbered(party.boxes, party.leaders, new)
    calls = [
        replace(call, label=new[call.label], other=None if call.other is None else new.get(call.other))
        for call in party.close_call_places
        if call.label in new
    ]
    return replace(
        party,
        boxes=tuple(boxes),
        leaders=tuple(routes),
        dropped={new[label]: reason for label, reason in party.dropped.items() if label in new},
        margins=measures.margins(boxes, scene.frame),
        close_calls=len(calls),
        length=measures.length_to_frame(routes, scene.frame),
        length_bound=party.length_bound and measures.least_length(routes, scene.frame, scene.page.sides),
        count_bound=min(party.count_bound, len(labels)),
        close_call_places=tuple(calls),
        strained=tuple(new[label] for label in party.strained if label in new),
    )
