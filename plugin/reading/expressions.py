"""The user's expressions, checked once and evaluated for each feature."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from qgis.core import (
    QgsExpression,
    QgsExpressionContext,
    QgsExpressionContextScope,
    QgsFeature,
    QgsFeatureRequest,
    QgsFields,
    QgsProcessingException,
    QgsSymbolLayerUtils,
)
from qgis.PyQt.QtCore import QDate, QDateTime, Qt, QTime
from qgis.PyQt.QtGui import QColor

from ..messages.translation import listing, tr
from ..parameters.definitions import FONT_SIZES
from ..parameters.settings import SIDES, Settings
from ..support.progress import Progress
from ..support.versions import is_null

UNPINNED = -1


class FeatureExpression:
    """One parameter's expression. The name of a field will do, however it is spelled."""

    def __init__(self, name: str, text: str, fields: QgsFields, context: QgsExpressionContext) -> None:
        self._name, self._text = name, text
        self._context = QgsExpressionContext(context)
        self._context.appendScope(QgsExpressionContextScope())
        self._context.setFields(fields)
        self._expression = QgsExpression(
            QgsExpression.quotedColumnRef(text) if text in fields.names() else text
        )
        if self._expression.hasParserError():
            raise QgsProcessingException(
                tr("The {name} expression “{text}” cannot be read: {error}").format(
                    name=name, text=text, error=self._expression.parserErrorString().strip()
                )
            )
        self.columns = set(self._expression.referencedColumns())
        for column in sorted(self.columns - {QgsFeatureRequest.ALL_ATTRIBUTES}):
            if fields.lookupField(column) < 0:
                raise QgsProcessingException(
                    tr(
                        "The {name} expression uses the field “{column}”, which the layer lacks. "
                        "Its fields are: {fields}. Fixed text goes in single quotes."
                    ).format(name=name, column=column, fields=listing(fields.names()))
                )
        self._expression.prepare(self._context)
        self._field = fields.lookupField(*self.columns) if self._expression.isField() else None

    def values(self, features: Sequence[QgsFeature], progress: Progress) -> list[Any]:
        """The value for each feature. A bare field is read directly, which is several times as fast."""
        if self._field is None:
            return [self(feature) for feature in progress.watch(features)]
        return [feature[self._field] for feature in features]

    def __call__(self, feature: QgsFeature, variables: Mapping[str, Any] | None = None) -> Any:
        """The value for a feature; None for NULL."""
        for name, given in variables.items() if variables else ():
            self._context.lastScope().setVariable(name, given)
        self._context.setFeature(feature)
        value = self._expression.evaluate(self._context)
        if not is_null(value):
            return value
        if self._expression.hasEvalError():
            raise QgsProcessingException(
                tr("The {name} expression “{text}” fails for feature {id}: {error}").format(
                    name=self._name,
                    text=self._text,
                    id=feature.id(),
                    error=self._expression.evalErrorString(),
                )
            )
        return None


class Expressions:
    """What the settings' expressions say about a feature."""

    def __init__(self, settings: Settings, fields: QgsFields, context: QgsExpressionContext) -> None:
        def optional(name: str, text: str) -> FeatureExpression | None:
            return FeatureExpression(name, text, fields, context) if text else None

        self._label = FeatureExpression("LABEL", settings.label, fields, context)
        self._priority = optional("PRIORITY", settings.priority)
        self._pin = optional("PIN_SIDE", settings.pin_side)
        self._size = optional("FONT_SIZE_EXPRESSION", settings.size_expression)
        self.rich = settings.rich
        others = {
            "TEXT_COLOR_EXPRESSION": settings.color_expression,
            "LINE_COLOR_EXPRESSION": self.rich.line_color_expression,
            "DETAIL": self.rich.detail,
            "EMPHASIS": self.rich.emphasis,
            "PICTURE": self.rich.picture,
        }
        self._others = {name: optional(name, text) for name, text in others.items()}
        self.key_rule = settings.feature_key
        self._key = optional("FEATURE_KEY", settings.feature_key)
        self._default_size = settings.look.font_size
        self.unusable: dict[str, dict[int, str]] = defaultdict(dict)
        """By parameter and feature id, the values that had to be ignored."""

    def columns(self, with_text: bool) -> set[str]:
        """The fields that priority and pin need, and perhaps the text."""
        used = [self._priority, self._pin, self._label if with_text else None]
        return {column for expression in used if expression for column in expression.columns}

    def text(self, feature: QgsFeature) -> str | None:
        """The label's text."""
        value = self._label(feature)
        return None if value is None else as_text(value)

    def key(self, feature: QgsFeature) -> str:
        """What identifies the feature between runs. Empty if nothing does."""
        return as_text(self._key(feature)) if self._key else ""

    def priorities(self, features: Sequence[QgsFeature], progress: Progress) -> list[float]:
        """Higher is kept first. NULL, and whatever is no number, comes last."""
        if self._priority is None:
            return [0.0] * len(features)
        values = self._priority.values(features, progress)
        numbers = [
            value
            if type(value) in (int, float) and not math.isnan(value)
            else self._number("PRIORITY", value, feature)
            for value, feature in zip(values, features)
        ]
        return [-math.inf if number is None else number for number in numbers]

    def pins(self, features: Sequence[QgsFeature], progress: Progress) -> list[int]:
        """The index of the side that each feature is pinned to, or UNPINNED."""
        if self._pin is None:
            return [UNPINNED] * len(features)
        return list(map(self._side, self._pin.values(features, progress), features))

    def size(self, feature: QgsFeature) -> float:
        """The text's size in points."""
        size = self._number("FONT_SIZE_EXPRESSION", self._size(feature) if self._size else None, feature)
        if size is None:
            return self._default_size
        if not FONT_SIZES[0] <= size <= FONT_SIZES[1]:
            self.unusable["FONT_SIZE_EXPRESSION"][feature.id()] = as_text(size)
            return self._default_size
        return size

    def value(self, name: str, feature: QgsFeature, variables: Mapping[str, Any] | None = None) -> Any:
        """Of the expression for a colour, the detail, its emphasis or the picture. None if it is not set."""
        expression = self._others[name]
        return None if expression is None else expression(feature, variables)

    def color(self, feature: QgsFeature, name: str = "TEXT_COLOR_EXPRESSION") -> str | None:
        """A feature's own colour, in the form that QGIS's styles read."""
        value = self.value(name, feature)
        if value is None or value == "":
            return None
        color = value if isinstance(value, QColor) else QgsSymbolLayerUtils.parseColor(as_text(value))
        if not color.isValid():
            self.unusable[name][feature.id()] = as_text(value)
            return None
        return QgsSymbolLayerUtils.encodeColor(color)

    def _side(self, value: Any, feature: QgsFeature) -> int:
        side = as_text(value).strip().lower()
        if side in SIDES:
            return SIDES.index(side)
        if side:
            self.unusable["PIN_SIDE"][feature.id()] = as_text(value)
        return UNPINNED

    def _number(self, name: str, value: Any, feature: QgsFeature) -> float | None:
        if is_null(value) or (isinstance(value, str) and not value.strip()):
            return None
        try:
            number = float(value)
        except (TypeError, ValueError):
            self.unusable[name][feature.id()] = as_text(value)
            return None
        return None if math.isnan(number) else number


def as_text(value: Any) -> str:
    """A value as QGIS's own labels print it, whatever the locale."""
    if isinstance(value, str):
        return value
    if is_null(value):
        return ""
    if isinstance(value, list):
        return ", ".join(map(as_text, value))
    if isinstance(value, dict):
        return ", ".join(f"{key}: {as_text(item)}" for key, item in value.items())
    if isinstance(value, (QDate, QTime, QDateTime)):
        return value.toString(Qt.DateFormat.ISODate)
    if isinstance(value, int) and not isinstance(value, bool):
        return str(value)
    scope = QgsExpressionContextScope()
    scope.setVariable("value", value)
    context = QgsExpressionContext()
    context.appendScope(scope)
    text = QgsExpression("to_string(@value)").evaluate(context)
    return "" if is_null(text) else text
