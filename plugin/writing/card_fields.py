"""The fields of a box that say what stands under its name. An output has only those that some box needs.

As in the lettering, lengths are map units, and positions are measured from the box's centre.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from qgis.core import QgsSymbolLayerUtils

from ..parameters.settings import MM_PER_POINT, Rich
from ..reading.pictures import Picture
from ..run.result import LabeledFrame
from ..text.cards import Card, Column
from .box_space import BoxSpace, box_spaces

_EMPTY_LINE = "\u00a0"
"""Keeps its row, since no format trims it."""


def card_values(drawing: LabeledFrame, rich: Rich) -> list[dict[str, Any]]:
    """For each box, its texts and numbers by field."""
    scale, found = drawing.frame.transform.units_per_mm, []
    if not (rich.detail or rich.picture or rich.line_color_expression or rich.symbol_colors):
        return [{}] * len(drawing.blocks)
    for box, block, space in zip(drawing.placement.boxes, drawing.blocks, box_spaces(drawing)):
        contents = drawing.candidates[box.label].contents
        values: dict[str, Any] = {"line_color": contents.line_color}
        if isinstance(block, Card):
            values.update(_detail(block, space, rich, scale))
            if contents.picture is not None:
                values.update(_picture(contents.picture, block, space, scale))
        found.append({name: value for name, value in values.items() if value is not None})
    return found


def needed_fields(boxes: Iterable[dict[str, Any]]) -> dict[str, str]:
    """The fields that have a value for some box, with their kinds. Columns are in their order."""
    kinds = {
        name: "text" if isinstance(value, str) else "real" for box in boxes for name, value in box.items()
    }
    return dict(sorted(kinds.items(), key=lambda item: (len(item[0].partition("_")[0]), item[0])))


def _detail(card: Card, space: BoxSpace, rich: Rich, scale: float) -> Iterator[tuple[str, Any]]:
    if not card.columns:
        return
    yield "det_size", card.detail_size * MM_PER_POINT * scale
    if rich.detail_color is not None:
        yield "det_color", QgsSymbolLayerUtils.encodeColor(rich.detail_color)
    if any(cell.emphasised for column in card.columns for cell in column.cells):
        yield "det_stress", QgsSymbolLayerUtils.encodeColor(rich.emphasis_color)
    if card.is_table:
        side, top, rule = space.width / 2, space.height / 2, space.bottom + card.height - card.head
        ring = [(-side, rule), (side, rule), (side, top), (-side, top), (-side, rule)]
        yield "box_head", f"Polygon(({space.coordinates(ring)}))"
    spare = card.spare + max(space.width - card.width, 0.0)
    for index, column in enumerate(card.columns):
        if any(cell.text for cell in column.cells):
            along = column.edge + column.drift * spare - space.reach if column.align else space.anchor()
            place = space.to_map(along, space.bottom + card.detail_foot)
            values = _lines(column, False), _lines(column, True), column.align or space.align, *place
            yield from zip((f"det{index}_{part}" for part in ("text", "bold", "hali", "dx", "dy")), values)


def _lines(column: Column, emphasised: bool) -> str | None:
    """A column's plain or emphasised cells. Text stands on its last line, so empty ones must follow it."""
    lines = "\n".join(cell.text if cell.emphasised == emphasised else "" for cell in column.cells).lstrip(
        "\n"
    )
    return "\n".join(line or _EMPTY_LINE for line in lines.split("\n")) if lines else None


def _picture(picture: Picture, card: Card, space: BoxSpace, scale: float) -> dict[str, Any]:
    width, height = card.picture or (0.0, 0.0)
    along = 0.0 if card.is_table else space.anchor(width)
    dx, dy = space.to_map(along, space.bottom + card.picture_foot + height / 2)
    place = {"pic_dx": dx, "pic_dy": dy, "pic_width": width * scale, "pic_height": height * scale}
    return {"pic_file": picture.path, "pic_near": picture.in_project or "", **place}
