"""The values that a layer suggests: the text and the font of its own labels."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsRenderContext, QgsUnitTypes, QgsVectorLayer

from ..reading.labeling import own_format, own_text
from ..support.versions import is_null
from ..text.formats import halo, read_font
from .definitions import LABEL, USE_LAYER_FONT

FONT_PARAMETERS = {
    "FONT": "font_family",
    "FONT_SIZE": "font_size",
    "BOLD": "bold",
    "ITALIC": "italic",
    "TEXT_COLOR": "text_color",
}
"""The parameters that the layer's font replaces, with their names in a look."""
_GROUND_UNITS = (QgsUnitTypes.RenderUnit.RenderMapUnits, QgsUnitTypes.RenderUnit.RenderMetersInMapUnits)
_SCREEN_PIXELS_PER_MM = 96 / 25.4


def layer_look(layer: QgsVectorLayer) -> dict[str, Any]:
    """The font and the halo of the layer's labels, as parameters. Empty if it has no label settings.

    A size on the ground is left out: only the run knows the scale.
    """
    text, context = own_format(layer), QgsRenderContext()
    if text is None:
        return {}
    context.setScaleFactor(_SCREEN_PIXELS_PER_MM)
    font = read_font(text, context)
    values = {USE_LAYER_FONT: True, **{name: font[key] for name, key in FONT_PARAMETERS.items()}}
    if text.sizeUnit() in _GROUND_UNITS:
        del values["FONT_SIZE"]
    elif text.buffer().enabled() and text.buffer().sizeUnit() not in _GROUND_UNITS:
        values.update(HALO=round(halo(text, context), 2), HALO_COLOR=text.buffer().color())
    return values


def with_layer_defaults(parameters: dict[str, Any], layer: QgsVectorLayer) -> dict[str, Any]:
    """For a run that names no label text: the layer's own, in its font as far as the run sets none."""
    given = {name: value for name, value in parameters.items() if not is_blank(value)}
    look = {} if given.get(USE_LAYER_FONT) in (False, "false", "False", "0") else layer_look(layer)
    if given.keys() & FONT_PARAMETERS.keys():
        look.pop(USE_LAYER_FONT, None)
    return {**parameters, **look, **given, LABEL: own_text(layer)}


def is_blank(value: Any) -> bool:
    """Whether a parameter was left empty."""
    return is_null(value) or (isinstance(value, str) and not value.strip())
