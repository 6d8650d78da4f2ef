"""Uses the label tool as a hand does. Events enter at the window, as the mouse's and the keyboard's do."""

from qgis.PyQt.QtCore import QPoint, QPointF, Qt
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QMenu

from boundary_labeling.plugin.layout.designer.sketch import Sketch
from boundary_labeling.plugin.layout.editing.shown import shown_labels

LEFT, RIGHT = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton
NO_KEY, CONTROL = Qt.KeyboardModifier.NoModifier, Qt.KeyboardModifier.ControlModifier


class Hand:
    """Places are points of the scene, or the texts of labels."""

    def __init__(self, view):
        self.view, self.window = view, view.window().windowHandle()

    @property
    def sketch(self):
        return self.view.findChild(Sketch)

    def centres(self):
        """Of the labels on the page, by their text."""
        labels = (each for each in shown_labels(self.view.currentLayout()) if not each.outline.isEmpty())
        return {each.text: each.outline.boundingRect().center() for each in labels}

    def pixel(self, place):
        point = self.centres()[place] if isinstance(place, str) else QPointF(*place)
        return self.view.viewport().mapTo(self.view.window(), self.view.mapFromScene(point))

    def pick_up(self, place, to):
        start, self._end = self.pixel(place), self.pixel(to)
        QTest.mouseMove(self.window, start)
        QTest.mousePress(self.window, LEFT, NO_KEY, start)
        for share in (0.3, 0.6, 1.0):
            QTest.mouseMove(self.window, start + (self._end - start) * share)

    def let_go(self):
        QTest.mouseRelease(self.window, LEFT, NO_KEY, self._end)

    def drag(self, place, to):
        self.pick_up(place, to)
        self.let_go()

    def double_click(self, place):
        QTest.mouseDClick(self.window, LEFT, NO_KEY, self.pixel(place))

    def type(self, text):
        QTest.keyClicks(self.view.window().focusWidget(), text)

    def key(self, key, modifier=NO_KEY):
        QTest.keyClick(self.window, key, modifier)

    def open_menu(self, place):
        QTest.mouseClick(self.window, RIGHT, NO_KEY, self.pixel(place))
        return QApplication.activePopupWidget()

    def choose(self, place, *path):
        """Click through the menu."""
        menu = self.open_menu(place)
        for text in path:
            assert isinstance(menu, QMenu)
            (entry,) = (each for each in menu.actions() if each.text() == text)
            assert entry.isEnabled(), text
            next_menu, middle = entry.menu(), menu.actionGeometry(entry).center()
            # A menu ignores a click until the mouse has moved on it.
            for way in range(8, -1, -1):
                QTest.mouseMove(menu.windowHandle(), middle + QPoint(way, 0))
            QTest.mouseClick(menu.windowHandle(), LEFT, NO_KEY, middle)
            menu = next_menu
