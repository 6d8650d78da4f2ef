"""Walks through the pages that a layout prints: its one page, or each page of its atlas."""

from __future__ import annotations

from collections.abc import Iterator

from qgis.core import (
    QgsExpression,
    QgsLayoutItemLegend,
    QgsLayoutItemMap,
    QgsLayoutUtils,
    QgsPrintLayout,
    QgsProcessingException,
    QgsReadWriteContext,
)
from qgis.PyQt.QtGui import QImage, QPainter
from qgis.PyQt.QtWidgets import QStyleOptionGraphicsItem
from qgis.PyQt.QtXml import QDomDocument

from ...messages.translation import tr
from ..overlay.page_filter import SINGLE_PAGE, page_expression


class Pages:
    """A copy of the layout, so that turning its pages moves nothing that is the user's."""

    def __init__(self, item: QgsLayoutItemMap, shown_only: bool = False) -> None:
        layout = item.layout()
        self._only = layout.reportContext().feature() if shown_only else None
        document, context = QDomDocument(), QgsReadWriteContext()
        context.setPathResolver(layout.project().pathResolver())
        element = layout.writeXml(document, context)
        document.appendChild(element)
        # Unlike clone(), this keeps the items' UUIDs.
        self._layout = QgsPrintLayout(layout.project())
        self._layout.undoStack().blockCommands(True)
        self._layout.readXml(element, document, context)
        # These are not saved with a layout. The designer and Processing export at the project's scales.
        own, copied = layout.renderContext(), self._layout.renderContext()
        copied.setFlags(own.flags())
        copied.setPredefinedScales(own.predefinedScales() or QgsLayoutUtils.predefinedScales(layout))
        self.item: QgsLayoutItemMap = self._layout.itemByUuid(item.uuid())

        atlas = self._layout.atlas()
        self.is_atlas = atlas.enabled() and atlas.coverageLayer() is not None
        self.key_expression = page_expression(atlas.coverageLayer()) if self.is_atlas else SINGLE_PAGE

    def __iter__(self) -> Iterator[tuple[str | None, str]]:
        """Turn ``item`` to each page in turn, and give that page's key and name."""
        if not self.is_atlas:
            self._size_legends()
            yield None, ""
            return

        atlas = self._layout.atlas()
        if not atlas.beginRender():
            raise QgsProcessingException(
                tr("The atlas of “{layout}” has no pages. Check its coverage layer and filter.").format(
                    layout=self._layout.name()
                )
            )
        key = QgsExpression(self.key_expression)
        is_shown = self._only is not None and atlas.seekTo(self._only)
        for number in [atlas.currentFeatureNumber()] if is_shown else range(atlas.count()):
            atlas.seekTo(number)
            self._size_legends()
            name = atlas.nameForPage(number)
            title = tr("Page {number} ({name})") if name else tr("Page {number}")
            yield (
                key.evaluate(self.item.createExpressionContext()),
                title.format(number=number + 1, name=name),
            )

    def feature(self) -> tuple[str, int] | None:
        """The ids of the coverage layer and of the present page's feature."""
        report = self._layout.reportContext()
        return (self._layout.atlas().coverageLayer().id(), report.feature().id()) if self.is_atlas else None

    def _size_legends(self) -> None:
        """A legend takes its size only when it is painted."""
        image = QImage(1, 1, QImage.Format.Format_ARGB32)
        painter = QPainter(image)
        for item in self._layout.items():
            if isinstance(item, QgsLayoutItemLegend):
                item.paint(painter, QStyleOptionGraphicsItem(), None)
        painter.end()
