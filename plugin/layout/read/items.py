"""Gives a layout and its items their true Python classes, and changes them outside the undo history.

PyQGIS hands out a layout that was read from a file as a plain QgsLayout, and some kinds of item as plain
Qt rectangles.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from qgis.core import QgsLayout, QgsLayoutItem, QgsPrintLayout
from qgis.PyQt import sip


def as_print_layout(layout: QgsLayout) -> QgsPrintLayout | None:
    """The project's print layout that this is. None for a part of a report."""
    address = sip.unwrapinstance(layout)
    layouts = layout.project().layoutManager().printLayouts()
    return next((each for each in layouts if sip.unwrapinstance(each) == address), None)


def layout_name(item: QgsLayoutItem) -> str:
    """The name of the layout that an item is on."""
    layout = as_print_layout(item.layout())
    return layout.name() if layout is not None else ""


def is_on_layout(item: QgsLayoutItem) -> bool:
    """False once the user has deleted the item, as they may during a run."""
    return not sip.isdeleted(item) and item.scene() is not None


def items_of(layout: QgsLayout) -> list[QgsLayoutItem]:
    """The items of all pages, and the pages themselves."""
    pages = layout.pageCollection()
    return [item for number in range(pages.pageCount()) for item in pages.itemsOnPage(number)]


@contextmanager
def without_undo(layout: QgsLayout) -> Iterator[None]:
    """A run's layers are outside the undo history, so its changes to the layout could not be redone."""
    layout.undoStack().blockCommands(True)
    try:
        yield
    finally:
        layout.undoStack().blockCommands(False)
