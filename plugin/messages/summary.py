"""The log's last lines: how many were labeled, why the others were not, and what would help most."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from qgis.core import QgsProcessingFeedback

from ..parameters.settings import Settings
from ..run.result import HIDDEN, NO_TEXT, NOT_DRAWN, LabeledFrame
from ..support.progress import SUMMARY
from .dropped import Losses, counted
from .translation import tr


def report_summary(
    drawings: Sequence[LabeledFrame], settings: Settings, boxes_given: bool, feedback: QgsProcessingFeedback
) -> None:
    """Sum up all frames. Nothing is logged after this."""
    reasons: Counter[str] = Counter()
    gains: Counter[str] = Counter()
    for drawing in drawings:
        losses = Losses(drawing, settings, boxes_given)
        reasons.update(losses.counts)
        reasons.update(_unwanted(drawing))
        gains.update(losses.remedies)
    lines = [count_note(drawings)]
    if reasons:
        lines.append(
            tr("Not labeled: {count} ({reasons}).").format(
                count=sum(reasons.values()), reasons=counted(reasons)
            )
        )
    if best := max(gains, key=lambda remedy: gains[remedy], default="") or _unwanted_remedy(drawings):
        lines.append(tr("What would help most: {remedy}.").format(remedy=best))
    for line in lines:
        feedback.pushInfo(line)
    feedback.setProperty(SUMMARY, lines)


def count_note(drawings: Sequence[LabeledFrame]) -> str:
    """A feature counts once in each frame that holds it."""
    note = (
        tr("Labeled {labeled} of the {total} features in the frame.")
        if len(drawings) == 1
        else tr("Labeled {labeled} of the {total} features on {pages} pages.")
    )
    return note.format(
        labeled=sum(len(drawing.reasons) - drawing.unlabeled_count for drawing in drawings),
        total=sum(len(drawing.reasons) for drawing in drawings),
        pages=len(drawings),
    )


def _unwanted(drawing: LabeledFrame) -> dict[str, int]:
    titles = {NO_TEXT: tr("no text"), NOT_DRAWN: tr("not drawn by the map"), HIDDEN: tr("hidden by you")}
    return Counter(titles[reason] for reason in drawing.reasons if reason in titles)


def _unwanted_remedy(drawings: Sequence[LabeledFrame]) -> str:
    """Features without text or a symbol are usually meant to go unlabeled, unless all do."""
    reasons = Counter(reason for drawing in drawings for reason in drawing.reasons)
    if reasons[None] or reasons[HIDDEN]:
        return ""
    if not reasons:
        return tr("choose a layer that the map shows, and a frame that holds its features")
    if reasons[NOT_DRAWN] > reasons[NO_TEXT]:
        return tr("show the features on the map, or label them regardless [DRAWN_ONLY]")
    return tr("choose a label text that these features have [LABEL]")
