"""Reads a map item as frames to label: one, or one for each page of the atlas."""

from __future__ import annotations

import dataclasses
from collections import defaultdict
from collections.abc import Callable, Sequence

from qgis.core import (
    QgsExpressionContext,
    QgsExpressionContextScope,
    QgsFeature,
    QgsLayoutItemMap,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsVectorLayer,
)

from ...frame.map_frame import MapFrame
from ...messages.layout import hidden_warning
from ...messages.translation import listing, tr
from ...parameters.settings import Settings
from .drawn import Styles
from .item_functions import item_functions
from .item_space import ItemSpace
from .map_ink import ink_on_map
from .map_labels import printed_labels
from .outline import frame_shape
from .pages import Pages
from .room import page_of, read_room
from .views import Views


class LayoutFrames:
    """The frames, and where each lies on the layout. They keep nothing of it, so any thread may use them."""

    def __init__(
        self,
        item: QgsLayoutItemMap,
        settings: Settings,
        run_context: QgsExpressionContext,
        *,
        layer: QgsVectorLayer,
        avoided: Sequence[QgsVectorLayer],
        drawn_only: bool,
        avoid_coordinates: bool,
        standing: Sequence[str] = (),
        shown_page_only: bool = False,
        on_page: Callable[[str | None, QgsLayoutItemMap], None] | None = None,
        feedback: QgsProcessingFeedback,
    ) -> None:
        """With ``drawn_only``, the frames accept only those of the layer's features that the map draws.

        ``on_page`` is shown each page's key and map item, since turning the pages a second time is slow.
        """
        self.paper = page_of(item)
        """In the scene. It holds the map's page at every size that the atlas gives it."""
        self.frames: list[MapFrame] = []
        self.spaces: list[ItemSpace] = []
        pages = Pages(item, shown_page_only)
        self.key_expression = pages.key_expression

        copy, styles = pages.item, Styles()
        views = Views(layer, drawn_only, avoided, styles)
        hidden: dict[str, list[str]] = defaultdict(list)
        for key, title in pages:
            _check_map(copy, self.frames)
            if on_page:
                on_page(key, copy)
            self.paper = self.paper.united(page_of(copy))
            space = ItemSpace(copy)
            shape = frame_shape(copy, space)
            room = read_room(copy, space, shape, avoid_coordinates, standing)
            functions = item_functions(copy.layout())
            view, accepts = views.of(copy, space.transform, functions), None
            if view.drawn_only and view.is_stand_in:
                accepts = _nothing
                hidden[hidden_warning(copy, layer)].append(title)
            elif view.drawn_only and not view.symbols.is_uniform:
                accepts = view.symbols.draws
            page = settings.page(space.width, space.height, **vars(room))
            ink = ink_on_map(copy, space, shape, page) if settings.on_map or shape else []
            page = dataclasses.replace(
                page, avoid=[*page.avoid, *printed_labels(copy, space.transform, styles), *ink]
            )
            context = _page_context(run_context, copy)
            context.appendScope(functions)
            self.spaces.append(space)
            frame = MapFrame(
                space.transform, copy.crs(), page, view, key, title, copy.scale(), accepts, context
            )
            self.frames.append(dataclasses.replace(frame, atlas_feature=pages.feature()))
            if feedback.isCanceled():
                break
        if pages.is_atlas:
            feedback.pushInfo(
                tr("The labels belong to the atlas's pages. To see them, switch on Atlas › Preview Atlas.")
            )
        for warning, titles in hidden.items():
            feedback.pushWarning(f"{listing(titles)}: {warning}" if any(titles) else warning)


def _nothing(feature: QgsFeature) -> bool:
    return False


def _check_map(item: QgsLayoutItemMap, earlier: list[MapFrame]) -> None:
    if item.extent().isEmpty() or not item.extent().isFinite() or item.rect().isEmpty():
        message = tr("The map “{name}” shows nothing: its extent or its size is empty. Set both first.")
    elif earlier and item.crs() != earlier[0].crs:
        message = tr(
            "The CRS of the map “{name}” changes from page to page, but the labels go into layers with one "
            "CRS. Give the map one CRS, or make a layout for each."
        )
    else:
        return
    raise QgsProcessingException(message.format(name=item.displayName()))


def _page_context(run_context: QgsExpressionContext, item: QgsLayoutItemMap) -> QgsExpressionContext:
    """The run's variables, with those of the layout, the atlas page and the map."""
    context, of_item = QgsExpressionContext(run_context), item.createExpressionContext()
    global_and_project = 2
    for index in range(global_and_project, of_item.scopeCount()):
        context.appendScope(QgsExpressionContextScope(of_item.scope(index)))
    # An atlas brings its coverage's scope, but @layer is the labeled one, as in QGIS's own labels.
    if run_context.hasVariable("layer_id"):
        context.appendScope(QgsExpressionContextScope(run_context.activeScopeForVariable("layer_id")))
    return context
