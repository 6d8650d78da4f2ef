"""From a source and a frame to a drawing: read, measure, solve."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from qgis.core import QgsProcessingException

from ...solver import (
    CancelledError,
    InputError,
    Label,
    Options,
    Page,
    Placement,
    Reason,
    SetToPlace,
    SolverError,
    place_labels,
    place_sets,
)
from ..frame.map_frame import MapFrame
from ..messages.translation import tr
from ..parameters.settings import SIDES, Settings
from ..reading.candidates import Candidate, read_candidates
from ..reading.expressions import Expressions
from ..reading.markers import MAX_MARKERS, Disc, Markers
from ..reading.shapes import with_shapes
from ..reading.sites import SiteReader, Sites
from ..revising.revision import Revision
from ..support.progress import Progress, RunCancelledError
from ..text.cards import Card, Composer, suited_to
from ..text.typesetter import Block, Typesetter
from ..writing.tables import DrawnFrame
from .result import HIDDEN, NO_TEXT, NOT_DRAWN, LabeledFrame, numbers
from .stand_ins import digits_needed, usual_number, with_stand_ins


class Placer(Protocol):
    """Where the label positions come from."""

    def pitch(self, least_box: Block, page: Page, options: Options) -> float:
        """The least room that a label takes along the frame."""

    def narrowest(self, page: Page, options: Options) -> float | None:
        """The width that a box may have to be wrapped to; None if there is no limit."""

    def place(
        self, labels: list[Label], page: Page, options: Options, markers: list[Disc], progress: Progress
    ) -> Placement:
        """Solve."""


class FreePlacer:
    """Lets the solver choose the positions."""

    def pitch(self, least_box: Block, page: Page, options: Options) -> float:
        return min(least_box.height, least_box.width) + options.spacing

    def narrowest(self, page: Page, options: Options) -> float | None:
        limited = page.max_depth is not None or page.paper is not None or len(page.obstacles) > 0
        return 0.0 if limited else page.width

    def place(
        self, labels: list[Label], page: Page, options: Options, markers: list[Disc], progress: Progress
    ) -> Placement:
        return place_labels(labels, page, options, markers=markers, progress=progress)


@dataclass(frozen=True)
class Problem:
    """One frame, read and measured. It may be solved again after a box of its revision has been moved."""

    frame: MapFrame
    reader: SiteReader
    expressions: Expressions
    markers: Markers
    settings: Settings
    placer: Placer
    revision: Revision
    typesetter: Typesetter
    sites: Sites
    candidates: Sequence[Candidate]
    labels: Sequence[Label]
    choices: Sequence[list[Block]]
    """For each label, the settings of its text."""
    discs: list[Disc]
    reasons: Sequence[str]
    """For each site that is no candidate, why it has no box."""

    def started(self) -> tuple[list[Label], list[list[Block]]]:
        """The labels and the settings of their text, with what they keep of the run before."""
        return self.revision.start(self.labels, self.candidates, self.choices, self.typesetter)

    def offered(self, labels: list[Label], digits: int) -> SetToPlace:
        """What the solver gets, with numbers of so many digits if those may stand in for names."""
        if self.settings.has_stand_ins:
            labels = with_stand_ins(labels, [each.size for each in self.candidates], self.typesetter, digits)
        return SetToPlace(labels, self.frame.page, self.settings.options(), self.discs)

    def drawn(self, placement: Placement, choices: Sequence[list[Block]]) -> DrawnFrame:
        """The solver's answer, with the text of each box."""
        settings, candidates, typesetter = self.settings, self.candidates, self.typesetter
        reasons: list[str | None] = list(self.reasons)
        for index, candidate in enumerate(candidates):
            reasons[candidate.row] = placement.dropped[index].value if index in placement.dropped else None
        blocks = [
            typesetter.block([str(number)], candidates[box.label].size)
            if settings.numbered or box.stand_in
            else choices[box.label][box.size]
            for box, number in zip(placement.boxes, numbers(placement))
        ]
        drawing = LabeledFrame(self.frame, self.sites, candidates, placement, blocks, reasons)
        return DrawnFrame(drawing, self.reader, self.expressions, self.markers, settings, self.revision)


def solve_together(problems: Sequence[Problem], progress: Progress) -> list[DrawnFrame]:
    """Place the sets of labels of one frame. This solves again if numbers outgrow their boxes."""
    started, stretch = [each.started() for each in problems], progress.part(0.3, 1)
    digits = [len(usual_number(len(each.labels))) for each in problems]
    while True:
        sets = [each.offered(labels, count) for each, (labels, _), count in zip(problems, started, digits)]
        with _in_users_words():
            if len(sets) > 1:
                placed = place_sets(sets, progress=stretch)
            else:
                (one,), (problem,) = sets, problems
                placed = [
                    problem.placer.place(list(one.labels), one.page, one.options, problem.discs, stretch)
                ]
        placed = [each.revision.finish(placement) for each, placement in zip(problems, placed)]
        needed = list(map(max, digits, map(digits_needed, placed)))
        if needed == digits:
            return [each.drawn(own, choices) for each, own, (_, choices) in zip(problems, placed, started)]
        digits = needed


def read_problem(
    frame: MapFrame,
    reader: SiteReader,
    expressions: Expressions,
    markers: Markers,
    settings: Settings,
    placer: Placer,
    revision: Revision,
    progress: Progress,
) -> Problem:
    """Read one frame's features, and measure their text."""
    options, typesetter = settings.options(), Composer(settings)
    least_size = settings.look.font_size / (2 if settings.size_expression else 1)
    pitch = placer.pitch(typesetter.block(["0"], least_size), frame.page, options)
    with _in_users_words():
        sites = reader.sites(expressions, progress.part(0, 0.2))
        edits = revision.find_edits(sites)
        texts = {row: edit.text if edit.is_retyped else None for row, edit in edits.items()}
        left_out, reading = [row for row, edit in edits.items() if edit.is_hidden], progress.part(0.2, 0.3)
        candidates, blank, hidden = read_candidates(
            reader, sites, expressions, markers, frame.page, pitch, options.where, texts, left_out, reading
        )
        settings = suited_to(settings, [candidate.contents for candidate in candidates])
        narrowest = placer.narrowest(frame.page, options)
        choices = []
        for candidate in progress.watch(candidates):
            if settings.numbered:
                choices.append(typesetter.blocks("0" * len(str(len(candidates))), candidate.size, narrowest))
            else:
                choices.append(
                    typesetter.cards(candidate.text, candidate.size, candidate.contents, narrowest)
                )
        labels = [_label(sites, candidate, blocks) for candidate, blocks in zip(candidates, choices)]
        if settings.on_map:
            labels = with_shapes(labels, candidates, reader, frame.view.symbols, progress)
        discs: list[Disc] = []
        if len(sites.ids) <= MAX_MARKERS:
            rest = np.delete(np.arange(len(sites.ids)), [candidate.row for candidate in candidates])
            features = reader.features(sites.ids[rest], progress.part(0.3, 0.3))
            discs, hidden[rest] = markers.of_rest(sites.points[rest], features)
        discs += markers.of_other_layers()

    reasons = [Reason.NO_ROOM.value] * len(blank)
    for reason, mask in ((NO_TEXT, blank), (NOT_DRAWN, hidden)):
        for row in np.flatnonzero(mask).tolist():
            reasons[row] = reason
    for row in left_out:
        reasons[row] = HIDDEN
    tools = reader, expressions, markers, settings, placer, revision, typesetter
    return Problem(frame, *tools, sites, candidates, labels, choices, discs, reasons)


@contextmanager
def _in_users_words() -> Iterator[None]:
    try:
        yield
    except CancelledError as error:
        raise RunCancelledError from error
    except InputError as error:
        raise QgsProcessingException(tr("The map cannot be labeled: {error}").format(error=error)) from error
    except SolverError as error:
        raise QgsProcessingException(
            tr("Nothing was written, because of a fault in the plugin. Please report it: {error}").format(
                error=error
            )
        ) from error


def _label(sites: Sites, candidate: Candidate, blocks: Sequence[Block]) -> Label:
    pin = int(sites.pins[candidate.row])
    return Label(
        site=candidate.start.site,
        sizes=[(block.width, block.height) for block in blocks],
        priority=float(sites.priorities[candidate.row]),
        pin=SIDES[pin] if pin >= 0 else None,
        radius=candidate.start.radius,
        head=blocks[0].head if isinstance(blocks[0], Card) else None,
    )
