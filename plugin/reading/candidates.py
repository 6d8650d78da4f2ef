"""Chooses the sites that have a chance of a label, and reads their text and their markers."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from qgis.core import QgsFeature, QgsProcessingException

from ...solver import MAX_LABELS, Array, Page, Where, shortlist
from ..messages.translation import tr
from ..support.progress import Progress
from ..text.lines import is_blank
from .contents import Contents, read_contents
from .expressions import Expressions
from .markers import LeaderStart, Markers
from .sites import SiteReader, Sites
from .source import SMALL_LAYER

MAX_TEXT_LENGTH = 2000
"""The most characters in one label."""
_LEGIBLE_PT, _MOST_ILLEGIBLE = 2.0, 500
"""Smaller text cannot be read in print. So much of it has room that a crowd would take minutes to place."""
_TRIES = 6
_ENOUGH = 0.75
"""A shortlist is several times as long as the page needs, so this share of it will do."""


@dataclass(frozen=True)
class Candidate:
    """A feature that the solver may label."""

    row: int
    """Its place among the frame's sites."""
    feature: QgsFeature
    text: str
    size: float
    """Of the text, in points."""
    color: str | None
    start: LeaderStart
    contents: Contents


def read_candidates(
    reader: SiteReader,
    sites: Sites,
    expressions: Expressions,
    markers: Markers,
    page: Page,
    pitch: float,
    where: Where,
    edited: Mapping[int, str | None],
    left_out: Sequence[int],
    progress: Progress,
) -> tuple[list[Candidate], Array, Array]:
    """The shortlist, and masks of the sites that are known to have no text, and not to be drawn.

    Reading text is slow, so on a crowded frame only the shortlist's is read. If too much of that is blank,
    others take those places. If that does not help, the text of all sites is looked at.
    The ``edited`` rows are always on it, perhaps with a text of their own, and those ``left_out`` never.
    """
    if where != Where.MAP:
        _check_count(len(sites.ids), page, pitch)
    blank, hidden, unwanted = np.zeros((3, len(sites.ids)), bool)
    unwanted[list(left_out)] = True

    def read(stretch: Progress) -> tuple[list[Candidate], float]:
        """The candidates, and their share of those that were wanted."""
        rows = waiting = np.flatnonzero(~(blank | hidden | unwanted))
        if len(rows):
            chosen = shortlist(
                sites.points[rows], sites.priorities[rows], page, pitch, sites.pins[rows], where
            )
            rows = np.union1d(rows[chosen], rows[np.isin(rows, list(edited))])
        found = []
        for index, feature in reader.features(sites.ids[rows], stretch):
            start = markers.start(feature, tuple(sites.points[rows[index]].tolist()))
            if start is None:
                hidden[rows[index]] = True
                continue
            text = edited.get(int(rows[index])) or expressions.text(feature)
            if text is None or is_blank(text):
                blank[rows[index]] = True
                continue
            _check_length(text, feature.id())
            size, color = expressions.size(feature), expressions.color(feature)
            contents = read_contents(feature, expressions, markers.symbols)
            found.append(Candidate(int(rows[index]), feature, text, size, color, start, contents))
        _check_legible(found)
        found.sort(key=lambda candidate: candidate.row)
        return found, 1.0 if len(rows) == len(waiting) else len(found) / len(rows)

    tries, enough = (_TRIES, _ENOUGH) if len(blank) > SMALL_LAYER else (1, 1.0)
    for attempt in range(tries):
        candidates, share = read(progress.part(0.2 * attempt / tries, 0.2 * (attempt + 1) / tries))
        if share >= enough:
            return candidates, blank, hidden
    columns = expressions.columns(with_text=True) if markers.are_alike else None
    for row, feature in reader.features(sites.ids, progress.part(0.2, 0.8), columns):
        hidden[row] |= markers.hides(feature)
        blank[row] = not hidden[row] and is_blank(edited.get(row) or expressions.text(feature) or "")
    return read(progress.part(0.8, 1))[0], blank, hidden


def _check_count(count: int, page: Page, pitch: float) -> None:
    """The solver refuses too many labels once they are measured. Far past its limit, do not measure."""
    room = sum(page.width if side in ("top", "bottom") else page.height for side in page.sides) / pitch
    if count > 4 * MAX_LABELS and room > 2 * MAX_LABELS:
        raise QgsProcessingException(
            tr(
                "The margins could take about {count:,} labels, and the limit is {limit:,} to a frame. "
                "Filter the points, or split the map."
            ).format(count=min(count, int(room)), limit=MAX_LABELS)
        )


def _check_legible(candidates: Sequence[Candidate]) -> None:
    sizes = [each.size for each in candidates if each.size < _LEGIBLE_PT]
    if len(sizes) > _MOST_ILLEGIBLE:
        raise QgsProcessingException(
            tr(
                "{count:,} labels have text of {size:g} pt or less, which is too small to read in print and "
                "very slow to place. Choose a font size of at least {least:g} pt, or label at most {limit} "
                "features."
            ).format(count=len(sizes), size=max(sizes), least=_LEGIBLE_PT, limit=_MOST_ILLEGIBLE)
        )


def _check_length(text: str, feature_id: int) -> None:
    if len(text) > MAX_TEXT_LENGTH:
        raise QgsProcessingException(
            tr(
                "The text of feature {id} is too long: it has {length} characters, and the limit is {limit}. "
                "Shorten it in the expression, for example with left()."
            ).format(id=feature_id, length=len(text), limit=MAX_TEXT_LENGTH)
        )
