"""The entry point of label placement."""

from __future__ import annotations

from collections.abc import Sequence

from .arguments import checked_progress
from .finish import measures
from .finish.close_calls import close_calls
from .finish.drawing import draw
from .finish.on_map import draw_on_map
from .finish.reasons import reasons, reasons_on_map
from .finish.verify import verify
from .margins.attempt import Draft
from .margins.plans import Plans, best_draft
from .model import DEFAULTS, Label, Options, Page, Placement, Where
from .on_map import map_draft, map_spots
from .prepare.validate import accept
from .revising.fixed import with_fixed
from .revising.holding import revised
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
    scene, fixed_boxes, fixed_routes = with_fixed(scene, work)
    plans = Plans(scene)
    on_map = map_spots(scene) if scene.options.where != Where.MARGINS else None

    def afresh(share: Work) -> Draft:
        return best_draft(plans, share) if on_map is None else map_draft(on_map, plans, share)

    draft = revised(plans.spots if on_map is None else on_map, plans, afresh, work.part(until=0.95))
    boxes, routes = draw(draft.spots, draft.rails, draft.chosen)
    map_boxes, callouts = draw_on_map(draft.spots, draft.chosen)
    boxes, routes = boxes + map_boxes, routes + callouts
    verify(boxes, routes, scene, work)
    boxes, routes = boxes + fixed_boxes, routes + fixed_routes

    calls = close_calls(boxes, routes, scene, work)
    placement = Placement(
        boxes=tuple(boxes),
        leaders=tuple(routes),
        dropped=reasons(plans, draft.angle, boxes)
        if on_map is None
        else reasons_on_map(plans, on_map, boxes),
        margins=measures.margins(boxes, scene.frame),
        room=measures.room(scene.page, plans.rails[draft.angle]),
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
    work.reach(1.0)
    return placement
