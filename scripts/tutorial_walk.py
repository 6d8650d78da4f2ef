"""Runs in the desktop: follows docs/first-map.md step by step, and takes its screenshots."""

from desktop_steps import action, install_from_zip, open_dialog, press_run
from qgis.core import (
    QgsLayoutItemMap,
    QgsMarkerSymbol,
    QgsPrintLayout,
    QgsProject,
    QgsRectangle,
)
from qgis.PyQt.QtCore import QRectF
from qgis.PyQt.QtWidgets import QLineEdit, QWidget


def main(iface, zip_path, images):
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
    action(designer, "Label map in margins…").trigger()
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
    return {layer.name(): layer.featureCount() for layer in project.mapLayers().values()}
