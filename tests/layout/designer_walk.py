"""Runs in the desktop: uses the designer's actions, a model and batch mode, and reports what it saw."""

from pathlib import Path

import qgis.utils
from desktop_steps import action, is_idle, open_dialog, press_run
from qgis.core import Qgis, QgsApplication, QgsProcessingModelAlgorithm, QgsProject, QgsRectangle
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QAction, QComboBox, QPushButton, QToolButton, QWidget

LABEL, REFRESH = "Label map…", "Refresh labels"


def main(iface, project_path, model, batch):
    project = QgsProject.instance()
    iface.addProject(project_path)
    # Opened the way the menu does it, Python has not met the layout before.
    designer = iface.openLayoutDesigner(project.layoutManager().layouts()[0])
    layout, seen = designer.layout(), {}
    main_map = layout.itemById("main")
    yield 0.5

    def last_message():
        return designer.messageBar().currentItem().text()

    def texts():
        (boxes,) = project.mapLayersByName("Labels")
        return sorted(box["label_text"] for box in boxes.getFeatures())

    action(designer, LABEL).trigger()
    seen["without a selection"] = last_message()
    action(designer, REFRESH).trigger()
    seen["nothing to refresh"] = last_message()

    layout.setSelectedItem(main_map)
    action(designer, LABEL).trigger()
    yield open_dialog
    dialog = open_dialog()
    offered = dialog.createProcessingParameters()
    seen["offers the selected map"] = (offered["LAYOUT"], offered["MAP"]) == ("Sheet", main_map.uuid())
    seen["offered placement"] = offered["PLACEMENT"]
    chosen = {
        "INPUT": project.mapLayersByName("towns")[0].id(),
        "LABEL": "upper(name)",
        "PRIORITY": "kind + 1",
    }
    dialog.setParameters({**offered, **chosen, "SIDES": [1, 3], "BOXES": f"{project.homePath()}/b.gpkg"})
    yield from press_run(dialog)
    seen["first run"] = texts()
    text = project.mapLayersByName("Labels")[0].labeling().settings().format()
    seen["halo"] = text.buffer().size(), text.buffer().color().name()
    dialog.close()

    extent = main_map.extent()
    main_map.zoomToExtent(
        QgsRectangle(*(a + b for a, b in zip(extent.toRectF().getCoords(), (6000, 0, 6000, 0))))
    )
    layers = set(project.mapLayers())
    action(designer, REFRESH).trigger()
    yield lambda: last_message().startswith("Labeled") and is_idle()
    towns = project.mapLayersByName("towns")[0].getFeatures(main_map.extent())
    seen["after the pan"] = texts(), [town["name"].upper() for town in towns]
    seen["more to read"] = bool(designer.messageBar().currentItem().findChildren(QToolButton))
    seen["bar"] = last_message(), designer.messageBar().currentItem().level() == Qgis.MessageLevel.Success
    seen["same layers"] = layers == set(project.mapLayers())
    seen["file"] = project.mapLayersByName("Labels")[0].source()

    action(designer, LABEL).trigger()
    yield open_dialog
    again = open_dialog().createProcessingParameters()
    seen["offered again"] = again["LABEL"], again["SIDES"]
    open_dialog().close()

    seen["sets"] = yield from use_sets(designer, last_message)

    layout.setSelectedItem(layout.itemById("inset"))
    action(designer, REFRESH).trigger()
    seen["refresh of an unlabeled map"] = last_message()
    overlay = layout.itemById("Labels of main")
    layout.setSelectedItem(overlay)
    project.mapThemeCollection().insert("theme", project.mapThemeCollection().MapThemeRecord())
    yield 0.3
    seen["overlay after a look at its properties"] = len(overlay.layersToRender())
    seen["new items"] = yield from draw_items(designer)

    project.removeMapLayers([project.mapLayersByName("towns")[0].id()])
    action(designer, REFRESH).trigger()
    yield is_idle
    seen["refresh without its layer"] = last_message()

    seen["model"] = yield from run_model(**model)
    for algorithm, rows in batch.items():
        yield from run_batch(iface, algorithm, rows)

    qgis.utils.unloadPlugin("boundary_labeling")
    provider = QgsApplication.processingRegistry().providerById("boundarylabeling")
    seen["left after unloading"] = [
        bool(each) for each in (action(designer, LABEL), action(designer, REFRESH), provider)
    ]
    qgis.utils.loadPlugin("boundary_labeling")
    qgis.utils.startPlugin("boundary_labeling")
    seen["after reloading"] = [each.text() for each in designer.itemsMenu().actions()].count(LABEL)
    designer.close()
    yield 0.5
    qgis.utils.unloadPlugin("boundary_labeling")
    return seen


def use_sets(designer, last_message):
    """Label a second layer, refresh both, and edit and remove the new set."""
    project, seen = QgsProject.instance(), {}
    (towns,), (farms,) = (project.mapLayersByName(name) for name in ("towns", "farms"))
    menu = action(designer, "Sets of labels").menu()

    def listed():
        menu.aboutToShow.emit()
        return {each.text(): each.menu().actions() for each in menu.actions() if each.menu()}

    def choose(layer):
        layers = dialog.wrappers["INPUT"].wrappedWidget().findChild(QComboBox)
        layers.setCurrentIndex(layers.findText(layer.name(), Qt.MatchFlag.MatchStartsWith))
        layers.activated.emit(layers.currentIndex())
        return offered()

    def offered():
        given = dialog.createProcessingParameters()
        file = Path(given["BOXES"].sink.staticValue()).name
        return [given["SET_NAME"] or "", given["LABEL"], given["PRIORITY"] or "", file]

    def printed():
        layers = (each for each in project.mapLayers().values() if each.labelsEnabled())
        return sorted({box["label_text"][:4] for layer in layers for box in layer.getFeatures()})

    action(designer, LABEL).trigger()
    yield open_dialog
    dialog = open_dialog()
    seen["another layer"] = choose(farms)
    (replace,) = (each for each in dialog.findChildren(QPushButton) if each.text().startswith("Replace"))
    seen["has a note"] = replace.isVisible()
    replace.click()
    seen["instead"] = offered()
    dialog.close()

    action(designer, LABEL).trigger()
    yield open_dialog
    dialog = open_dialog()
    dialog.setParameters({**dialog.createProcessingParameters(), "INPUT": farms.id(), "LABEL": "lower(name)"})
    yield from press_run(dialog)
    seen["printed"], seen["listed"] = printed(), list(listed())
    seen["back after the run"] = choose(towns)
    dialog.close()

    designer.messageBar().clearWidgets()
    action(designer, REFRESH).trigger()
    yield lambda: designer.messageBar().currentItem() and is_idle()
    seen["refreshed"] = [each.text() for each in designer.messageBar().items()]
    edit, remove = listed()["farms"]
    edit.trigger()
    yield open_dialog
    dialog = open_dialog()
    seen["edited"] = offered()
    dialog.close()
    remove.trigger()
    seen["removed"] = printed(), list(listed()), last_message()
    return seen


def draw_items(designer):
    """Drag each out in the margin. Gives the map that it reads, and the one that its properties show."""
    layout, view, found = designer.layout(), designer.view(), []
    view.zoomFull()
    for name in ("Add Legend", "Add Scale Bar", "Add North Arrow"):
        layout.deselectAll()
        next(each for each in designer.window().findChildren(QAction) if each.text() == name).trigger()
        button, keys = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
        QTest.mousePress(view.viewport(), button, keys, view.mapFromScene(250, 172))
        QTest.mouseRelease(view.viewport(), button, keys, view.mapFromScene(280, 195))
        yield 0.3
        (item,) = layout.selectedLayoutItems()
        panel = designer.window().findChild(QWidget, "ItemDock")
        (chooser,) = (
            each for each in panel.findChildren(QComboBox) if each.inherits("QgsLayoutItemComboBox")
        )
        found.append([item.linkedMap().id(), chooser.currentText()])
    layout.deselectAll()
    return found


def run_model(path, inputs):
    """Run a model from its dialog, which newer versions do in another thread. Gives the labels it loaded."""
    import processing

    model, project = QgsProcessingModelAlgorithm(), QgsProject.instance()
    model.fromFile(path)
    model.setProvider(QgsApplication.processingRegistry().providerById("model"))
    outputs = {each.name(): "TEMPORARY_OUTPUT" for each in model.destinationParameterDefinitions()}
    dialog = processing.createAlgorithmDialog(model, {**inputs, **outputs})
    dialog.show()
    yield from press_run(dialog)
    dialog.close()
    layers = [node.layer() for node in project.layerTreeRoot().findLayers()]
    return sorted(
        [len(layer), layer.thread() is project.thread()] for layer in layers if layer.labelsEnabled()
    )


def run_batch(iface, algorithm, rows):
    from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog
    from processing.tools.dataobjects import createContext

    instance = QgsApplication.processingRegistry().createAlgorithmById(f"boundarylabeling:{algorithm}")
    dialog = BatchAlgorithmDialog(instance, parent=iface.mainWindow())
    dialog.show()
    panel, context = dialog.mainWidget(), createContext()
    while panel.batchRowCount() < len(rows):
        panel.addRow()
    for number, row in enumerate(rows):
        for name, value in row.items():
            column = panel.parameter_to_column[name]
            if instance.parameterDefinition(name).isDestination():
                panel.tblParameters.cellWidget(number + 1, column).setValue(value)
            else:
                panel.wrappers[number][column].setParameterValue(value, context)
    yield from press_run(dialog)
    dialog.close()
