"""The plugin's life in QGIS: loading and unloading."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsApplication, QgsProject
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QCoreApplication, QLocale, QTranslator

from .layout.designer.each_layout import EachLayout
from .layout.designer.export_check import ExportCheck
from .layout.designer.link_watch import LinkWatch
from .layout.overlay.closing_warning import ClosingWarning
from .messages.translation import tr
from .provider import BoundaryLabelingProvider
from .support.clean_exit import close_files_before_exit
from .support.dependencies import missing_message
from .support.resources import RESOURCES


class BoundaryLabelingPlugin:
    """Registers the provider, watches the layouts, and adds in the desktop the layout designer's actions."""

    def __init__(self, iface: Any) -> None:
        self.iface = iface
        self.provider: BoundaryLabelingProvider | None = None
        self.link_watch: EachLayout[LinkWatch] | None = None
        self.export_check: ExportCheck | None = None
        self.closing_warning: ClosingWarning | None = None
        self.designer_actions: Any = None
        self.tool_buttons: Any = None
        self.translator = QTranslator()
        locale = QLocale(QgsApplication.locale())
        if self.translator.load(locale, "boundary_labeling", "_", str(RESOURCES / "i18n")):
            QCoreApplication.installTranslator(self.translator)

    def initProcessing(self) -> None:
        if self.provider is None:
            close_files_before_exit()
            self.provider = BoundaryLabelingProvider()
            QgsApplication.processingRegistry().addProvider(self.provider)
            self.link_watch = EachLayout(QgsProject.instance(), LinkWatch)
            self.export_check = ExportCheck()
            self.export_check.register()
            self.closing_warning = ClosingWarning(QgsProject.instance())

    def initGui(self) -> None:
        self.initProcessing()
        if self.iface is None:
            return
        from .layout.designer.actions import DesignerActions
        from .layout.designer.tool_button import ToolButtons

        self.designer_actions = DesignerActions(self.iface)
        self.tool_buttons = ToolButtons(self.iface)
        message = missing_message()
        if message:
            self.iface.messageBar().pushWarning(tr("Boundary Labeling"), message)

    def unload(self) -> None:
        if self.tool_buttons is not None:
            self.tool_buttons.unload()
            self.tool_buttons = None
        if self.designer_actions is not None:
            self.designer_actions.unload()
            self.designer_actions = None
        if self.link_watch is not None:
            self.link_watch.stop()
            self.link_watch = None
        if self.export_check is not None:
            self.export_check.unregister()
            self.export_check = None
        if self.closing_warning is not None:
            self.closing_warning.stop()
            self.closing_warning = None
        if self.provider is not None and not sip.isdeleted(self.provider):
            QgsApplication.processingRegistry().removeProvider(self.provider)
        self.provider = None
        QCoreApplication.removeTranslator(self.translator)
