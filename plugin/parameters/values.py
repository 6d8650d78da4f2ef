"""Reads the shared parameters' values into :class:`Settings`."""

from __future__ import annotations

import math
from typing import Any

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingParameters,
    QgsProject,
)
from qgis.PyQt.QtGui import QColor

from ..messages.translation import tr
from .definitions import FEATURE_KEY, KEEP, PLACEMENT, Parameter, label_parameters
from .rich import DETAIL, PICTURE
from .settings import HALO_MM, MARGINS, SIDES, Look, Rich, Settings


def read_settings(
    algorithm: QgsProcessingAlgorithm, parameters: dict[str, Any], context: QgsProcessingContext
) -> Settings:
    """The shared parameters' values. One that the algorithm does not offer has its default."""
    values = _Values(algorithm, parameters, context)
    if not values.expression("LABEL"):
        raise QgsProcessingException(no_label_message())
    placement, halo = values.choice(PLACEMENT), values.number_if_set("HALO")
    usual_halo = 0.0 if placement == MARGINS or values.switch("OUTLINE") else HALO_MM
    return Settings(
        label=values.expression("LABEL"),
        priority=values.expression("PRIORITY"),
        pin_side=values.expression("PIN_SIDE"),
        size_expression=values.expression("FONT_SIZE_EXPRESSION"),
        color_expression=values.expression("TEXT_COLOR_EXPRESSION"),
        sides=values.sides(),
        leader_style=values.choice("LEADER_STYLE"),
        text_angle=values.choice("TEXT_ANGLE"),
        wrap_width=values.number("WRAP_WIDTH"),
        max_depth=values.number("MAX_DEPTH"),
        numbered=values.switch("NUMBERED_KEY"),
        clearance=values.number("CLEARANCE"),
        marker_radius=values.number("MARKER_RADIUS"),
        padding=values.number("PADDING"),
        spacing=values.number("SPACING"),
        distance=values.number("DISTANCE"),
        placement=placement,
        max_leader=values.number_if_set("MAX_LEADER"),
        offset=values.number("OFFSET"),
        number_leftovers=values.switch("NUMBER_LEFTOVERS"),
        halo_given=halo is not None,
        keep=values.choice(KEEP),
        feature_key=values.expression(FEATURE_KEY),
        rich=_read_rich(values, (context.project() or QgsProject.instance()).homePath()),
        look=Look(
            font_family=algorithm.parameterAsString(parameters, "FONT", context).strip(),
            font_size=values.number("FONT_SIZE"),
            bold=values.switch("BOLD"),
            italic=values.switch("ITALIC"),
            text_color=values.color("TEXT_COLOR"),
            line_color=values.color("LINE_COLOR"),
            line_width=values.number("LINE_WIDTH"),
            casing=values.switch("CASING"),
            outlined=values.switch("OUTLINE"),
            halo=usual_halo if halo is None else halo,
            halo_color=values.color("HALO_COLOR") if values.is_set("HALO_COLOR") else None,
        ),
    )


def _read_rich(values: _Values, folder: str) -> Rich:
    return Rich(
        detail=values.expression(DETAIL),
        detail_size=values.number_if_set("DETAIL_SIZE"),
        detail_color=values.color("DETAIL_COLOR") if values.is_set("DETAIL_COLOR") else None,
        emphasis=values.expression("EMPHASIS"),
        emphasis_color=values.color("EMPHASIS_COLOR"),
        picture=values.expression(PICTURE),
        picture_width=values.number("PICTURE_WIDTH"),
        folder=folder,
        line_color_expression=values.expression("LINE_COLOR_EXPRESSION"),
        symbol_colors=values.switch("LINE_COLOR_FROM_SYMBOL"),
        leader_end=values.choice("LEADER_END"),
    )


def read_number(definition: Parameter, parameters: dict[str, Any], context: QgsProcessingContext) -> float:
    """A number's value. Models pass values on unchecked, so the range is checked here."""
    value = QgsProcessingParameters.parameterAsDouble(definition, parameters, context)
    if math.isnan(value) or not definition.minimum() <= value <= definition.maximum():
        raise QgsProcessingException(out_of_range(definition, value))
    return value


def out_of_range(definition: Parameter, value: Any) -> str:
    """The error for a number that its parameter does not allow."""
    return tr("{title} [{name}] is {value}, but must be a number from {least:g} to {most:g}.").format(
        title=definition.description(),
        name=definition.name(),
        value=value,
        least=definition.minimum(),
        most=definition.maximum(),
    )


def no_such_option(definition: Parameter, value: Any) -> str:
    """The error for a choice that its parameter does not offer."""
    return tr("{title} [{name}] is {value}, but its choices are: {options}.").format(
        title=definition.description(),
        name=definition.name(),
        value=value,
        options=", ".join(f"{index} ({option})" for index, option in enumerate(definition.options())),
    )


def no_label_message() -> str:
    """The error for an empty label expression."""
    return tr("The LABEL expression is empty, and the layer has no field to print. Give an expression.")


def no_side_message() -> str:
    """The error for an empty choice of sides."""
    return tr("No side is chosen [SIDES]. Choose at least one of top, right, bottom and left.")


class _Values:
    """Typed and checked access to one run's parameters."""

    def __init__(
        self, algorithm: QgsProcessingAlgorithm, parameters: dict[str, Any], context: QgsProcessingContext
    ) -> None:
        self._definitions = {definition.name(): definition for definition in label_parameters()}
        offered = {definition.name(): definition for definition in algorithm.parameterDefinitions()}
        self._definitions.update(offered)
        self._given = {name: value for name, value in parameters.items() if name in offered}
        self._context = context

    def _read(self, reader: Any, name: str) -> Any:
        return reader(self._definitions[name], self._given, self._context)

    def expression(self, name: str) -> str:
        # QGIS's own reader replaces an expression that does not parse by the default, silently.
        text = self._read(QgsProcessingParameters.parameterAsString, name)
        return text if text.strip() else ""

    def number(self, name: str) -> float:
        return self._read(read_number, name)

    def is_set(self, name: str) -> bool:
        value = self._given.get(name)
        if isinstance(value, QColor):
            return value.isValid()
        return bool(self._read(QgsProcessingParameters.parameterAsString, name).strip())

    def number_if_set(self, name: str) -> float | None:
        return self.number(name) if self.is_set(name) else None

    def switch(self, name: str) -> bool:
        return self._read(QgsProcessingParameters.parameterAsBoolean, name)

    def choice(self, name: str) -> int:
        return self._read(QgsProcessingParameters.parameterAsEnum, name)

    def color(self, name: str) -> QColor:
        color = self._read(QgsProcessingParameters.parameterAsColor, name)
        if not color.isValid():
            raise QgsProcessingException(
                tr("{title} [{name}] is not a colour. Give one such as #404040 or navy.").format(
                    title=self._definitions[name].description(), name=name
                )
            )
        return color

    def sides(self) -> tuple[str, ...]:
        chosen = self._read(QgsProcessingParameters.parameterAsEnums, "SIDES")
        if not chosen or self._given.get("SIDES") in ([], ""):
            raise QgsProcessingException(no_side_message())
        return tuple(side for index, side in enumerate(SIDES) if index in chosen)
