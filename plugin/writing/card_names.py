"""The names of the fields that only rich labels have. Each fits a shapefile."""

from __future__ import annotations

import re

from qgis.core import QgsVectorLayer

ROW_TEXT, COLUMN_ALIGN = re.compile(r"row\d+"), re.compile(r"col\d+_hali")
_FIRST_AFTER = ("run_frame", "dot_size")
"""In the boxes and in the leaders, the rich fields come before these, and the source's fields after."""


def is_printed(name: str) -> bool:
    """Whether the style prints a field's text."""
    return name == "text_shown" or bool(ROW_TEXT.fullmatch(name))


def own_fields(layer: QgsVectorLayer) -> list[str]:
    """Some of an output's fields: all rich ones, and none that was copied from the source."""
    names = layer.fields().names()
    return names[: min((names.index(name) for name in _FIRST_AFTER if name in names), default=0)]
