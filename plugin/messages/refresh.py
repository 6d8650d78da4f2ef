"""The line in the designer's message bar after a refresh."""

from __future__ import annotations

from collections.abc import Sequence

from qgis.core import Qgis

from .translation import tr


def refresh_summary(
    labeled: int, unlabeled: int, warnings: Sequence[str], reminders: Sequence[str]
) -> tuple[str, Qgis.MessageLevel]:
    """A yellow bar says what is wrong. Reminders of temporary layers are no fault of the page."""
    parts = [tr("Labeled: {count}.").format(count=labeled)]
    if unlabeled:
        parts.append(tr("Not labeled: {count}.").format(count=unlabeled))
    faults = [warning for warning in warnings if not warning.endswith(tuple(filter(None, reminders)))]
    if faults:
        parts.append(faults[0])
    elif warnings:
        parts.append(tr("Some of the layers are temporary."))
    if len(faults) > 1:
        parts.append(tr("More warnings: {count}.").format(count=len(faults) - 1))
    return " ".join(parts), Qgis.MessageLevel.Warning if faults else Qgis.MessageLevel.Success
