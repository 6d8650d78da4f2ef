"""Runs in the desktop: uses the toolbox's dialog as a newcomer does, and reports what it saw."""

from desktop_steps import help_page, press_run
from own_labels import give_labels, towns
from qgis.core import QgsApplication, QgsProject, QgsRectangle
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QComboBox, QGroupBox, QPushButton, QTextEdit

ALGORITHM = "boundarylabeling:labelextent"
WATCHED = ("LABEL", "PLACEMENT", "FONT", "FONT_SIZE", "BOLD", "USE_LAYER_FONT")


def main(iface):
    import processing

    project, seen = QgsProject.instance(), {}
    plain, labeled = towns(), give_labels(towns(), "local name")
    labeled.setName("labeled")
    project.addMapLayers([plain, labeled])
    yield 0.5
    iface.setActiveLayer(plain)
    iface.mapCanvas().setExtent(QgsRectangle(-50_000, -50_000, 50_000, 50_000))

    def opened(algorithm=ALGORITHM, **parameters):
        dialog = processing.createAlgorithmDialog(algorithm, parameters)
        dialog.show()
        return dialog

    def values(dialog):
        parameters = dialog.createProcessingParameters()
        return [parameters[name] or None for name in WATCHED]

    def widget(dialog, name):
        return dialog.mainWidget().wrappers[name].wrappedWidget()

    def choose(dialog, layer):
        layers = widget(dialog, "INPUT").findChild(QComboBox)
        layers.setCurrentIndex(layers.findText(layer.name(), Qt.MatchFlag.MatchStartsWith))
        layers.activated.emit(layers.currentIndex())

    dialog = opened()
    yield 0.3
    seen["fresh"], seen["help"] = values(dialog), help_page(dialog)
    (switch,) = (each for each in dialog.findChildren(QPushButton) if each.text() == "Switch them off")
    seen["note"] = [switch.isVisible()]
    choose(dialog, labeled)
    seen["labeled layer"] = values(dialog)
    seen["note"].append(switch.isVisible())
    switch.click()
    seen["note"] += [switch.isVisible(), labeled.labelsEnabled()]

    yield from press_run(dialog)
    (boxes,) = project.mapLayersByName("Labels")
    seen["page"] = sorted([box["label_text"], box["label_place"]] for box in boxes.getFeatures())
    seen["end of the log"] = dialog.findChild(QTextEdit, "txtLog").toPlainText().strip().splitlines()[-1]

    choose(dialog, plain)
    seen["plain layer again"] = values(dialog)
    choose(dialog, labeled)
    fonts = widget(dialog, "FONT")
    seen["fonts are a list"] = isinstance(fonts, QComboBox) and fonts.findText("DejaVu Sans Mono") > 0
    fonts.setCurrentIndex(fonts.findText("DejaVu Sans Mono"))
    seen["own font"] = values(dialog)
    choose(dialog, plain)
    choose(dialog, labeled)
    seen["own font, later"] = values(dialog)
    dialog.close()

    iface.setActiveLayer(labeled)
    iface.mapCanvas().setExtent(QgsRectangle(0, 0, 6000, 6000))
    dialog = opened(INPUT=labeled.id(), LABEL="name")
    seen["released run"] = values(dialog)
    seen["frame when zoomed in"] = [
        dialog.mainWidget().wrappers["EXTENT"].parameterValue(),
        iface.mapCanvas().mapSettings().visibleExtent().toRectF().getCoords(),
    ]
    dialog.close()

    seen["in view"], seen["out of reach"] = {}, []
    for algorithm in QgsApplication.processingRegistry().providerById("boundarylabeling").algorithms():
        dialog = opened(algorithm.id())
        yield 0.3
        names = [each.name() for each in algorithm.parameterDefinitions()]
        seen["in view"][algorithm.name()] = [name for name in names if widget(dialog, name).isVisible()]
        for box in dialog.mainWidget().findChildren(QGroupBox):
            if box.isVisible() and hasattr(box, "setCollapsed"):
                box.setCollapsed(False)
        yield 0.3
        seen["out of reach"] += [name for name in names if not widget(dialog, name).isVisible()]
        dialog.close()
    return seen
