"""Gives a run's expressions the same variables, whether the dialog, a model or Refresh starts it."""

from __future__ import annotations

from collections.abc import Iterable

from qgis.core import (
    QgsExpression,
    QgsExpressionContext,
    QgsExpressionContextScope,
    QgsXmlUtils,
)
from qgis.PyQt.QtXml import QDomDocument

from .label_set import LabelSet


class Variables:
    """The project's variables, and those that only the caller has, such as a model's inputs."""

    def __init__(
        self, label_set: LabelSet, expressions: Iterable[str], callers: QgsExpressionContext
    ) -> None:
        self._project = label_set.main.layout().project()
        overlay, of_map = label_set.overlay, label_set.main.createExpressionContext()
        earlier = (overlay.recall("variables") if overlay else None) or {}
        used = {name for text in expressions for name in QgsExpression(text).referencedVariables()}
        self.kept: dict[str, str] = {}
        """As text that can be saved, the values that a later run could not look up."""
        for name in used - set(of_map.variableNames()):
            if callers.hasVariable(name):
                document = QDomDocument()
                document.appendChild(QgsXmlUtils.writeVariant(callers.variable(name), document))
                self.kept[name] = document.toString(-1)
            elif name in earlier:
                self.kept[name] = earlier[name]

    def under(self, run: QgsExpressionContext) -> QgsExpressionContext:
        """A run's context, with these variables wherever it has none of the name."""
        context, kept = QgsExpressionContext(), QgsExpressionContextScope()
        for name, text in self.kept.items():
            document = QDomDocument()
            document.setContent(text)
            kept.setVariable(name, QgsXmlUtils.readVariant(document.documentElement()))
        context.appendScope(kept)
        for source in (self._project.createExpressionContext(), run):
            for index in range(source.scopeCount()):
                context.appendScope(QgsExpressionContextScope(source.scope(index)))
        return context
