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
from ..text.cards import Card
from .box_space import BoxSpace, box_spaces


def card_values(drawing: LabeledFrame, rich: Rich) -> list[dict[str, Any]]:
    """For each box, its texts and numbers by field."""
    scale, found = drawing.frame.transform.units_per_mm, []
    if not (rich.detail or rich.picture or rich.line_color_expression or rich.symbol_colors):
        return [{}] * len(drawing.blocks)
    for box, block, space in zip(drawing.placement.boxes, drawing.blocks, box_spaces(drawing)):
        contents = drawing.candidates[box.label].contents
        values: dict[str, Any] = {"line_color": contents.line_color}
        if isinstance(block, Card):
            if block.rows:
                values.update(_detail(block, space, rich, scale))
            if contents.picture is not None:
                values.update(_picture(contents.picture, block, space, scale))
        found.append({name: value for name, value in values.items() if value is not None})
    return found


def needed_fields(boxes: Iterable[dict[str, Any]]) -> dict[str, str]:
    """The fields that have a value for some box, with their kinds. Rows and columns are in their order."""
    kinds = {
        name: "text" if isinstance(value, str) else "real" for box in boxes for name, value in box.items()
    }
    return dict(
        sorted(kinds.items(), key=lambda item: (item[0][:3], len(item[0].partition("_")[0]), item[0]))
    )


def _detail(card: Card, space: BoxSpace, rich: Rich, scale: float) -> Iterator[tuple[str, Any]]:
    yield "det_size", card.detail_size * MM_PER_POINT * scale
    yield from zip(("det_dx", "det_dy"), space.to_map(0.0, -card.pitch))
    if rich.detail_color is not None:
        yield "det_color", QgsSymbolLayerUtils.encodeColor(rich.detail_color)
    for number, row in enumerate(card.rows, 1):
        yield f"row{number}", "\t".join(cell.text for cell in row)
        if any(cell.emphasised for cell in row):
            yield f"row{number}_em", "".join("y" if cell.emphasised else "n" for cell in row)
            yield "det_stress", QgsSymbolLayerUtils.encodeColor(rich.emphasis_color)
    if card.is_table:
        side, top, rule = space.width / 2, space.height / 2, space.bottom + card.height - card.head
        ring = [(-side, rule), (side, rule), (side, top), (-side, top), (-side, rule)]
        yield "box_head", f"Polygon(({space.coordinates(ring)}))"
    spare = card.spare + max(space.width - card.width, 0.0)
    edges = [(each.align, each.edge + each.drift * spare - space.reach) for each in card.columns]
    # Column 0 is that of the rows without tabs.
    for number, (align, along) in enumerate([(space.align, space.anchor()), *edges]):
        place = space.to_map(along, space.bottom + card.detail_foot)
        yield from zip((f"col{number}_{part}" for part in ("hali", "dx", "dy")), (align, *place))


def _picture(picture: Picture, card: Card, space: BoxSpace, scale: float) -> dict[str, Any]:
    width, height = card.picture or (0.0, 0.0)
    along = 0.0 if card.is_table else space.anchor(width)
    dx, dy = space.to_map(along, space.bottom + card.picture_foot + height / 2)
    place = {"pic_dx": dx, "pic_dy": dy, "pic_width": width * scale, "pic_height": height * scale}
    return {"pic_file": picture.path, "pic_near": picture.in_project or "", **place}
