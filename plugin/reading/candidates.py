"""Chooses the sites that have a chance of a label, and reads their text."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsProcessingException

from ...solver import shortlist
from ...solver.frame import Array
from ...solver.placement.model import Page
from ..i18n import tr
from ..outcome import Candidate
from ..progress import Progress
from ..text.lines import is_blank
from .expressions import Expressions
from .sites import SiteReader, Sites

MAX_TEXT_LENGTH = 2000
"""The most characters in one label."""


def read_candidates(
    reader: SiteReader, sites: Sites, expressions: Expressions, page: Page, pitch: float, progress: Progress
) -> tuple[list[Candidate], Array]:
    """The shortlist with its text, and a mask of the sites that are known to have none.

    Reading text is slow, so on a crowded frame only the shortlist's is read. If some of that is blank,
    others deserve those places, and then the text of all sites is looked at.
    """
    blank = np.zeros(len(sites.ids), bool)

    def read(stretch: Progress) -> tuple[list[Candidate], bool]:
        rows = np.flatnonzero(~blank)
        if len(rows):
            chosen = shortlist(sites.points[rows], sites.priorities[rows], page, pitch, sites.pins[rows])
            rows = np.sort(rows[chosen])
        found = []
        for index, feature in reader.features(sites.ids[rows], stretch):
            text = expressions.text(feature)
            if text is None or is_blank(text):
                blank[rows[index]] = True
                continue
            _check_length(text, feature.id())
            size, color = expressions.size(feature), expressions.color(feature)
            found.append(Candidate(int(rows[index]), feature, text, size, color))
        return sorted(found, key=lambda candidate: candidate.row), len(rows) == len(blank)

    candidates, complete = read(progress.part(0, 0.2))
    if complete or not blank.any():
        return candidates, blank
    for row, feature in reader.features(
        sites.ids, progress.part(0.2, 0.8), expressions.columns(with_text=True)
    ):
        blank[row] = is_blank(expressions.text(feature) or "")
    return read(progress.part(0.8, 1))[0], blank


def _check_length(text: str, feature_id: int) -> None:
    if len(text) > MAX_TEXT_LENGTH:
        raise QgsProcessingException(
            tr(
                "The text of feature {id} is too long: it has {length} characters, and the limit is {limit}. "
                "Shorten it in the expression, for example with left()."
            ).format(id=feature_id, length=len(text), limit=MAX_TEXT_LENGTH)
        )
