"""What the log says about names on the map."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from ...solver import Page, Place
from ..run.result import LabeledFrame
from ..text.typesetter import Block
from .translation import tr


def places_note(drawing: LabeledFrame) -> str:
    """How many labels stand where."""
    titles = {
        Place.BESIDE: tr("Beside their features: {count}."),
        Place.INSIDE: tr("Inside their areas: {count}."),
        Place.CALLOUT: tr("On leaders within the frame: {count}."),
        Place.RING: tr("Around the subject: {count}."),
        Place.MARGIN: tr("In the margins: {count}."),
    }
    counts = Counter(box.place for box in drawing.placement.boxes)
    return " ".join(title.format(count=counts[place]) for place, title in titles.items() if counts[place])


def stand_ins_note(drawing: LabeledFrame) -> str:
    """Empty if every label shows its name."""
    count = sum(box.stand_in for box in drawing.placement.boxes)
    note = tr(
        "Names that fit nowhere, and print as numbers: {count}. To list them, add an attribute table of the "
        "output “Key” [KEY] to the layout."
    )
    return note.format(count=count) if count else ""


def fits_frame(page: Page, blocks: Sequence[Block]) -> bool:
    """Whether one of a label's settings could stand on the map if it were alone."""
    return any(block.width <= page.width and block.height <= page.height for block in blocks)
