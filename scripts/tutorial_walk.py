"""Runs in the desktop: follows docs/first-map.md step by step, and takes its screenshots."""

from desktop_steps import action, install_from_zip, is_idle, open_dialog, press_run
from qgis.core import QgsLayoutItemMap, QgsPrintLayout, QgsProject, QgsRectangle
from qgis.PyQt.QtCore import QRectF
from qgis.PyQt.QtWidgets import QLineEdit, QWidget


def main(iface, zip_path, images, folder):
    install_from_zip(zip_path)
    project = QgsProject.instance()

    # 1. Get a map.
    box = iface.mainWindow().findChild(QWidget, "mCoordsEdit").findChild(QLineEdit)
    box.setText("world")
    box.returnPressed.emit()
    yield project.mapLayers
    yield 0.5

    # 2. Make a layout.
    layout = QgsPrintLayout(project)
    layout.initializeDefaults()
    layout.setName("Caribbean")
    project.layoutManager().addLayout(layout)
    item = QgsLayoutItemMap(layout)
    item.attemptSetSceneRect(QRectF(38, 40, 220, 130))
    item.setExtent(QgsRectangle(-94, 6.5, -56, 29))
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
    dialog.resize(860, 820)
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
    project.write(f"{folder}/caribbean.qgz")
