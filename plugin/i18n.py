"""Translation of the plugin's messages."""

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


def side_title(side: str) -> str:
    """A side's name in the user's language."""
    return {"top": tr("top"), "right": tr("right"), "bottom": tr("bottom"), "left": tr("left")}[side]
