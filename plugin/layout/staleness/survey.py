"""Compares the labels of a layout with the layout and the data as they are now."""

from __future__ import annotations

import enum
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from qgis.core import (
    QgsFeatureRequest,
    QgsLayout,
    QgsLayoutItemMap,
    QgsProcessingException,
    QgsProject,
    QgsVectorLayer,
)

from ...parameters.outputs import BOXES
from ...support.dependencies import missing_message
from ..overlay.alignment import continues, has_size_of, stored_views
from ..overlay.item import PRINTED_OUTPUTS, Overlay
from ..overlay.kept_layers import find_layer
from ..overlay.pairing import user_maps
from ..read.item_space import ItemSpace
from ..read.pages import Pages
from .layer_state import features_digest
from .seal import FeaturesDigest, is_edited, is_restyled


class Cause(enum.Enum):
    """Why labels may not print as they should, the gravest first."""

    MISSING = enum.auto()
    EMPTY = enum.auto()
    SOURCE_GONE = enum.auto()
    SIZE = enum.auto()
    VIEW = enum.auto()
    PAGES = enum.auto()
    DATA = enum.auto()
    NEIGHBOURS = enum.auto()
    EDITS = enum.auto()
    FONT = enum.auto()


@dataclass(frozen=True)
class Finding:
    """What is wrong with the labels of one map, in any of its sets."""

    main: QgsLayoutItemMap
    causes: frozenset[Cause]

    @property
    def is_curable(self) -> bool:
        """Whether a refresh can be expected to help. It would only repeat a run that labeled nothing."""
        return Cause.SOURCE_GONE not in self.causes and self.causes != {Cause.EMPTY}


class Survey:
    """Of one layout. Iterate over it to do the work, in short steps between which a window can respond."""

    def __init__(
        self, layout: QgsLayout, read: FeaturesDigest = features_digest, only: QgsLayoutItemMap | None = None
    ) -> None:
        """``read`` may answer from memory. ``only`` is one map, to be judged on the page that is shown."""
        self._only = only
        self._layout, self._project, self._read = layout, layout.project(), read
        self.findings: list[Finding] = []

    def __iter__(self) -> Iterator[None]:
        steps = self._steps()
        while True:
            # Whatever is done to a copy of the layout marks the project as changed.
            with QgsProject.blockDirtying(self._project):
                if not next(steps, False):
                    return
            yield

    def _steps(self) -> Iterator[bool]:
        for main in user_maps(self._layout) if self._only is None else [self._only]:
            overlays = [each for each in Overlay.all_over(main) if is_printed(each)]
            causes: set[Cause] = set()
            # Pages are read with the packages that a run needs, which this QGIS may lack.
            steps = [self._of_pages(main, overlays)] if overlays and not missing_message() else []
            steps += [check(each) for each in overlays for check in (self._of_results, self._of_data)]
            for step in steps:
                for cause in step:
                    causes.update(filter(None, [cause]))
                    yield True
            if Cause.SIZE in causes:
                causes.discard(Cause.VIEW)
            if causes:
                self.findings.append(Finding(main, frozenset(causes)))

    def complete(self) -> list[Finding]:
        """Do all the work at once."""
        for _ in self:
            pass
        return self.findings

    def _of_results(self, overlay: Overlay) -> Iterator[Cause | None]:
        layers = overlay.layers()
        if not all(output in layers and layers[output].isValid() for output in PRINTED_OUTPUTS):
            yield Cause.MISSING
            return
        if not any(row.hasGeometry() for row in layers[BOXES].getFeatures(_shapes_alone())):
            yield Cause.EMPTY
        if is_restyled(overlay):
            yield Cause.FONT
        yield Cause.EDITS if is_edited(overlay, self._read) else None

    def _of_data(self, overlay: Overlay) -> Iterator[Cause | None]:
        labeled = overlay.recall("parameters")["INPUT"].get("layer")
        if labeled and not _is_readable(self._project.mapLayer(labeled)):
            yield Cause.SOURCE_GONE
            return
        for entry in _basis(overlay).get("data", ()):
            if "layer" in entry:
                layer = self._project.mapLayer(entry["layer"])
            elif path := find_layer(entry, self._project):
                layer = QgsVectorLayer(path, "", "ogr")
            else:
                # Such as the temporary file of a model's earlier step.
                continue
            is_same = _is_readable(layer) and entry["digest"] == self._read(
                layer, entry["window"], entry["columns"]
            )
            yield None if is_same else Cause.DATA

    def _of_pages(self, main: QgsLayoutItemMap, overlays: Sequence[Overlay]) -> Iterator[Cause | None]:
        """A page that the atlas now leaves out does not count."""
        from .page_state import room_digest

        pages = Pages(main, shown_only=self._only is not None)
        item, sets = pages.item, [_SetOfPages(each) for each in overlays]
        if not pages.is_atlas and not all(has_size_of(each.item, item) for each in overlays):
            yield Cause.SIZE
        try:
            for key, _ in pages:
                if (
                    not math.isfinite(item.extent().area())
                    or item.extent().isEmpty()
                    or item.rect().isEmpty()
                ):
                    yield Cause.VIEW
                    return
                space = ItemSpace(item)
                room = room_digest(item, space)
                for each in sets:
                    yield from each.compare(key, item, space, room)
        except QgsProcessingException:
            # The atlas has no pages, or the map lies beside the paper.
            yield Cause.PAGES if pages.is_atlas else Cause.VIEW


class _SetOfPages:
    """The pages for which one set was labeled."""

    def __init__(self, overlay: Overlay) -> None:
        from .page_state import Drawn

        basis, project = _basis(overlay), overlay.item.layout().project()
        self._item, self._views, self._states = (
            overlay.item,
            stored_views(overlay.item),
            basis.get("pages", {}),
        )
        given = [layer for layer in map(project.mapLayer, basis.get("given", ())) if layer is not None]
        self._drawn = Drawn(given, basis.get("variables", ()), basis.get("colored", False))

    def compare(
        self, key: str | None, item: QgsLayoutItemMap, space: ItemSpace, room: str
    ) -> Iterator[Cause | None]:
        state = self._states.get(key or "")
        if key not in self._views:
            yield Cause.PAGES
        elif self._item.crs() != item.crs() or not continues(self._item, self._views[key], space):
            yield Cause.VIEW
        elif state is not None:
            yield Cause.NEIGHBOURS if state[0] != room else None
            yield Cause.DATA if state[1] != self._drawn.digest(item) else None
        else:
            yield None


def is_printed(overlay: Overlay) -> bool:
    """False where the user has switched the labels off."""
    return overlay.item.isVisible() and not overlay.item.excludeFromExports()


def _basis(overlay: Overlay) -> dict[str, Any]:
    """Empty for the labels of a version that kept none. Of those, only the view and the size are known."""
    return overlay.recall("basis") or {}


def _is_readable(layer: QgsVectorLayer | None) -> bool:
    return layer is not None and layer.isValid()


def _shapes_alone() -> QgsFeatureRequest:
    return QgsFeatureRequest().setNoAttributes()
