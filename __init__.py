"""Boundary Labeling: labels on and around a map, with leader lines that never cross."""

from __future__ import annotations

from typing import Any


def classFactory(iface: Any) -> Any:
    """Create the plugin. QGIS calls this, and nothing of QGIS is imported before it does."""
    from .plugin.plugin import BoundaryLabelingPlugin

    return BoundaryLabelingPlugin(iface)
