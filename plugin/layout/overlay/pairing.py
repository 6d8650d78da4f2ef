"""Tells which of the user's maps each overlay belongs to.

Duplicating a layout, loading a template and pasting all give items new UUIDs. QGIS carries only its own
links across that, so an overlay is tied to its map by one of those: an overview that is switched off.
An overlay without a live tie, such as one whose map was deleted and drawn again, goes by name and place.
"""

from __future__ import annotations

from qgis.core import QgsLayout, QgsLayoutItemMap, QgsLayoutItemMapOverview
from qgis.PyQt.QtCore import QRectF

from ...messages.translation import tr
from .record import is_overlay, read_record, set_name_of, update_record

_LEAST_OVERLAP = 0.25
"""A map that has less in common with the labeled frame is another map, such as an inset that lay on it."""


def user_maps(layout: QgsLayout) -> list[QgsLayoutItemMap]:
    """The layout's map items from the top down, without those that only carry labels."""
    return [item for item in layout.items() if isinstance(item, QgsLayoutItemMap) and not is_overlay(item)]


def pairs(layout: QgsLayout) -> dict[QgsLayoutItemMap, QgsLayoutItemMap]:
    """By overlay, its map. No map has two overlays of one set, so an overlay may be left without a map."""
    maps = user_maps(layout)
    claims = [(overlay, main) for overlay in filter(is_overlay, layout.items()) for main in maps]
    found: dict[QgsLayoutItemMap, QgsLayoutItemMap] = {}
    taken: set[tuple[QgsLayoutItemMap, str]] = set()
    for strength, overlay, main in sorted(
        ((_strength(*claim), *claim) for claim in claims), key=lambda each: each[0], reverse=True
    ):
        if any(strength) and overlay not in found and (main, set_name_of(overlay)) not in taken:
            found[overlay] = main
            taken.add((main, set_name_of(overlay)))
    return found


def tie(overlay: QgsLayoutItemMap, main: QgsLayoutItemMap) -> None:
    """Make the overlay this map's, in every copy of the layout too."""
    if not overlay.overviews().size():
        overview = QgsLayoutItemMapOverview(tr("The labeled map (leave this off)"), overlay)
        overview.setEnabled(False)
        overlay.overviews().addOverview(overview)
    overlay.overview().setLinkedMap(main)


def remember_place(overlay: QgsLayoutItemMap, main: QgsLayoutItemMap) -> None:
    """Record where the map lies under the overlay."""
    place = overlay.mapRectFromScene(_scene_rect(main))
    size = [round(main.rect().width(), 2), round(main.rect().height(), 2)]
    update_record(overlay, {"map_place": place.getRect(), "map_size": size})


def _strength(overlay: QgsLayoutItemMap, main: QgsLayoutItemMap) -> tuple[bool, bool, bool, float]:
    """The signs that the overlay is this map's, the surest first."""
    record = read_record(overlay)
    is_tied = overlay.overviews().size() > 0 and main is overlay.overview().linkedMap()
    has_its_id = bool(main.id()) and main.id() == record.get("map_id", record["map_name"])
    overlap = _overlap(_labeled_frame(overlay), _scene_rect(main))
    return (
        (record["item"], record["map"]) == (overlay.uuid(), main.uuid()),
        is_tied,
        has_its_id and overlay.page() == main.page(),
        overlap if overlap >= _LEAST_OVERLAP else 0.0,
    )


def _labeled_frame(overlay: QgsLayoutItemMap) -> QRectF:
    """Where in the scene the overlay expects its map. The first release kept only that map's size."""
    record = read_record(overlay)
    if "map_place" in record:
        return overlay.mapRectToScene(QRectF(*record["map_place"]))
    frame = QRectF(0, 0, *record["map_size"])
    frame.moveCenter(_scene_rect(overlay).center())
    return frame


def _overlap(one: QRectF, other: QRectF) -> float:
    """From 0 for rectangles that are apart to 1 for equal ones."""
    shared, first, second = (rect.width() * rect.height() for rect in (one.intersected(other), one, other))
    return shared and shared / (first + second - shared)


def _scene_rect(item: QgsLayoutItemMap) -> QRectF:
    return item.mapRectToScene(item.rect())
