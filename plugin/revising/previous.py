"""Reads the labels of an earlier run, and finds what was done to them by hand."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCoordinateTransformContext,
    QgsCsException,
    QgsFeature,
    QgsProcessingException,
    QgsVectorLayer,
)

from ..frame.map_frame import MapFrame
from ..frame.paper import Pair, PaperTransform
from ..messages.translation import tr
from ..parameters.settings import SIDES
from ..reading.expressions import as_text
from ..support.versions import is_null
from ..text.lines import is_blank
from ..writing.verbatim import unmarked
from .layer_rows import every_row, page_rows
from .record import FIXED, NUMBER, RECORD_FIELDS, RESIZED, REST_FIELD, Identity, Record, text_digest
from .rectangle import ANGLES, Rectangle

_SHAPEFILE_NAME = 10
_CUT_TEXT_BYTES = range(251, 255)
"""The length of a text that a shapefile has cut, at a whole character."""


@dataclass(frozen=True, eq=False)
class OldLabel:
    """A row of the earlier labels. Its record has the box where the user left it."""

    record: Record
    text: str
    is_retyped: bool = False
    is_hidden: bool = False
    has_place: bool = True
    """False if the label is to find a new one: it had no box, or its box was released."""
    pin: str | None = None
    """The side that the user sent it to."""
    row: int = -1
    """Its id in its layer."""

    @property
    def is_fixed(self) -> bool:
        return FIXED in self.record.marks

    @property
    def is_edited(self) -> bool:
        return self.is_fixed or self.is_retyped or self.is_hidden or self.pin is not None

    def fixed(self) -> OldLabel:
        """Where it is."""
        record = replace(self.record, marks=self.record.marks | {FIXED})
        return replace(self, record=record, has_place=True, pin=None)

    def retyped(self, text: str) -> OldLabel:
        """With another text. A blank one hides it."""
        if is_blank(text):
            return self.hidden()
        return replace(self, text=text, is_retyped=text_digest(text) != self.record.identity.text)

    def hidden(self, is_hidden: bool = True) -> OldLabel:
        return replace(self, is_hidden=is_hidden)

    def sent(self, side: str | None) -> OldLabel:
        """To be placed anew, on one side or on any."""
        record = replace(self.record, marks=self.record.marks - {FIXED, RESIZED})
        return replace(self, record=record, has_place=False, pin=side)

    def released(self) -> OldLabel:
        """Without its edits. It keeps its place, unless that was one of them."""
        free = self.sent(None) if self.is_fixed or self.pin else self
        return replace(free, is_retyped=False, is_hidden=False)


@dataclass
class OldPage:
    """The earlier labels of one frame."""

    labels: list[OldLabel] = field(default_factory=list)
    rest: set[str] = field(default_factory=set)
    """A digest for each label that was tried and got no box."""
    unreadable: list[str] = field(default_factory=list)
    """The texts of rows that no run wrote as they are."""


def read_previous(
    layer: QgsVectorLayer, frames: Sequence[MapFrame], keyed: bool, transforms: QgsCoordinateTransformContext
) -> dict[str | None, OldPage]:
    """By the frame's key. It must be called in the layer's thread."""
    reader, by_key = RowReader(layer, transforms), {frame.key: frame for frame in frames}
    pages: dict[str | None, OldPage] = defaultdict(OldPage)
    for feature in every_row(layer):
        key = reader.text(feature, "page_key") or None
        reader.add(feature, by_key.get(key, frames[0]), pages[key])
    if not keyed and len(pages) > 1:
        raise QgsProcessingException(
            tr(
                "The earlier labels “{layer}” [PREVIOUS] belong to several pages of an atlas. Extract those "
                "of one page_key, or label the layout's map."
            ).format(layer=layer.name())
        )
    return {key if keyed else None: page for key, page in pages.items()}


def read_page(layer: QgsVectorLayer, frame: MapFrame, transforms: QgsCoordinateTransformContext) -> OldPage:
    """Those of one page of a layout."""
    reader, page = RowReader(layer, transforms), OldPage()
    for feature in page_rows(layer, frame.key):
        reader.add(feature, frame, page)
    return page


class RowReader:
    """Of one layer's rows."""

    def __init__(self, layer: QgsVectorLayer, transforms: QgsCoordinateTransformContext) -> None:
        self._layer, self._transforms, self._driver = layer, transforms, layer.storageType()
        self._columns = {name.lower(): index for index, name in enumerate(layer.fields().names())}
        self._crs = layer.crs()

    def add(self, feature: QgsFeature, frame: MapFrame, page: OldPage) -> None:
        """Read a row into its page."""
        self._check()
        page.rest.update(self.text(feature, REST_FIELD).split()[1:])
        try:
            page.labels.append(self._label(feature, frame))
        except (ValueError, QgsCsException):
            page.unreadable.append(self.text(feature, "label_text"))

    def is_edited(self, feature: QgsFeature) -> bool:
        """Whether the row has an edit. A label without a record has none."""
        try:
            return self._label(feature, None).is_edited
        except (ValueError, QgsCsException):
            return False

    def _check(self) -> None:
        if not {"source_id", "label_text", "text_shown"}.issubset(self._columns):
            raise QgsProcessingException(
                tr(
                    "The layer “{layer}” holds no earlier labels: it lacks source_id, label_text or "
                    "text_shown. Choose the Labels output [BOXES] of a run as PREVIOUS, or start afresh."
                ).format(layer=self._layer.name())
            )

    def text(self, feature: QgsFeature, name: str) -> str:
        return unmarked(as_text(self._value(feature, name)), self._driver)

    def _label(self, feature: QgsFeature, frame: MapFrame | None) -> OldLabel:
        values = [self.text(feature, name) for name in RECORD_FIELDS]
        written = Record.parse(values) if any(values) or frame is None else self._guess(feature, frame)
        crs = QgsCoordinateReferenceSystem(written.crs if written.crs != self._crs.authid() else "")
        points = self._on_paper(feature, written.transform, crs)
        record = written.with_box(points, frame.page.outline if frame else ())
        is_fixed = record is not written or self.is_set(feature, "label_fixed")
        marks = record.marks | {FIXED} if is_fixed else record.marks - {FIXED, RESIZED}

        text, shown = self.text(feature, "label_text"), self.text(feature, "text_shown")
        is_cleared = is_null(self._value(feature, "label_text"))
        is_cut = "Shapefile" in self._driver and len(text.encode(errors="replace")) in _CUT_TEXT_BYTES
        is_retyped = not (is_cleared or is_cut) and text_digest(text) != record.identity.text
        is_shown_retyped = bool(shown) and record.shown not in ("", text_digest(shown))
        if is_shown_retyped and not (is_retyped or is_cleared or NUMBER in marks):
            text, is_retyped = shown, True
        pin = self.text(feature, "label_pin").strip().lower()
        return OldLabel(
            replace(record, marks=marks),
            text,
            is_retyped=is_retyped and not is_blank(text),
            is_hidden=self.is_set(feature, "label_hide") or (is_retyped and is_blank(text)),
            has_place=is_fixed or (bool(points) and FIXED not in written.marks),
            pin=pin if pin in SIDES else None,
            row=feature.id(),
        )

    def _guess(self, feature: QgsFeature, frame: MapFrame) -> Record:
        """For a label without a record: it stands where a run put it, on today's paper."""
        points = self._on_paper(feature, frame.transform, frame.crs)
        turn = (-float(self.text(feature, "text_angle") or 0) - frame.transform.angle) % 360
        angle = min(ANGLES, key=lambda each: abs((each - turn + 180) % 360 - 180))
        who = Identity(
            int(float(self.text(feature, "source_id"))), text_digest(self.text(feature, "label_text"))
        )
        size, box = (frame.page.width, frame.page.height), Rectangle.around(points, angle)
        return Record(frame.transform, size, "", "", box.centre, box, "", who, frozenset())

    def _on_paper(
        self, feature: QgsFeature, transform: PaperTransform, crs: QgsCoordinateReferenceSystem
    ) -> list[Pair]:
        geometry = feature.geometry()
        if crs.isValid() and self._crs.isValid() and crs != self._crs:
            geometry.transform(QgsCoordinateTransform(self._crs, crs, self._transforms))
        points = [transform.to_paper(vertex.x(), vertex.y()) for vertex in geometry.vertices()]
        if not math.isfinite(sum(map(sum, points))):
            raise ValueError(points)
        return points

    def _value(self, feature: QgsFeature, name: str) -> Any:
        column = self._columns.get(name, self._columns.get(name[:_SHAPEFILE_NAME]))
        return None if column is None else feature[column]

    def is_set(self, feature: QgsFeature, name: str) -> bool:
        return self.text(feature, name).strip().lower() in ("true", "t", "yes", "y", "1")
