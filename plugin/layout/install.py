"""Puts a finished run on its layout."""

from __future__ import annotations

from collections.abc import Iterable

from qgis.core import QgsLayoutItemMap, QgsProcessingException, QgsProject

from ..i18n import tr
from ..writing.destinations import Destination, place_of
from .kept_style import update_style
from .overlay import Overlay
from .page_filter import restrict
from .result_layers import Layers, add_to_project, copy_style, replace_data, used_elsewhere


def check_replaceable(
    project: QgsProject, overlay: Overlay | None, destinations: Iterable[Destination]
) -> None:
    """Refuse a run that would lose unsaved edits, or another map's labels."""
    for layer in _own_layers(overlay).values():
        if layer.isEditable():
            raise QgsProcessingException(
                tr(
                    "The layer “{name}” would be replaced, but is being edited. Stop editing it first."
                ).format(name=layer.name())
            )
    taken = [place for place in map(place_of, used_elsewhere(project, overlay)) if place]
    for destination in destinations:
        if destination.place and any(destination.place.collides(place) for place in taken):
            raise QgsProcessingException(
                tr(
                    "{output} would overwrite “{path}”, which holds the labels of another map. "
                    "Choose another file or table."
                ).format(output=destination.output, path=destination.place.path)
            )


def install(main: QgsLayoutItemMap, fresh: Layers, changed: set[str], page_expression: str) -> Overlay:
    """Show freshly styled layers over a map. The ``changed`` choices win over the earlier style."""
    earlier = Overlay.of(main)
    styled = earlier.layers() if earlier else {}
    own = _own_layers(earlier)

    layers = {}
    for output, new in fresh.items():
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

    add_to_project({output: layer for output, layer in layers.items() if output not in own}, own, main)
    overlay = Overlay.over(main)
    overlay.show(layers, page_expression)
    main.layout().project().removeMapLayers(
        [layer.id() for output, layer in own.items() if output not in fresh]
    )
    return overlay


def _own_layers(overlay: Overlay | None) -> Layers:
    """The earlier layers that a run replaces. Those of a copied overlay still belong to the original."""
    if overlay is None:
        return {}
    taken = used_elsewhere(overlay.item.layout().project(), overlay)
    return {output: layer for output, layer in overlay.layers().items() if layer not in taken}
