"""What Processing sees of an algorithm before it runs: its parameters, their checks, its dialog and help."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingParameterEnum,
    QgsProcessingParameterNumber,
    QgsVectorLayer,
)
from qgis.PyQt.QtGui import QIcon

from ..messages.translation import tr
from ..parameters import outputs
from ..parameters.definitions import (
    AVOID,
    label_parameters,
    source_parameters,
)
from ..parameters.rich import rich_parameters
from ..parameters.values import no_side_message, no_such_option, out_of_range
from ..reading.avoided import avoided_layers
from ..support.dependencies import missing_message
from ..support.resources import ICON
from ..support.versions import is_null

Parameters = dict[str, Any]


class ToolboxEntry(QgsProcessingAlgorithm):
    """A subclass adds the parameters of its frame."""

    omitted: tuple[str, ...] = ()
    """The shared parameters that mean nothing to this algorithm."""

    def add_frame_parameters(self) -> None:
        """Add the parameters that say where the frame is."""
        raise NotImplementedError

    def avoided(self, parameters: Parameters, context: QgsProcessingContext) -> list[QgsVectorLayer]:
        """The layers that labels keep off."""
        return [] if AVOID in self.omitted else avoided_layers(parameters.get(AVOID), context)

    def explain_refusal(self, name: str, value: Any) -> str:
        """Why a parameter does not accept a value; empty where Processing's own words will do."""
        definition = self.parameterDefinition(name)
        if isinstance(definition, QgsProcessingParameterNumber):
            return out_of_range(definition, value)
        if name == "SIDES" and is_null(value):
            return no_side_message()
        if isinstance(definition, QgsProcessingParameterEnum):
            return no_such_option(definition, value)
        return ""

    def createInstance(self) -> ToolboxEntry:
        return type(self)()

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def svgIconPath(self) -> str:
        return ICON

    def helpUrl(self) -> str:
        from ..dialog.manual import manual_url

        return manual_url()

    def createCustomParametersWidget(self, parent: Any = None) -> Any:
        from ..dialog.window import LabelingDialog

        return LabelingDialog(self, parent)

    def tags(self) -> list[str]:
        return tr(
            "label,labels,names,placement,margin,boundary,leader,callout,annotation,cartography,print"
        ).split(",")

    def canExecute(self) -> tuple[bool, str]:
        message = missing_message()
        return not message, message

    def initAlgorithm(self, configuration: Parameters | None = None) -> None:
        for parameter in source_parameters():
            self.addParameter(parameter)
        self.add_frame_parameters()
        for parameter in [*label_parameters(), *rich_parameters(), *outputs.layer_outputs()]:
            if parameter.name() not in self.omitted:
                self.addParameter(parameter)
        for output in outputs.number_outputs():
            self.addOutput(output)

    def checkParameterValues(self, parameters: Parameters, context: QgsProcessingContext) -> tuple[bool, str]:
        """Name the cause where Processing would only say that a value is incorrect."""
        if self.parameterDefinition("SIDES") and parameters.get("SIDES") in ([], ""):
            return False, no_side_message()
        try:
            self.avoided(parameters, context)
        except QgsProcessingException as error:
            return False, str(error)
        complete = dict(parameters)
        for definition in self.parameterDefinitions():
            name = definition.name()
            if complete.get(name) is None and definition.defaultValue() is not None:
                complete[name] = definition.defaultValue()
            if not definition.checkValueIsAcceptable(complete.get(name), context):
                explanation = self.explain_refusal(name, complete.get(name))
                if explanation:
                    return False, explanation
        return super().checkParameterValues(complete, context)
