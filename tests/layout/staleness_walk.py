"""Runs in the desktop: makes labels stale, exports them, and lets them follow. Reports what it saw."""

import time

import qgis.utils
from designer_desk import SETTLE, Desk
from desktop_steps import action
from qgis.core import (
    QgsApplication,
    QgsFeedback,
    QgsLayoutExporter,
)
from qgis.PyQt.QtCore import QCoreApplication

FOLLOW = "Keep labels up to date"


def set_value(layer, field, value):
    layer.startEditing()
    layer.changeAttributeValue(1, layer.fields().indexOf(field), value)


def main(iface, project_path, pictures):
    seen = {}
    iface.addProject(project_path)
    yield from by_hand(iface, Desk(iface, "Sheet", pictures), seen)
    iface.addProject(project_path)
    desk = Desk(iface, "Sheet", pictures)
    yield desk.bar
    seen["reopened stale"] = desk.bar()
    yield from following(iface, desk, seen)
    yield from atlas(Desk(iface, "Atlas", pictures), seen)
    yield from removing(Desk(iface, "Sheet", pictures), seen)
    return seen


def by_hand(iface, desk, seen):
    yield 0.5
    desk.designer.view().zoomFull()
    was_dirty = desk.project.isDirty()
    yield SETTLE
    seen["opened"] = desk.bar(), desk.export_warnings(), desk.project.isDirty() == was_dirty
    desk.pan(40)
    yield desk.bar
    yield from desk.picture("stale")
    seen["panned"] = desk.bar(), desk.export_warnings()
    desk.layout.undoStack().stack().undo()
    yield lambda: desk.bar() is None
    desk.pan(40)
    yield desk.bar
    yield from desk.press_refresh()
    yield from desk.picture("refreshed")
    seen["refreshed"] = desk.export_warnings()

    set_value(desk.layer("BOXES"), "label_text", "Typed")
    desk.layer("BOXES").commitChanges()
    yield desk.bar
    seen["retyped"] = desk.bar()
    desk.project.write()


def following(iface, desk, seen):
    towns = desk.project.mapLayersByName("towns")[0]
    action(desk.designer, FOLLOW).trigger()
    seen["switched on"] = (yield from desk.settle()), desk.bar(), "Typed" in desk.texts()
    for _ in range(3):
        desk.pan(-10)
    seen["three pans"] = (yield from desk.settle()), desk.bar(), desk.export_warnings()

    history = desk.layout.undoStack().stack()
    undone = history.undoText()
    history.undo()
    seen["pan undone"] = undone, (yield from desk.settle()), desk.bar(), history.canRedo()

    desk.pan(10)
    yield lambda: desk.runs
    desk.pan(10)
    yield from desk.settle()
    seen["pan during a run"] = desk.bar(), desk.export_warnings()

    desk.layer("BOXES").startEditing()
    desk.pan(10)
    yield desk.bar
    seen["while editing"] = yield from desk.settle()
    desk.layer("BOXES").rollBack()
    seen["after editing"] = (yield from desk.settle()), desk.bar()

    desk.designer.close()
    yield 0.5
    towns.startEditing()
    towns.changeAttributeValue(5, towns.fields().indexOf("name"), "Renamed")
    towns.commitChanges()
    seen["designer closed"] = (yield from desk.settle()), "Renamed" in desk.texts()


def atlas(desk, seen):
    desk.designer.setAtlasPreviewEnabled(True)
    for _ in range(2):
        yield 0.3
        desk.trigger("mActionAtlasNext")
    yield from desk.settle()
    seen["atlas paged"] = desk.bar()
    yield from desk.picture("atlas")

    action(desk.designer, FOLLOW).trigger()
    for name, is_started in (("export before a run", False), ("export during a run", True)):
        desk.map.setAtlasMargin(desk.map.atlasMargin() + 0.05)
        desk.layout.refresh()
        if is_started:
            yield lambda: desk.runs
        seen[name] = export_slowly(desk), (yield from desk.settle()) > 0, desk.bar()

    # Its value is new whenever it is read, so no refresh can catch up with it.
    peaks = desk.project.mapLayersByName("peaks")[0]
    peaks.updateExpressionField(peaks.fields().indexOf("title"), "name || rand(0, 1000000)")
    peaks.triggerRepaint()
    seen["never current"] = (yield from desk.settle()), desk.bar()
    desk.designer.close()


def export_slowly(desk):
    """As a script does that keeps the window alive. Gives the runs that began, and whether labels changed."""
    boxes, runs, sources = desk.layer("BOXES"), desk.runs, set()

    def wait():
        end = time.monotonic() + 1
        while time.monotonic() < end:
            QCoreApplication.processEvents()
            sources.add(boxes.source())
            time.sleep(0.02)

    feedback, settings = QgsFeedback(), QgsLayoutExporter.PdfExportSettings()
    feedback.progressChanged.connect(wait)
    QgsLayoutExporter.exportToPdf(desk.layout.atlas(), f"{desk.pictures}/atlas.pdf", settings, feedback)
    return desk.runs - runs, len(sources) != 1


def removing(desk, seen):
    seen["still following"] = action(desk.designer, FOLLOW).isChecked()
    yield from desk.settle()
    layers, files = len(desk.project.mapLayers()), len(desk.project.attachedFiles())
    desk.pan(10)
    yield lambda: desk.runs
    action(desk.designer, "Remove labels").trigger()
    yield from desk.settle()
    seen["removed"] = {
        "layers": layers - len(desk.project.mapLayers()),
        "attachments": files - len(desk.project.attachedFiles()),
        "overlay": desk.layout.itemById("Labels of main") is not None,
        "groups": [each.name() for each in desk.project.layerTreeRoot().findGroups()],
        "warnings": [desk.bar(), desk.export_warnings()],
    }
    desk.layout.undoStack().stack().undo()
    yield from desk.settle()
    seen["removal undone"] = "Typed" in desk.texts(), desk.bar()
    checks = QgsApplication.validityCheckRegistry().checks
    before = len(checks())
    qgis.utils.unloadPlugin("boundary_labeling")
    seen["checks unloaded"] = before - len(checks())
    desk.pan(10)
    yield 1
