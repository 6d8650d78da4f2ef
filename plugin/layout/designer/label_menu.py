"""The label tool's menu."""

from __future__ import annotations

import functools
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QMenu, QWidget

from ...messages.translation import tr
from ...parameters.settings import MAP, SIDES

if TYPE_CHECKING:
    from ...revising.previous import OldLabel
    from ..editing.shown import ShownLabel

    Change = Callable[[OldLabel], OldLabel]

_LONGEST = 40
"""Letters of a label's text in an entry."""


class LabelMenu(QMenu):
    """For the label under the mouse, if there is one, and for all labels of the page."""

    def __init__(
        self,
        picked: ShownLabel | None,
        labels: Sequence[ShownLabel],
        apply: Callable[[Sequence[ShownLabel], Change, str], None],
        retype: Callable[[ShownLabel], None],
        parent: QWidget,
    ) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._apply = apply
        if picked is not None:
            self.addAction(tr("Retype…"), lambda: retype(picked))
            self._add(self, tr("Fix in place"), [picked], lambda label: label.fixed(), tr("Fix Label"))
            self._add_sides(picked)
            self._add(self, tr("Hide"), [picked], lambda label: label.hidden(), tr("Hide Label"))
            self._add(self, tr("Release"), [picked] * picked.is_edited, _released, tr("Release Label"))
            self.addSeparator()
        hidden = self.addMenu(tr("Show again"))
        for each in sorted((each for each in labels if each.is_hidden), key=lambda each: each.text):
            name = " ".join(each.text.split())[:_LONGEST].replace("&", "&&") or tr("(no text)")
            self._add(hidden, name, [each], lambda label: label.hidden(False), tr("Show Label"))
        hidden.setEnabled(not hidden.isEmpty())
        edited = [each for each in labels if each.is_edited]
        self._add(self, tr("Release all on this page"), edited, _released, tr("Release Labels"))

    def _add_sides(self, picked: ShownLabel) -> None:
        overlay, menu = picked.label_set.overlay, self.addMenu(tr("Send to"))
        parameters = overlay.recall("parameters") if overlay else {}
        allowed = SIDES if str(parameters.get("PLACEMENT")) == str(MAP) else _allowed(parameters.get("SIDES"))
        for side, name in zip(SIDES, (tr("Top"), tr("Right"), tr("Bottom"), tr("Left"))):
            change = functools.partial(_sent, side=side)
            self._add(menu, name, [picked] * (side in allowed), change, tr("Send Label to a Side"))

    def _add(self, menu: QMenu, text: str, labels: Sequence[ShownLabel], change: Change, title: str) -> None:
        menu.addAction(text, lambda: self._apply(labels, change, title)).setEnabled(bool(labels))


def _allowed(value: object) -> Sequence[str]:
    """The sides that a value of the parameter names: a list of indices, one, or a text of several."""
    return [side for index, side in enumerate(SIDES) if str(index) in str(value)] or SIDES


def _released(label: OldLabel) -> OldLabel:
    return label.released()


def _sent(label: OldLabel, side: str) -> OldLabel:
    return label.sent(side)
