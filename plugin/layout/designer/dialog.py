"""Opens the algorithm's dialog from a designer window."""

from __future__ import annotations

from typing import Any

from qgis.PyQt import sip
from qgis.PyQt.QtWidgets import QDialog, QWidget

from ..overlay.label_set import LabelSet
from ..overlay.last_run import parameters_for
from .refresh import ALGORITHM_ID
from .set_choice import SetChoice

_dialogs: list[QWidget] = []
"""Python owns the dialogs until they are closed. They may outlive their designer, as their runs do."""


def open_dialog(label_set: LabelSet) -> Any:
    """With the set's last parameters. Raises ImportError if the Processing plugin is off."""
    import processing

    dialog = processing.createAlgorithmDialog(ALGORITHM_ID, parameters_for(label_set.main, label_set.name))
    dialog.set_choice = SetChoice(dialog, label_set)
    _dialogs[:] = [dialog, *(each for each in _dialogs if not sip.isdeleted(each))]
    show_in_front(dialog)
    return dialog


def show_in_front(dialog: QWidget) -> None:
    """From QGIS 4.2 on it is a widget in a window or a dock of its own, which it must not leave empty."""
    if isinstance(dialog, QDialog):
        # Owned by the main window, the dialog would bring that to the front and hide the layout.
        dialog.setParent(None, dialog.windowFlags())
    dialog.show()
    dialog.window().raise_()
    dialog.window().activateWindow()
