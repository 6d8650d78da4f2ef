"""What a user does in the desktop, for scripts that desktop_driver.py runs."""

import re
from pathlib import Path

from qgis.core import QgsApplication
from qgis.gui import QgsProcessingAlgorithmDialogBase
from qgis.PyQt.QtCore import QObject, QUrl, pyqtSlot
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtWidgets import QApplication, QDialogButtonBox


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


class Browser(QObject):
    """Takes the place of the system's web browser."""

    @pyqtSlot(QUrl)
    def show(self, address):
        self.page = Path(address.toLocalFile()).read_text(encoding="utf-8")


def help_page(dialog):
    """Press Help, and describe the page that opens."""
    browser = Browser()
    QDesktopServices.setUrlHandler("file", browser, "show")
    dialog.buttonBox().button(QDialogButtonBox.StandardButton.Help).click()
    QDesktopServices.unsetUrlHandler("file")
    pictures = re.findall(r'<img src="(.*?)"', browser.page)
    assert pictures
    return {
        "heading": re.search("<h1.*?>(.*?)</h1>", browser.page)[1],
        "missing pictures": [each for each in pictures if not Path(QUrl(each).toLocalFile()).is_file()],
    }


def install_from_zip(path):
    """What the plugin manager's Install from ZIP does."""
    import pyplugin_installer

    pyplugin_installer.instance().installFromZipFile(path)
