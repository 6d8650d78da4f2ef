"""Runs in the desktop: follows docs/first-map.md step by step, and takes its screenshots."""

from desktop_steps import action, install_from_zip, is_idle, open_dialog, press_run
from qgis.core import (
    QgsLayoutItemMap,
    QgsMarkerSymbol,
    QgsPrintLayout,
    QgsProject,
    QgsRectangle,
)
from qgis.gui import QgsFileWidget
from qgis.PyQt.QtCore import QRectF, QTimer
from qgis.PyQt.QtWidgets import QApplication, QLineEdit, QWidget


def main(iface, zip_path, images, folder):
    import processing

    install_from_zip(zip_path)
    project = QgsProject.instance()

    # 1. Get some points.
    box = iface.mainWindow().findChild(QWidget, "mCoordsEdit").findChild(QLineEdit)
    box.setText("world")
    box.returnPressed.emit()
    yield project.mapLayers
    world = iface.activeLayer()
    processing.runAndLoadResults("native:pointonsurface", {"INPUT": world, "OUTPUT": "TEMPORARY_OUTPUT"})
    (points,) = (layer for layer in project.mapLayers().values() if layer is not world)
    # QGIS picks their colours by chance.
    points.renderer().setSymbol(QgsMarkerSymbol.createSimple({"color": "#b5382a", "size": "1.6"}))
    yield 0.5

    # 2. Make a layout.
    layout = QgsPrintLayout(project)
    layout.initializeDefaults()
    layout.setName("Caribbean")
    project.layoutManager().addLayout(layout)
    item = QgsLayoutItemMap(layout)
    item.attemptSetSceneRect(QRectF(48, 40, 200, 130))
    item.setExtent(QgsRectangle(-93, 5, -56, 29.05))
    item.setFrameEnabled(True)
    layout.addLayoutItem(item)
    designer = iface.openLayoutDesigner(layout)
    designer.window().resize(1240, 800)
    layout.setSelectedItem(item)
    yield 1
    designer.view().zoomFull()

    # 3. Label it.
    action(designer, "Label map…").trigger()
    yield open_dialog
    dialog = open_dialog()
    dialog.resize(860, 900)
    yield 1
    dialog.grab().save(f"{images}/first-map-dialog.png")
    yield from press_run(dialog)
    dialog.close()
    layout.deselectAll()
    yield 4
    designer.window().grab().save(f"{images}/first-map-layout.png")

    # 4. Change it.
    item.moveContent(-10, 0)
    action(designer, "Refresh labels").trigger()
    yield lambda: designer.messageBar().currentItem() and is_idle()

    # 5. Print it and keep it.
    yield from make_permanent(iface, points, f"{folder}/points.gpkg")
    action(designer, "Label map…").trigger()
    yield open_dialog
    dialog = open_dialog()
    dialog.setParameters({"LEADERS": f"{folder}/leaders.gpkg", "BOXES": f"{folder}/labels.gpkg"})
    yield from press_run(dialog)
    dialog.close()
    project.write(f"{folder}/caribbean.qgz")


def make_permanent(iface, layer, path):
    iface.setActiveLayer(layer)
    menu = iface.layerTreeView().menuProvider().createContextMenu()
    (entry,) = (each for each in menu.actions() if "Permanent" in each.text())
    QTimer.singleShot(0, entry.trigger)
    yield QApplication.activeModalWidget
    dialog = QApplication.activeModalWidget()
    dialog.findChild(QgsFileWidget).setFilePath(path)
    dialog.accept()
    yield lambda: layer.providerType() == "ogr"
