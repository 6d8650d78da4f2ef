"""Runs in the desktop: edits labels with the mouse and the keyboard. Reports what it saw."""

import qgis.utils
from designer_desk import Desk
from desktop_steps import action
from label_hand import CONTROL, LEFT, NO_KEY, Hand
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QToolBar

TOOL = "Edit labels"


def centres(hand):
    return {text: [round(each.x(), 2), round(each.y(), 2)] for text, each in hand.centres().items()}


def choose_tool(desk):
    """With a click on its button. Gives the hand."""
    window = desk.designer.window()
    window.activateWindow()
    yield window.isActiveWindow
    yield 0.5
    desk.designer.view().zoomFull()
    button = window.findChild(QToolBar, "mToolsToolbar").widgetForAction(action(desk.designer, TOOL))
    QTest.mouseClick(window.windowHandle(), LEFT, NO_KEY, button.mapTo(window, button.rect().center()))
    return Hand(desk.designer.view())


def main(iface, project_path, pictures):
    seen = {}
    iface.addProject(project_path)
    desk = Desk(iface, "Sheet", pictures)
    hand = yield from choose_tool(desk)
    yield from editing(desk, hand, seen)
    yield from beside_refreshes(desk, hand, seen)

    desk.designer.close()
    yield 0.5
    desk = Desk(iface, "Sheet", pictures)
    hand = yield from choose_tool(desk)
    hand.drag("Town10", (270, 30))
    seen["second window"] = centres(hand)["Town10"]
    qgis.utils.unloadPlugin("boundary_labeling")
    yield 0.5
    seen["unloaded"] = action(desk.designer, TOOL), desk.designer.view().tool().toolName()
    return seen


def editing(desk, hand, seen):
    states = seen["states"] = [centres(hand)]
    first, frame = states[0], desk.map.sceneBoundingRect()
    seen["neighbour"] = sorted(
        first, key=lambda text: sum(abs(a - b) for a, b in zip(first[text], first["Town05"]))
    )[1]
    hand.pick_up("Town05", seen["neighbour"])
    yield from desk.picture("dragging")
    outlook = hand.sketch.outlook
    seen["dragging"] = len(outlook.own), bool(outlook.yielding), centres(hand) == first
    hand.let_go()
    states.append(centres(hand))
    yield from desk.picture("dropped")

    hand.double_click("Town01")
    hand.type("Old town")
    yield from desk.picture("retyping")
    hand.key(Qt.Key.Key_Return)
    states.append(centres(hand))
    menu = hand.open_menu("Town02")
    yield 0.3
    QApplication.primaryScreen().grabWindow(0).save(f"{desk.pictures}/menu.png")
    menu.close()
    for text, *path in (("Town02", "Hide"), ("Town03", "Send to", "Left"), ("Old town", "Release")):
        hand.choose(text, *path)
        yield 0.2
        states.append(centres(hand))
    yield from desk.settle()
    seen["edited"] = desk.bar(), desk.export_warnings(), desk.map.sceneBoundingRect() == frame
    yield from desk.picture("edited")

    desk.designer.window().activateWindow()
    yield desk.designer.window().isActiveWindow
    seen["undone"] = []
    for _ in states[1:]:
        hand.key(Qt.Key.Key_Z, CONTROL)
        yield 0.2
        seen["undone"].append(centres(hand))
    yield from desk.settle()
    seen["after undoing"] = desk.bar()


def beside_refreshes(desk, hand, seen):
    towns = desk.project.mapLayersByName("towns")[0]

    def rename(number, name):
        towns.startEditing()
        towns.changeAttributeValue(number, towns.fields().indexOf("name"), name)
        towns.commitChanges()

    before = centres(hand)
    rename(1, "Renamed")
    action(desk.designer, "Refresh labels").trigger()
    hand.drag("Town07", (270, 100))
    seen["during a refresh"] = [each.text() for each in desk.designer.messageBar().items()]
    yield from desk.settle()
    refreshed = centres(hand)
    hand.key(Qt.Key.Key_Z, CONTROL)
    seen["refresh undone"] = (
        "Renamed" in refreshed,
        refreshed["Town07"] == before["Town07"],
        centres(hand) == before,
    )

    action(desk.designer, "Keep labels up to date").trigger()
    yield from desk.settle()
    rename(2, "Followed")
    yield lambda: desk.runs
    hand.drag("Town07", (270, 100))
    yield from desk.settle()
    seen["during an automatic refresh"] = centres(hand)["Town07"], "Followed" in centres(hand), desk.bar()
    hand.drag("Town08", (20, 100))
    seen["runs after an edit"] = yield from desk.settle()
