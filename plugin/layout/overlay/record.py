"""What an overlay item remembers. QGIS saves it with the item, and copies it with the item."""

from __future__ import annotations

import json
from typing import Any

from qgis.core import QgsLayoutItem, QgsLayoutItemMap

_PROPERTY = "boundary_labeling"


def is_overlay(item: QgsLayoutItem | None) -> bool:
    """Whether the plugin made this item."""
    return isinstance(item, QgsLayoutItemMap) and bool(item.customProperty(_PROPERTY))


def read_record(item: QgsLayoutItemMap) -> dict[str, Any]:
    """All that the item remembers."""
    return json.loads(item.customProperty(_PROPERTY) or "{}")


def set_name_of(item: QgsLayoutItemMap) -> str:
    """Which of its map's sets of labels the item prints."""
    return str(read_record(item).get("set", ""))


def update_record(item: QgsLayoutItemMap, values: dict[str, Any]) -> None:
    """Add to the record. What else it holds stays, even if a later version wrote it."""
    item.setCustomProperty(_PROPERTY, json.dumps({**read_record(item), **values}, sort_keys=True))
