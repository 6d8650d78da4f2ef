"""Warns of stale, missing and empty labels among the checks that QGIS runs before it exports a layout."""

from __future__ import annotations

import html
from collections.abc import Iterator, Sequence

from qgis.core import (
    QgsAbstractValidityCheck,
    QgsApplication,
    QgsFeedback,
    QgsLayout,
    QgsLayoutValidityCheckContext,
    QgsValidityCheckContext,
    QgsValidityCheckResult,
)
from qgis.PyQt import sip

from ...messages.staleness import headline, reasons, remedy
from ...messages.translation import tr
from ..overlay.item import Overlay
from ..overlay.pairing import pairs
from ..read.items import as_print_layout
from ..staleness.survey import Survey, is_printed


class ExportCheck(QgsAbstractValidityCheck):
    """QGIS makes a copy of it for each export."""

    def __init__(self) -> None:
        super().__init__()
        self._results: list[QgsValidityCheckResult] = []

    def register(self) -> None:
        """The caller must keep this object, or QGIS would be left without its Python half."""
        QgsApplication.validityCheckRegistry().addCheck(self)

    def unregister(self) -> None:
        """This deletes the check."""
        if not sip.isdeleted(self):
            QgsApplication.validityCheckRegistry().removeCheck(self)

    def create(self) -> ExportCheck:
        return ExportCheck()

    def id(self) -> str:
        return "boundary_labeling_labels"

    def checkType(self) -> int:
        kind = QgsAbstractValidityCheck.Type.TypeLayoutCheck
        return int(getattr(kind, "value", kind))

    def prepareCheck(self, context: QgsValidityCheckContext, feedback: QgsFeedback) -> bool:
        """Only this step is sure to run in the layout's thread."""
        if isinstance(context, QgsLayoutValidityCheckContext):
            self._results = list(_warnings(as_print_layout(context.layout) or context.layout))
        return True

    def runCheck(
        self, context: QgsValidityCheckContext, feedback: QgsFeedback
    ) -> list[QgsValidityCheckResult]:
        return self._results


def _warnings(layout: QgsLayout) -> Iterator[QgsValidityCheckResult]:
    if as_print_layout(layout) is None:
        return
    for finding in Survey(layout).complete():
        yield _warning(headline([finding]), [*reasons([finding]), remedy(finding)])
    paired = pairs(layout)
    for overlay in Overlay.all_in(layout):
        if overlay.item not in paired and is_printed(overlay):
            yield _warning(
                tr("The labels in “{item}” belong to no map").format(item=overlay.item.displayName()),
                [tr("Their map was deleted. Delete that item too, or label the map that took its place.")],
            )


def _warning(title: str, sentences: Sequence[str]) -> QgsValidityCheckResult:
    result = QgsValidityCheckResult()
    result.type, result.title = QgsValidityCheckResult.Type.Warning, title
    result.detailedDescription = "".join(f"<p>{html.escape(each)}</p>" for each in sentences)
    return result
