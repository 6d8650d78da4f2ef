"""The expression functions that ask a layout, answered from a snapshot of its present page.

QGIS's versions go through the layout's items at each call. In a worker thread that can crash, since the main
thread indexes the same items. And by then an atlas stands on its last page.
"""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

from qgis.core import (
    QgsExpression,
    QgsExpressionContext,
    QgsExpressionContextScope,
    QgsLayout,
    QgsLayoutItemMap,
    QgsScopedExpressionFunction,
)

from ...reading.expressions import as_text
from ...support.versions import is_null
from .items import items_of

_AS_IDS = {"layer": "layer_id", "layers": "layer_ids", "map_layers": "map_layer_ids"}
"""A layer may be removed during the run, and QGIS's functions take its id as well."""
_AFTER_NAME = "\x1f"
"""Parts a layer's name from its credit, since neither holds a control character."""


def item_functions(layout: QgsLayout) -> QgsExpressionContextScope:
    """A scope that hides ``item_variables`` and ``map_credits`` of the scopes before it."""
    page, scope = _Page(layout), QgsExpressionContextScope()
    for name, answer in ("item_variables", page.variables), ("map_credits", page.credits):
        scope.addFunction(name, _Function(name, answer))
    return scope


class _Page:
    """It never asks the layout again, and may outlive it."""

    def __init__(self, layout: QgsLayout) -> None:
        items = items_of(layout)
        named = {item.id() for item in items}
        self._items = {name: _Item(layout.itemById(name).createExpressionContext()) for name in named}
        maps = {item.id() for item in items if isinstance(item, QgsLayoutItemMap)}
        context = layout.createExpressionContext()
        self._credits = {name: _credits(name, context) for name in maps | {""}}

    def variables(self, name: Any) -> dict[str, Any] | None:
        item = None if is_null(name) else self._items.get(as_text(name))
        return None if item is None else item.variables

    def credits(self, name: Any, with_names: Any, separator: Any) -> list[str] | None:
        found = self._credits.get(as_text(name))
        if found is None or is_null(with_names) or is_null(separator):
            return None
        parts = (each.partition(_AFTER_NAME) for each in found)
        lines = (layer + as_text(separator) + credit if with_names else credit for layer, _, credit in parts)
        return list(dict.fromkeys(lines))


class _Item:
    """Its variables are unpacked only if an expression asks for them."""

    def __init__(self, context: QgsExpressionContext) -> None:
        self._context = context

    @functools.cached_property
    def variables(self) -> dict[str, Any]:
        return {
            name: self._context.variable(_AS_IDS.get(name, name)) for name in self._context.variableNames()
        }


def _credits(name: str, context: QgsExpressionContext) -> list[str] | None:
    text = f"map_credits({QgsExpression.quotedString(name)}, true, char({ord(_AFTER_NAME)}))"
    found = QgsExpression(text).evaluate(context)
    return None if is_null(found) else found


class _Function(QgsScopedExpressionFunction):
    """The parser has checked the arguments, and filled in their defaults, by QGIS's function of this name."""

    def __init__(self, name: str, answer: Callable[..., Any]) -> None:
        super().__init__(name, -1, "Layout", handlesNull=True)
        self._answer = answer

    def func(self, values: list[Any], context: Any, parent: Any, node: Any) -> Any:
        return self._answer(*values)

    def clone(self) -> _Function:
        return _Function(self.name(), self._answer)
