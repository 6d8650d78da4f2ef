"""A designer window of the desktop, for scripts that desktop_driver.py runs."""

from desktop_steps import is_idle
from qgis.core import QgsApplication, QgsProject
from qgis.PyQt.QtCore import QPoint, Qt, QTimer
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QAction, QApplication, QListView, QPushButton

SETTLE = 2.5
"""Seconds in which a survey would have begun, several times over."""


class Desk:
    """A designer window, and the runs that were started."""

    def __init__(self, iface, name, pictures):
        self.project, self.pictures, self.runs = QgsProject.instance(), pictures, 0
        self.designer = iface.openLayoutDesigner(self.project.layoutManager().layoutByName(name))
        self.layout = self.project.layoutManager().layoutByName(name)
        self.map = self.layout.itemById("main")
        self.designer.window().resize(1300, 850)
        QgsApplication.taskManager().taskAdded.connect(self._count)

    def _count(self, number):
        self.runs += QgsApplication.taskManager().task(number).inherits("QgsProcessingAlgRunnerTask")

    def layer(self, output):
        from boundary_labeling.plugin.layout.overlay.item import Overlay

        return Overlay.of(self.map).layers()[output]

    def texts(self):
        return sorted(box["text_shown"] for box in self.layer("BOXES").getFeatures())

    def bar(self):
        """What the indicator says, or None."""
        bars = (each for each in self.designer.messageBar().items() if each.findChild(QPushButton))
        return next((f"{each.title()}: {each.text()}" for each in bars), None)

    def press_refresh(self):
        button = self.designer.messageBar().currentItem().findChild(QPushButton)
        QTest.mouseClick(button, Qt.MouseButton.LeftButton)
        yield lambda: self.bar() is None and is_idle()

    def trigger(self, name):
        self.designer.window().findChild(QAction, name).trigger()

    def pan(self, pixels):
        """With the Move Item Content tool."""
        self.trigger("mActionMoveItemContent")
        view, button, keys = self.designer.view(), Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
        start = view.mapFromScene(self.map.sceneBoundingRect().center())
        QTest.mousePress(view.viewport(), button, keys, start)
        QTest.mouseRelease(view.viewport(), button, keys, start + QPoint(pixels, 0))

    def export_warnings(self):
        """Choose Export as PDF, and cancel the first dialog. Gives the warnings that it listed."""
        listed = []

        def cancel():
            dialog = QApplication.activeModalWidget()
            if dialog is None:
                return
            if dialog.windowTitle() == "Checking Layout":
                model = dialog.findChild(QListView).model()
                listed.extend(model.index(row, 0).data() for row in range(model.rowCount()))
                dialog.grab().save(f"{self.pictures}/export.png")
            dialog.reject()

        timer = QTimer()
        timer.timeout.connect(cancel)
        timer.start(300)
        self.trigger("mActionExportAsPDF")
        timer.stop()
        return listed

    def picture(self, name):
        yield 1
        self.designer.window().grab().save(f"{self.pictures}/{name}.png")

    def settle(self):
        """Gives the number of runs since the last time."""
        while True:
            before = self.runs
            yield is_idle
            yield SETTLE
            if self.runs == before and is_idle():
                self.runs, before = 0, self.runs
                return before
