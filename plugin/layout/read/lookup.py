"""Finds the layout and the map item that the user named."""

from __future__ import annotations

from collections.abc import Iterable

from qgis.core import QgsLayoutItemMap, QgsPrintLayout, QgsProcessingException, QgsProject

from ...messages.translation import tr
from ..overlay.item import Overlay
from ..overlay.pairing import user_maps


def find_layout(project: QgsProject | None, name: str) -> QgsPrintLayout:
    """The print layout of that name."""
    if project is None:
        raise QgsProcessingException(
            tr("Labeling a layout needs a project. With qgis_process, give one with --PROJECT_PATH.")
        )
    layouts = project.layoutManager().printLayouts()
    for layout in layouts:
        if layout.name() == name:
            return layout
    if not layouts:
        message = tr("There is no print layout named “{name}”: the project has no layouts. Create one first.")
    else:
        message = tr("There is no print layout named “{name}”. The project has: {names}.")
    raise QgsProcessingException(message.format(name=name, names=quoted(each.name() for each in layouts)))


def find_map(layout: QgsPrintLayout, wanted: str) -> QgsLayoutItemMap:
    """The map item with that UUID or name, or the layout's only map if none is asked for."""
    maps = user_maps(layout)
    matches = [item for item in maps if wanted in (item.uuid(), item.displayName())] if wanted else maps
    if wanted and not matches:
        matches = [item for item in maps if any(each.answers_to(wanted) for each in Overlay.all_over(item))]
    if len(matches) == 1:
        return matches[0]

    if not maps:
        message = tr("The layout “{layout}” has no map item. Add a map to it first.")
    elif not wanted:
        message = tr("The layout “{layout}” has several maps. Choose one of: {names}.")
    elif matches:
        message = tr("The layout “{layout}” has several maps named “{name}”. Give each its own item ID.")
    else:
        message = tr("The layout “{layout}” has no map item “{name}”. Its maps are: {names}.")
    names = quoted(item.displayName() for item in maps)
    raise QgsProcessingException(message.format(layout=layout.name(), name=wanted, names=names))


def quoted(names: Iterable[str]) -> str:
    """Names as a message lists them."""
    return ", ".join(f"“{name}”" for name in sorted(set(names)))
