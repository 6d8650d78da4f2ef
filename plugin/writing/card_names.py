"""The names of the fields that only rich labels have. Each fits a shapefile."""

from __future__ import annotations

import re

from qgis.core import QgsVectorLayer

_DETAIL_TEXT = re.compile(r"(det\d+)_(text|bold)")
_FIRST_AFTER = ("run_frame", "dot_size")
"""In the boxes and in the leaders, the rich fields come before these, and the source's fields after."""


def detail_field(name: str) -> tuple[str, bool] | None:
    """For a field that holds a column of the detail, its prefix and whether it is the emphasised part."""
    found = _DETAIL_TEXT.fullmatch(name)
    return None if found is None else (found[1], found[2] == "bold")


def is_printed(name: str) -> bool:
    """Whether the style prints a field's text."""
    return name == "text_shown" or detail_field(name) is not None


def own_fields(layer: QgsVectorLayer) -> list[str]:
    """Some of an output's fields: all rich ones, and none that was copied from the source."""
    names = layer.fields().names()
    return names[: next((names.index(name) for name in _FIRST_AFTER if name in names), 0)]
