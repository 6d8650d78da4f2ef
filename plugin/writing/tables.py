"""The rows of each output."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from qgis.core import QgsFields, QgsGeometry, QgsWkbTypes

from ..parameters.outputs import BOXES, CLOSE_CALL_POINTS, FRAME, KEY, LEADERS, UNLABELED
from ..parameters.settings import ARROW, SIDES, Settings
from ..reading.expressions import Expressions
from ..reading.markers import Markers
from ..reading.sites import SiteReader
from ..revising.previous import OldLabel
from ..revising.revision import Revision
from ..revising.rows import REVISION_FIELDS, box_values, waiting_edits, waiting_values
from ..run.result import HIDDEN, NO_TEXT, NOT_DRAWN, LabeledFrame, numbers
from ..support.progress import Progress
from ..text.lines import is_blank
from .card_fields import card_values, needed_fields
from .leader_ends import ARROW_FIELDS, LEADER_END_FIELDS, leader_ends
from .lettering import LETTERING_FIELDS, lettering

Row = tuple["QgsGeometry | None", list[Any], list[Any]]
"""A geometry, the values of our own fields, and those of the source's."""

_IDENTITY = {"source_id": "integer", "label_text": "text"}
_SIDED = {**_IDENTITY, "label_side": "text"}
_BOX = {**_SIDED, "label_no": "integer", **LETTERING_FIELDS, "label_place": "text"}
_CLOSE_CALL = {"near": "text", "other_id": "integer", "other_text": "text", "gap_mm": "real"}


@dataclass(frozen=True)
class Table:
    """An output's content. The rows are made as they are written, and can be read once."""

    geometry_type: Any
    own_fields: dict[str, str]
    source_fields: QgsFields
    rows: Iterable[Row]


@dataclass(frozen=True)
class DrawnFrame:
    """A drawing, and the way back to the features that it left out."""

    drawing: LabeledFrame
    reader: SiteReader
    expressions: Expressions
    markers: Markers
    settings: Settings
    revision: Revision


def tables(
    frames: Sequence[DrawnFrame],
    set_aside: Sequence[tuple[str | None, OldLabel]],
    source_fields: QgsFields,
    keyed: bool,
    progress: Progress,
) -> dict[str, Table]:
    """Every output's table. If ``keyed``, each row ends its own fields with its frame's key.

    An edit that has no box today, as those ``set_aside``, is a row of the boxes without a geometry.
    """

    def table(geometry_type: Any, fields: dict[str, str], rows_of: Any, copied: bool = False) -> Table:
        def rows() -> Iterator[Row]:
            for frame in frames:
                key = [frame.drawing.frame.key] if keyed else []
                for geometry, own, source in progress.watch(rows_of(frame)):
                    yield geometry, own + key, source

        own_fields = {**fields, "page_key": "text"} if keyed else fields
        return Table(geometry_type, own_fields, source_fields if copied else QgsFields(), rows())

    kind = QgsWkbTypes.Type
    rich = frames[0].settings.rich
    more = needed_fields(each for frame in frames for each in card_values(frame.drawing, rich))
    box_fields = {**_BOX, **more, **REVISION_FIELDS}
    boxes = table(kind.Polygon, box_fields, lambda frame: _boxes(frame, box_fields), True)
    color = {"line_color": "text"} if "line_color" in more else {}
    line_fields = {
        **_SIDED,
        **color,
        **(ARROW_FIELDS if rich.leader_end == ARROW else {}),
        **LEADER_END_FIELDS,
    }
    key_fields = {"number": "integer", "label_text": "text", "source_id": "integer"}
    absent: list[Row] = [
        (None, _waiting(None, edit, box_fields) + [key] * keyed, [None] * source_fields.count())
        for key, edit in set_aside
    ]
    sizes = dict.fromkeys(["scale", "width_mm", "height_mm", *(f"{side}_mm" for side in SIDES)], "real")
    return {
        LEADERS: table(kind.LineString, line_fields, lambda frame: _leaders(frame, line_fields), True),
        BOXES: replace(boxes, rows=itertools.chain(boxes.rows, absent)),
        UNLABELED: table(
            kind.Point, {**_IDENTITY, "reason": "text"}, lambda f: _unlabeled(f, progress), True
        ),
        FRAME: table(kind.Polygon, sizes, _frame),
        KEY: table(kind.NoGeometry, {**key_fields, "detail": "text"} if rich.detail else key_fields, _key),
        CLOSE_CALL_POINTS: table(kind.Point, {**_IDENTITY, **_CLOSE_CALL}, _close_calls),
    }


def _leaders(frame: DrawnFrame, fields: Iterable[str]) -> Iterator[Row]:
    drawing = frame.drawing
    for route, ends in zip(drawing.placement.leaders, leader_ends(drawing, frame.settings)):
        candidate = drawing.candidates[route.label]
        values = dict(zip(_SIDED, [candidate.feature.id(), candidate.text, route.side]))
        values.update(ends, line_color=candidate.contents.line_color)
        yield (
            drawing.frame.transform.line(route.points),
            [values[name] for name in fields],
            candidate.feature.attributes(),
        )


def _boxes(frame: DrawnFrame, fields: Iterable[str]) -> Iterator[Row]:
    drawing, placement = frame.drawing, frame.drawing.placement
    records = box_values(drawing, frame.revision, frame.settings.numbered)
    looks = zip(numbers(placement), lettering(drawing), card_values(drawing, frame.settings.rich))
    for box, (number, style, card), record in zip(placement.boxes, looks, records):
        candidate = drawing.candidates[box.label]
        own = [candidate.feature.id(), candidate.text, box.side, number, *style, box.place.value, *record]
        values = {**dict(zip([*_BOX, *REVISION_FIELDS], own)), **card}
        shape = drawing.frame.transform.polygon(box.corners)
        yield shape, [values.get(name) for name in fields], candidate.feature.attributes()
    for feature_id, edit in waiting_edits(drawing, frame.revision):
        yield None, _waiting(feature_id, edit, fields), frame.revision.owners[feature_id].attributes()


def _waiting(feature_id: int | None, edit: OldLabel, fields: Iterable[str]) -> list[Any]:
    values = {"source_id": feature_id, **waiting_values(edit)}
    return [values.get(name) for name in fields]


def _unlabeled(frame: DrawnFrame, progress: Progress) -> Iterator[Row]:
    drawing = frame.drawing
    rows = np.flatnonzero([reason is not None for reason in drawing.reasons])
    for index, feature in frame.reader.features(drawing.sites.ids[rows], progress):
        row, text = rows[index], frame.expressions.text(feature)
        reason, edit = drawing.reasons[row], frame.revision.edits.get(feature.id())
        if edit is not None and edit.is_retyped:
            text = edit.text
        if reason == NOT_DRAWN or frame.markers.hides(feature):
            reason = NOT_DRAWN
        elif reason != HIDDEN and is_blank(text or ""):
            reason = NO_TEXT
        point = drawing.frame.transform.point(drawing.sites.points[row].tolist())
        yield point, [feature.id(), text, reason], feature.attributes()


def _frame(frame: DrawnFrame) -> Iterator[Row]:
    map_frame, margins = frame.drawing.frame, frame.drawing.placement.margins
    depths = [math.ceil(margins.get(side, 0.0) * 100) / 100 for side in SIDES]
    yield (
        map_frame.outline(),
        [map_frame.print_scale(), map_frame.page.width, map_frame.page.height, *depths],
        [],
    )


def _key(frame: DrawnFrame) -> Iterator[Row]:
    placement = frame.drawing.placement
    for box, number in zip(placement.boxes, numbers(placement)):
        if box.stand_in or not frame.settings.has_stand_ins:
            candidate = frame.drawing.candidates[box.label]
            lines = ("\t".join(cell.text for cell in row) for row in candidate.contents.rows)
            detail = ["\n".join(lines) or None] if frame.settings.rich.detail else []
            yield None, [number, candidate.text, candidate.feature.id(), *detail], []


def _close_calls(frame: DrawnFrame) -> Iterator[Row]:
    drawing = frame.drawing

    def identity(label: int | None) -> list[Any]:
        if label is None:
            return [None, None]
        return [drawing.candidates[label].feature.id(), drawing.candidates[label].text]

    for call in drawing.placement.close_call_places:
        own = [*identity(call.label), call.kind, *identity(call.other), round(call.gap, 3)]
        yield drawing.frame.transform.point(call.at), own, []
