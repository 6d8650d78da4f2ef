"""What became of the hand edits."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from qgis.core import QgsProcessingFeedback

from ..revising.previous import OldLabel
from ..revising.revision import Revision
from ..revising.rows import waiting_edits
from ..run.result import LabeledFrame
from .translation import listing, named_feature, tr


def report_revision(
    drawing: LabeledFrame, revision: Revision, is_partial: bool, feedback: QgsProcessingFeedback
) -> None:
    """Log one frame's edits. ``is_partial`` says that a filter or a selection leaves features out."""
    prefix = drawing.frame.log_prefix
    if note := _kept(drawing, revision):
        feedback.pushInfo(prefix + note)
    warnings = [_unmatched(revision.unmatched, is_partial), _unreadable(revision), _keys(drawing, revision)]
    for warning in filter(None, [*warnings, _strained(drawing)]):
        feedback.pushWarning(prefix + warning)


def _kept(drawing: LabeledFrame, revision: Revision) -> str:
    edits = revision.edits.values()
    if not edits:
        return ""
    note = tr(
        "Hand edits kept: {fixed} fixed, {retyped} retyped, {hidden} hidden, {sent} sent to a side."
    ).format(
        fixed=sum(edit.is_fixed for edit in edits),
        retyped=sum(edit.is_retyped for edit in edits),
        hidden=sum(edit.is_hidden for edit in edits),
        sent=sum(edit.pin is not None for edit in edits),
    )
    waiting = [
        named_feature(n, edit.text) for n, edit in waiting_edits(drawing, revision) if not edit.is_hidden
    ]
    if waiting:
        note += " " + tr("These wait until their features are labeled again: {features}.").format(
            features=listing(waiting)
        )
    return note


def _unmatched(edits: Sequence[OldLabel], is_partial: bool) -> str:
    if not edits:
        return ""
    message = (
        tr(
            "The hand edits of these labels match no feature that the filter or selection leaves: {labels}. "
            "They wait as rows without a box in the Labels layer. Delete those rows to drop them."
        )
        if is_partial
        else tr(
            "The hand edits of these labels match no feature, and are dropped: {labels}. Their features "
            "were deleted, or changed too much to be sure of. A feature key [FEATURE_KEY] outlasts changes."
        )
    )
    return message.format(
        labels=listing([named_feature(each.record.identity.id, each.text) for each in edits])
    )


def _unreadable(revision: Revision) -> str:
    if not revision.old.unreadable:
        return ""
    return tr(
        "These earlier labels cannot be matched, and are not kept: {labels}. They were drawn by hand, their "
        "run_ fields were changed, or a later version of the plugin wrote them."
    ).format(labels=listing([f"“{text}”" for text in revision.old.unreadable]))


def _keys(drawing: LabeledFrame, revision: Revision) -> str:
    counts = Counter(who.key for who in revision.identities)
    doubtful = [
        named_feature(who.id, candidate.text)
        for who, candidate in zip(revision.identities, drawing.candidates)
        if who.key_rule and (not who.key or counts[who.key] > 1)
    ]
    if not doubtful:
        return ""
    return tr(
        "FEATURE_KEY is empty or not unique for these features, so they are known by id, position and text: "
        "{features}."
    ).format(features=listing(doubtful))


def _strained(drawing: LabeledFrame) -> str:
    strained = [drawing.candidates[label] for label in drawing.placement.strained]
    if not strained:
        return ""
    return tr(
        "These fixed labels stay where they are, but lie on something or have no clean leader: {features}. "
        "Move them, or release them by switching off label_fixed."
    ).format(features=listing([named_feature(each.feature.id(), each.text) for each in strained]))
