"""Every Qt name that the plugin uses exists in PyQt6. `make test-qt6` runs this."""

import pytest
from qt6_names import dropped_methods, missing_names, wrong_calls

from qgis_app import ROOT

pytest.importorskip("PyQt6", reason="`make test-qt6` runs this, in an environment with PyQt6")

SOURCE = sorted(ROOT.glob("plugin/**/*.py"))
SAMPLE = """
from qgis.core import QgsTextFormat
from qgis.PyQt import QtGui
from qgis.PyQt.QtCore import QRegExp  # name call
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QFont, QFontDatabase, QFontMetricsF, QMouseEvent
from qgis.PyQt.QtWidgets import QAction, QDialog
from qgis.PyQt.QtWidgets import QUndoCommand  # name call

def uses(text: QgsTextFormat, event: QMouseEvent, dialog: QDialog, unknown):
    Qt.AlignmentFlag.AlignLeft, QAction("fine")
    Qt.AlignLeft  # name call
    Qt.MouseButton.MidButton  # name
    QtGui.QFont.Bold  # name call
    QFontMetricsF(QFont()).horizontalAdvance("fine")
    QFontMetricsF(QFont()).width("x")  # call
    QFontDatabase()  # call
    event.localPos()  # method call
    event.x()  # call
    text.font().lastResortFont()  # method call
    text.color().light()  # call
    text.font().setWeight("bold", 2)  # call
    QFont().setStyle(1)  # call
    dialog.exec()
    dialog.exec_()  # method call
    unknown.exec_()  # method
    unknown.exec_()  # Qt 5 only
"""
"""A comment names the checks that must find its line."""


def test_every_imported_name_and_enum_is_in_pyqt6():
    assert missing_names(SOURCE) == []


def test_no_method_is_called_that_only_qt_5_has():
    assert dropped_methods(SOURCE) == []


def test_every_call_on_an_instance_of_a_known_class_fits_pyqt6(tmp_path):
    assert wrong_calls(ROOT, tmp_path) == []


@pytest.mark.parametrize("check", ["name", "method", "call"])
def test_a_check_finds_what_only_qt_5_has(tmp_path, check):
    sample = tmp_path / "package" / "plugin" / "__init__.py"
    sample.parent.mkdir(parents=True)
    sample.write_text(SAMPLE)
    (tmp_path / "package" / "__init__.py").touch()
    found = {
        "name": lambda: missing_names([sample]),
        "method": lambda: dropped_methods([sample]),
        "call": lambda: wrong_calls(tmp_path / "package", tmp_path),
    }[check]()
    lines = SAMPLE.splitlines()
    assert {lines[line - 1] for _, line, _ in found} == {
        each for each in lines if check in each.partition("#")[2]
    }
