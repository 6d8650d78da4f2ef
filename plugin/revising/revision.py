"""One frame's earlier labels, applied to today's features."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from qgis.core import QgsFeature, QgsWkbTypes

from ...solver import Earlier, Label, Placement
from ..frame.map_frame import MapFrame
from ..parameters.settings import KEEP_POSITIONS, MARGINS, Settings
from ..reading.candidates import Candidate
from ..reading.expressions import Expressions
from ..reading.sites import Sites
from ..run.stand_ins import usual_number
from ..text.typesetter import Block, Typesetter
from .carry import fitted, travel
from .matching import identify, match
from .previous import OldLabel, OldPage
from .record import NUMBER, Identity, digest


class Revision:
    """Its methods are the steps of a run, in their order."""

    def __init__(
        self,
        old: OldPage,
        owners: Sequence[QgsFeature],
        frame: MapFrame,
        expressions: Expressions,
        settings: Settings,
    ) -> None:
        """``owners`` are the features that the edits may belong to, in the frame or not."""
        self.old, self.owners = old, {feature.id(): feature for feature in owners}
        self._frame, self._expressions, self._settings = frame, expressions, settings
        self.settings_digest, self.crs = _settings_digest(settings), _crs_id(frame)
        self.edits: dict[int, OldLabel] = {}
        """By feature id."""
        self.unmatched: list[OldLabel] = []
        self.identities: list[Identity] = []
        self.trials: list[str] = []
        """For each candidate, a digest of what its chance of a box depends on."""
        self._sources: dict[int, Identity] = {}
        self._texts: dict[int, str] = {}
        self._numbered: set[int] = set()

    def find_edits(self, sites: Sites) -> dict[int, OldLabel]:
        """The edits of the features in the frame, by their rows among the sites."""
        self._sites = sites
        if edited := [label for label in self.old.labels if label.is_edited]:
            self._texts = {number: self._expressions.text(each) or "" for number, each in self.owners.items()}
            self._sources = {
                number: identify(each, self._texts[number], self._expressions)
                for number, each in self.owners.items()
            }
            found = match(self.old.labels, list(self._sources.values()), self._was_in_view)
            self.edits = {number: label for number, label in found.items() if label.is_edited}
            self.unmatched = [label for label in edited if label not in self.edits.values()]
        rows = {self._row(number): label for number, label in self.edits.items()}
        return {row: label for row, label in rows.items() if row is not None}

    def start(
        self,
        labels: Sequence[Label],
        candidates: Sequence[Candidate],
        choices: Sequence[list[Block]],
        typesetter: Typesetter,
    ) -> tuple[list[Label], list[list[Block]]]:
        """The labels with their earlier boxes, and the settings of their text. A fixed box has only one."""
        pins = {number: edit.pin for number, edit in self.edits.items() if edit.pin and not edit.is_fixed}
        labels = [
            replace(label, pin=pins[each.feature.id()]) if each.feature.id() in pins else label
            for label, each in zip(labels, candidates)
        ]
        self.identities = [
            self._sources[each.feature.id()]
            if each.feature.id() in self.edits and self.edits[each.feature.id()].is_retyped
            else identify(each.feature, each.text, self._expressions)
            for each in candidates
        ]
        room = self._room_digest()
        self.trials = [
            digest(
                room,
                who.spot,
                who.text,
                np.round(label.sizes, 2).tolist(),
                label.priority,
                label.pin,
                length=7,
            )
            for who, label in zip(self.identities, labels)
        ]
        untouched = [label for label in self.old.labels if not label.is_edited]
        found = {**match(untouched, self.identities, self._was_in_view), **self.edits}
        started, blocks = list(labels), list(choices)
        for index, (label, candidate) in enumerate(zip(labels, candidates)):
            old = found.get(candidate.feature.id())
            if old is None or not old.has_place or not (old.is_fixed or self._holds_still(old)):
                was_tried = self._settings.keep == KEEP_POSITIONS and self.trials[index] in self.old.rest
                started[index] = replace(label, earlier=Earlier() if was_tried else None)
                continue
            is_point = candidate.feature.geometry().type() == QgsWkbTypes.GeometryType.PointGeometry
            is_same = (old.record.identity.spot, old.record.crs) == (self.identities[index].spot, self.crs)
            dx, dy = travel(old.record, self._frame, label.site, is_same and not is_point)
            box, leader = old.record.box.moved(dx, dy), [(x + dx, y + dy) for x, y in old.record.leader]
            is_number = NUMBER in old.record.marks and self._settings.has_stand_ins
            if old.is_fixed and is_number:
                self._numbered.add(index)
                blocks[index] = [typesetter.block([usual_number(len(labels))], candidate.size)]
            if old.is_fixed or (old.is_retyped and not is_number):
                box, block = fitted(box, old.record, blocks[index], label.site, self._frame.page)
                if old.is_fixed:
                    label, blocks[index] = replace(label, sizes=[box.size]), [block]
            started[index] = replace(
                label, earlier=Earlier(box.corners(), leader, old.is_fixed, old.record.site)
            )
        return started, blocks

    def finish(self, placement: Placement) -> Placement:
        """A number that was fixed stays a number."""
        boxes = (
            replace(box, stand_in=True) if box.label in self._numbered else box for box in placement.boxes
        )
        return replace(placement, boxes=tuple(boxes))

    def renewed(self, feature_id: int) -> OldLabel:
        """An edit that has no box, with what its feature is known by today, so that changes do not add up."""
        edit = self.edits[feature_id]
        if self._row(feature_id) is None:
            return edit
        who = self._sources[feature_id]
        if any(each.key == who.key and each.id != who.id for each in self.identities):
            who = replace(who, key="")
        text = edit.text if edit.is_retyped else self._texts[feature_id]
        return replace(edit, record=replace(edit.record, identity=who), text=text)

    def _holds_still(self, old: OldLabel) -> bool:
        """Other choices ask for another page, of which the earlier positions would only be a poor start."""
        # Of labels without a record, it is only known that they were placed in the margins.
        known = old.record.settings
        is_alike = known == self.settings_digest if known else self._settings.placement == MARGINS
        return self._settings.keep == KEEP_POSITIONS and is_alike

    def _row(self, feature_id: int) -> int | None:
        row = int(np.searchsorted(self._sites.ids, feature_id))
        return row if row < len(self._sites.ids) and self._sites.ids[row] == feature_id else None

    def _was_in_view(self, label: OldLabel, feature_id: int) -> bool:
        """True also while the feature is outside today's frame, where no edit lands on it."""
        row, record = self._row(feature_id), label.record
        if row is None:
            return True
        on_map = self._frame.transform.to_map(*self._sites.points[row].tolist())
        return record.holds(record.transform.to_paper(*on_map))

    def _room_digest(self) -> str:
        page = self._frame.page
        lengths = [page.width, page.height, *(page.paper or ()), *sorted(page.reserved.values())]
        lengths += sorted(value for rect in page.obstacles for value in rect)
        scale, avoided = f"{self._frame.transform.units_per_mm:.4g}", len(self._frame.view.avoided)
        return digest(self.settings_digest, [f"{length:.1f}" for length in lengths], scale, avoided)


def _settings_digest(settings: Settings) -> str:
    names = (
        *("placement", "sides", "leader_style", "text_angle", "wrap_width", "max_depth", "numbered"),
        *("clearance", "padding", "spacing", "distance", "max_leader", "offset", "number_leftovers"),
        *("priority", "pin_side", "size_expression"),
    )
    font = settings.look.font_family, f"{settings.look.font_size:.2f}"
    rich = settings.rich
    contents = rich.detail, rich.detail_size, rich.picture, rich.picture_width
    return digest([getattr(settings, name) for name in names], font, contents, length=8)


def _crs_id(frame: MapFrame) -> str:
    """Empty for a CRS that only this computer knows by its id."""
    name = frame.crs.authid()
    return "" if name.startswith("USER:") or " " in name else name
