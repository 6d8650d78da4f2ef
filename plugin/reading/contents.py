"""Reads what a label holds besides its name, and the colour of its lines."""

from __future__ import annotations

from dataclasses import dataclass

from qgis.core import QgsFeature, QgsProcessingException, QgsSymbolLayerUtils

from ..messages.translation import tr
from ..parameters.settings import Rich
from ..text.details import Cell, Rows, split_cells, value_of
from .expressions import Expressions, as_text
from .pictures import Picture, find_picture
from .symbols import Symbols

MAX_DETAIL_LENGTH = 4000
"""Characters. That fills a page of a book."""
MAX_ROWS, MAX_COLUMNS = 60, 16
"""Each cell prints through a label rule of its own, and QGIS takes seconds to open a thousand."""


@dataclass(frozen=True)
class Contents:
    """Of one label."""

    rows: Rows = ()
    picture: Picture | None = None
    line_color: str | None = None
    """In the form that QGIS's styles read."""

    @property
    def is_table(self) -> bool:
        return any(len(row) > 1 for row in self.rows)


def read_contents(feature: QgsFeature, expressions: Expressions, symbols: Symbols) -> Contents:
    """Values that cannot be used are noted in the expressions, and left out."""
    rich = expressions.rich
    color = expressions.color(feature, "LINE_COLOR_EXPRESSION")
    if color is None and rich.symbol_colors and (own := symbols.color(feature)) is not None:
        color = QgsSymbolLayerUtils.encodeColor(own)
    return Contents(_rows(feature, expressions, rich), _picture(feature, expressions, rich), color)


def _picture(feature: QgsFeature, expressions: Expressions, rich: Rich) -> Picture | None:
    name = as_text(expressions.value("PICTURE", feature)).strip()
    picture = find_picture(name, rich.folder) if name else None
    if name and picture is None:
        expressions.unusable["PICTURE"][feature.id()] = name
    return picture


def _rows(feature: QgsFeature, expressions: Expressions, rich: Rich) -> Rows:
    detail = as_text(expressions.value("DETAIL", feature))
    rows = split_cells(detail)
    if len(detail) > MAX_DETAIL_LENGTH or len(rows) > MAX_ROWS or any(len(row) > MAX_COLUMNS for row in rows):
        raise QgsProcessingException(
            tr(
                "The detail of feature {id} is too large: the limits are {length} characters, {rows} lines "
                "and {columns} columns. Shorten it in the DETAIL expression."
            ).format(id=feature.id(), length=MAX_DETAIL_LENGTH, rows=MAX_ROWS, columns=MAX_COLUMNS)
        )
    if not rich.emphasis:
        return tuple(tuple(map(Cell, row)) for row in rows)
    headings = next((row for row in rows if len(row) > 1), [])
    return tuple(_emphasised(row, headings, feature, expressions) for row in rows)


def _emphasised(
    row: list[str], headings: list[str], feature: QgsFeature, expressions: Expressions
) -> tuple[Cell, ...]:
    values, cells = list(map(value_of, row)), []
    for index, (text, value) in enumerate(zip(row, values)):
        variables = {
            "cell_text": text,
            "cell_value": value,
            "row_name": row[0],
            "row_values": values,
            "column_name": headings[index] if index < len(headings) else None,
            "column_number": index + 1,
        }
        cells.append(Cell(text, bool(text and expressions.value("EMPHASIS", feature, variables))))
    return tuple(cells)
