"""The entry point of label placement."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from .arguments import checked_progress
from .finish import measures
from .finish.close_calls import close_calls
from .finish.drawing import draw
from .finish.on_map import draw_on_map
from .finish.order import in_reading_order
from .finish.reasons import reasons, reasons_on_map
from .finish.verify import verify
from .geometry.frame import Array
from .margins.attempt import Draft
from .margins.plans import Plans, best_draft
from .model import DEFAULTS, Box, Label, Options, Page, Placement, Route, Where
from .on_map import map_draft, map_spots
from .prepare.scene import Scene
from .prepare.validate import accept
from .revising.fixed import with_fixed
from .revising.holding import held_by, revised
from .revising.strain import strained
from .work import Progress, Work


def place_labels(
    labels: Sequence[Label],
    page: Page,
    options: Options = DEFAULTS,
    *,
    markers: Sequence[Sequence[float]] = (),
    progress: Progress = None,
) -> Placement:
    """Choose a place for as many labels as possible, with leaders that never merge.

    ``markers`` are further points on the map for leaders to keep clear of, each as x, y and perhaps a
    radius. ``progress`` is called with the share done, and cancels by returning true. The same input
    gives the same placement.
    """
    scene, work = accept(labels, page, options, markers), Work(checked_progress(progress))
    run = Run(*with_fixed(scene, work))
    placement = run.finish(revised(run.spots, run.plans, run.afresh, work.part(until=0.95)), work)
    work.reach(1.0)
    return placement


class Run:
    """The first and the last step for one scene, whose fixed labels have their boxes and leaders."""

    def __init__(self, scene: Scene, fixed_boxes: list[Box], fixed_routes: list[Route]) -> None:
        self.scene, self.plans, self._fixed = scene, Plans(scene), (fixed_boxes, fixed_routes)
        self._on_map = (
            map_spots(scene) if scene.options.where != Where.MARGINS or scene.page.outline else None
        )
        self.spots = self.plans.spots if self._on_map is None else held_by(self._on_map, self.plans.spots)

    def afresh(self, work: Work) -> Draft:
        """A drawing that owes nothing to an earlier one."""
        on_map = self._on_map
        return best_draft(self.plans, work) if on_map is None else map_draft(on_map, self.plans, work)

    def finish(self, draft: Draft, work: Work, printed: Array = None) -> Placement:
        """Draw, verify and measure. ``printed`` are the labels' true markers, if the scene's are wider."""
        scene, plans, on_map, (fixed_boxes, fixed_routes) = self.scene, self.plans, self._on_map, self._fixed
        boxes, routes = draw(draft.spots, draft.rails, draft.chosen)
        map_boxes, callouts = draw_on_map(draft.spots, draft.chosen)
        boxes, routes = boxes + map_boxes, routes + callouts
        as_printed = scene
        if printed is not None:
            as_printed = replace(scene, markers=np.vstack([printed, scene.markers[len(printed) :]]))
        verify(boxes, routes, as_printed, work)
        boxes, routes = in_reading_order(
            boxes + fixed_boxes, routes + fixed_routes, scene, draft.spots.line_height
        )

        calls = close_calls(boxes, routes, scene, work)
        return Placement(
            boxes=tuple(boxes),
            leaders=tuple(routes),
            dropped=reasons(plans, draft.angle, boxes)
            if on_map is None
            else reasons_on_map(plans, on_map, boxes),
            margins=measures.margins(boxes, scene.frame),
            room={} if scene.page.outline else measures.room(scene.page, plans.rails[draft.angle]),
            text_angle=draft.angle,
            close_calls=len(calls),
            length=measures.length_to_frame(routes, scene.frame),
            length_bound=measures.least_length(routes, scene.frame, scene.page.sides)
            if on_map is None and not fixed_boxes
            else 0.0,
            count_bound=min(plans.count_bound + len(fixed_boxes), len(scene.labels))
            if on_map is None
            else len(scene.labels),
            close_call_places=tuple(calls),
            fell_back=draft.fell_back,
            strained=strained(boxes, routes, scene, work),
        )
