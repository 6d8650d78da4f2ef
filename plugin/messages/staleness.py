"""What the designer and the export say of labels that no longer match their map."""

from __future__ import annotations

from collections.abc import Sequence

from ..layout.read.lookup import quoted
from ..layout.staleness.survey import Cause, Finding
from .translation import tr


def headline(findings: Sequence[Finding]) -> str:
    """Names the maps, and the gravest of what is wrong."""
    causes = {cause for each in findings for cause in each.causes}
    if Cause.MISSING in causes:
        text = tr("The labels of {maps} are missing")
    elif causes == {Cause.EMPTY} or {Cause.EMPTY, Cause.EDITS} <= causes:
        text = tr("The labels of {maps} are empty")
    else:
        text = tr("The labels of {maps} are out of date")
    return text.format(maps=quoted(each.main.displayName() for each in findings))


def reasons(findings: Sequence[Finding]) -> list[str]:
    """A sentence for each cause."""
    sentences = {
        Cause.MISSING: tr("A layer of labels or leaders is not in the project, or its file cannot be read."),
        Cause.EMPTY: tr("A layer of labels holds none."),
        Cause.SOURCE_GONE: tr("A labeled layer is not in the project, or cannot be read."),
        Cause.SIZE: tr("The map was resized."),
        Cause.VIEW: tr("The map's extent or position has changed."),
        Cause.PAGES: tr("The atlas's pages are not those that were labeled."),
        Cause.DATA: tr("The map's data or symbols have changed."),
        Cause.NEIGHBOURS: tr("The page, the items around the map or its clipping shape have changed."),
        Cause.EDITS: tr("Labels were edited by hand, and their leaders and text have yet to follow."),
        Cause.FONT: tr("The labels' text style has changed."),
    }
    return [sentences[cause] for cause in Cause if any(cause in each.causes for each in findings)]


def remedy(finding: Finding) -> str:
    """What to do before exporting."""
    if Cause.SOURCE_GONE in finding.causes:
        return tr("Repair that layer, label the map anew with Items › Label map…, or remove its labels.")
    if not finding.is_curable:
        return tr("Choose Items › Refresh labels to learn why, or Items › Remove labels.")
    return tr("Cancel the export and choose Items › Refresh labels.")
