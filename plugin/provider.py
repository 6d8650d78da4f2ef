"""The Processing provider."""

from __future__ import annotations

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .algorithms.connect_boxes import ConnectBoxes
from .algorithms.label_extent import LabelExtent
from .algorithms.label_layout_map import LabelLayoutMap
from .messages.translation import tr
from .support.dependencies import missing_message
from .support.resources import ICON

ALGORITHMS = (LabelExtent, LabelLayoutMap, ConnectBoxes)


class BoundaryLabelingProvider(QgsProcessingProvider):
    """Lists the algorithms in the toolbox."""

    def id(self) -> str:
        return "boundarylabeling"

    def name(self) -> str:
        return tr("Boundary Labeling")

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def svgIconPath(self) -> str:
        return ICON

    def warningMessage(self) -> str:
        return missing_message()

    def loadAlgorithms(self) -> None:
        for algorithm in ALGORITHMS:
            self.addAlgorithm(algorithm())
