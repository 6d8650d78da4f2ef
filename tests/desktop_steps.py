"""What a user does in the desktop, for scripts that desktop_driver.py runs."""

from qgis.core import QgsApplication
from qgis.gui import QgsProcessingAlgorithmDialogBase
from qgis.PyQt.QtWidgets import QApplication


def action(designer, text):
    """The entry of the designer's Items menu with that text, or None."""
    return next((each for each in designer.itemsMenu().actions() if each.text() == text), None)


def open_dialog():
    """The algorithm dialog that is on the screen, or None."""
    windows = QApplication.topLevelWidgets()
    return next(
        (w for w in windows if isinstance(w, QgsProcessingAlgorithmDialogBase) and w.isVisible()), None
    )


def is_idle():
    return not QgsApplication.taskManager().countActiveTasks()


def press_run(dialog):
    """Press Run, and wait for the end."""
    dialog.runButton().click()
    yield 0.3
    yield lambda: is_idle() and dialog.runButton().isEnabled()


def install_from_zip(path):
    """What the plugin manager's Install from ZIP does."""
    import pyplugin_installer

    pyplugin_installer.instance().installFromZipFile(path)
