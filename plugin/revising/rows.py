"""What the labels' table holds for the next run: each box's record, and the edits that have no box today."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from ...solver import Place
from ..run.result import LabeledFrame
from .previous import OldLabel
from .record import (
    FIXED,
    NUMBER,
    ON_MAP,
    RECORD_FIELDS,
    RESIZED,
    REST_FIELD,
    SHARED_SPOT,
    SHARED_TEXT,
    VERSION,
    Record,
    text_digest,
)
from .rectangle import Rectangle
from .revision import Revision

REVISION_FIELDS = {
    "label_fixed": "boolean",
    "label_hide": "boolean",
    **dict.fromkeys(["label_pin", *RECORD_FIELDS, REST_FIELD, "run_text"], "text"),
}
_REST_PER_BOX = 30
"""As many digests as a shapefile's field holds. A label that is left off is merely tried again."""


def box_values(drawing: LabeledFrame, revision: Revision, numbered: bool) -> Iterator[list[Any]]:
    """The values of :data:`REVISION_FIELDS` for each box."""
    frame, boxes, everyone = drawing.frame, drawing.placement.boxes, revision.identities
    spots, texts, keys = (Counter(getattr(who, name) for who in everyone) for name in ("spot", "text", "key"))
    rest = [revision.trials[label] for label in sorted(drawing.placement.dropped)]
    leaders = {route.label: route.points for route in drawing.placement.leaders}
    for index, (box, block) in enumerate(zip(boxes, drawing.blocks)):
        who, rectangle = everyone[box.label], Rectangle.around(box.corners, box.angle)
        edit = revision.edits.get(who.id)
        kept = edit.record.marks if edit is not None and edit.is_fixed else None
        marks = {
            FIXED: kept is not None,
            ON_MAP: box.place is not Place.MARGIN if kept is None else ON_MAP in kept,
            RESIZED: RESIZED in (kept or ()) and not rectangle.has_size((block.width, block.height)),
            NUMBER: numbered or box.stand_in,
            SHARED_SPOT: spots[who.spot] > 1,
            SHARED_TEXT: texts[who.text] > 1,
        }
        record = Record(
            frame.transform,
            (frame.page.width, frame.page.height),
            revision.crs,
            revision.settings_digest,
            drawing.candidates[box.label].start.site,
            rectangle,
            text_digest("\n".join(block.lines)),
            who if keys[who.key] == 1 else replace(who, key=""),
            frozenset(mark for mark, applies in marks.items() if applies),
            leaders.get(box.label, ()),
        )
        share = rest[index :: len(boxes)][:_REST_PER_BOX]
        pin = edit.pin if edit is not None else None
        tried = " ".join([VERSION, *share]) if share else None
        text = None if marks[NUMBER] else drawing.candidates[box.label].text
        yield [marks[FIXED], False, pin, *record.values(), tried, text]


def waiting_edits(drawing: LabeledFrame, revision: Revision) -> Sequence[tuple[int, OldLabel]]:
    """The edits whose features have no box today, each with its feature's id."""
    boxed = {drawing.candidates[box.label].feature.id() for box in drawing.placement.boxes}
    return [(number, revision.renewed(number)) for number in sorted(revision.edits) if number not in boxed]


def waiting_values(edit: OldLabel) -> dict[str, Any]:
    """The fields of a row without a box. Its record stays as it is until the label has one again."""
    values = [edit.is_fixed, edit.is_hidden, edit.pin, *edit.record.values(), None, None]
    return {"label_text": edit.text if edit.text.strip() else None, **dict(zip(REVISION_FIELDS, values))}
