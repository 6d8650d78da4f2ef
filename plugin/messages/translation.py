"""Translation of the plugin's messages, and the phrases that they share."""

from __future__ import annotations

from collections.abc import Sequence

from qgis.PyQt.QtCore import QCoreApplication

CONTEXT = "BoundaryLabeling"
_MOST_LISTED = 10


def tr(text: str) -> str:
    """The text in the user's language."""
    return QCoreApplication.translate(CONTEXT, text)


def listing(items: Sequence[object]) -> str:
    """The first few items, and how many follow."""
    shown = ", ".join(str(item) for item in items[:_MOST_LISTED])
    if len(items) <= _MOST_LISTED:
        return shown
    return tr("{items} and {count} more").format(items=shown, count=len(items) - _MOST_LISTED)


def named_feature(feature_id: int, text: str) -> str:
    """A feature's id, with enough of a text to know it by."""
    line = " ".join(text.split())
    return f"{feature_id} (“{line if len(line) <= 40 else line[:39] + '…'}”)"


def side_title(side: str) -> str:
    """A side's name in the user's language."""
    return {"top": tr("top"), "right": tr("right"), "bottom": tr("bottom"), "left": tr("left")}[side]
