"""A box on its way to another place: the leader that it would get there, and what it would meet."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..arguments import number, shown
from ..errors import InputError
from ..geometry.frame import SIDES, Point
from ..model import DEFAULTS, Box, Label, Options, Page, Route
from ..prepare.validate import accept, accept_fixed
from ..work import Work
from .fixed import with_fixed
from .strain import Clashes


@dataclass(frozen=True)
class Dragged:
    """What fixing the box in one place would come to."""

    leader: tuple[Point, ...]
    """The one that :func:`place_labels` will give it. Empty if it needs none."""
    yielding: tuple[int, ...]
    """The labels in its way that will move."""
    fixed: tuple[int, ...]
    """The labels in its way that are fixed, and so will not."""
    markers: tuple[tuple[float, float, float], ...]
    """Those that it covers, or that its leader runs through, as x, y and radius."""


class Drag:
    """One label of a page whose labels all know their earlier places. It solves nothing, so it is quick."""

    def __init__(
        self,
        label: int,
        labels: Sequence[Label],
        page: Page,
        options: Options = DEFAULTS,
        *,
        markers: Sequence[Sequence[float]] = (),
    ) -> None:
        self._scene = accept(labels, page, options, markers)
        count = len(self._scene.labels)
        if number(label) not in range(count):
            raise InputError(
                f"The label is {shown(label)}; give the index of one of the {count} labels.", "label"
            )
        self._label = int(label)
        loose = [
            (index, each.earlier)
            for index, each in enumerate(self._scene.labels)
            if index != label and each.earlier and each.earlier.corners and not each.earlier.fixed
        ]
        # Only their shapes count.
        self._boxes = [Box(index, SIDES[0], tuple(old.corners), 0.0, "", 0, False) for index, old in loose]
        self._routes = [Route(index, SIDES[0], tuple(old.leader)) for index, old in loose if old.leader[1:]]

    def at(self, corners: Sequence[Point]) -> Dragged:
        """With the box at these corners, anticlockwise from the text's bottom left."""
        label, labels = self._label, list(self._scene.labels)
        labels[label] = replace(labels[label], earlier=accept_fixed(corners))
        scene, boxes, routes = with_fixed(replace(self._scene, labels=labels), Work())
        clashes = Clashes(self._boxes + boxes, self._routes + routes, scene)
        met = list(clashes.labels(label))
        return Dragged(
            leader=next((route.points for route in routes if route.label == label), ()),
            yielding=tuple(other for other in met if other not in scene.fixed),
            fixed=tuple(other for other in met if other in scene.fixed),
            markers=tuple(
                (x, y, radius) for x, y, radius in scene.markers[list(clashes.markers(label))].tolist()
            ),
        )
