"""Puts a finished run on its layout."""

from __future__ import annotations

from collections.abc import Sequence

from qgis.core import QgsLayoutItemMap, QgsProcessingException, QgsProcessingFeedback

from ...messages.translation import tr
from ...writing.destinations import Destination
from ...writing.places import place_of
from ..read.items import without_undo
from .item import PRINTED_OUTPUTS, Overlay
from .kept_style import update_style
from .label_set import LabelSet
from .links import mend_links, pin_reference_map
from .page_filter import restrict
from .pairing import pairs
from .result_layers import Layers, add_to_project, copy_style, mark, own_layers, replace_data, used_elsewhere

_UNPRINTABLE = ("XLSX", "ODS", "KML", "LIBKML", "GeoRSS", "GeoJSONSeq")
"""Formats that drop the geometry or the fields, or that turn map units into degrees."""


def check_installable(label_set: LabelSet, destinations: Sequence[Destination]) -> None:
    """Refuse a run that could not be printed, or that would lose unsaved edits or another set's labels."""
    for layer in own_layers(label_set).values():
        if layer.isEditable():
            raise QgsProcessingException(
                tr(
                    "The layer “{name}” would be replaced, but is being edited. Stop editing it first."
                ).format(name=layer.name())
            )
    taken = [place for place in map(place_of, used_elsewhere(label_set)) if place]
    for destination in destinations:
        if destination.place is None:
            continue
        if destination.output in PRINTED_OUTPUTS and destination.driver in _UNPRINTABLE:
            message = tr(
                "{output} cannot be printed from “{path}”: that format does not keep shapes, fields and "
                "the map's CRS. Write a GeoPackage."
            )
        elif any(destination.place.collides(place) for place in taken):
            message = tr(
                "{output} would overwrite “{path}”, which holds the labels of another map or set. "
                "Choose another file or table."
            )
        else:
            continue
        raise QgsProcessingException(message.format(output=destination.output, path=destination.place.path))


def install(label_set: LabelSet, fresh: Layers, changed: set[str], page_expression: str) -> Overlay:
    """Show freshly styled layers over a map. The ``changed`` choices win over the earlier style."""
    main, earlier = label_set.main, label_set.overlay
    styled = earlier.layers() if earlier else {}
    own = own_layers(label_set)

    layers = {}
    for output, new in fresh.items():
        if output in PRINTED_OUTPUTS:
            # GeoJSON cannot name every CRS.
            new.setCrs(main.crs())
        if output in own:
            layers[output] = own[output]
            replace_data(own[output], new)
            update_style(own[output], output, new, changed)
        else:
            layers[output] = new
            if output in styled:
                default = new.clone()
                copy_style(styled[output], new)
                update_style(new, output, default, changed)
        restrict(layers[output])
        layers[output].triggerRepaint()

    add_to_project({output: layer for output, layer in layers.items() if output not in own}, own, label_set)
    mark(own, label_set)
    overlay = Overlay.over(main, label_set.name)
    overlay.show(layers)
    overlay.show_page(page_expression)
    main.layout().project().removeMapLayers(
        [layer.id() for output, layer in own.items() if output not in fresh]
    )
    return overlay


def mend_layout(main: QgsLayoutItemMap, feedback: QgsProcessingFeedback) -> None:
    """Undo what became of the layout's overlays since the last run, or under an earlier version."""
    layout, strays = main.layout(), Overlay.strays_beside(main)
    meant = pairs(layout)
    for item, its_map in meant.items():
        Overlay(item).secure(its_map)
    for name in dict.fromkeys(mend_links(layout, {**meant, **{each.item: main for each in strays}})):
        feedback.pushInfo(
            tr("“{item}” was linked to the item that prints the labels. It now reads the map.").format(
                item=name
            )
        )
    for stray in strays:
        feedback.pushInfo(
            tr("The labels in “{item}” belonged to no map, so that item was removed.").format(
                item=stray.item.displayName()
            )
        )
        with without_undo(layout):
            layout.removeLayoutItem(stray.item)
    pin_reference_map(layout)
