"""Notes how the result layers stood when the labels were last placed, so that an edit since then shows.

The note is kept with the layer, which the copies of a layout share.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from qgis.core import QgsVectorLayer

from ...parameters.outputs import BOXES, LEADERS
from ..overlay.item import Overlay
from .layer_state import features_digest, text_digest

FeaturesDigest = Callable[[QgsVectorLayer, "Sequence[float] | None", Sequence[str]], str]

_ROWS, _TEXT = "boundary_labeling/rows", "boundary_labeling/text"
_EDITED_FIELDS = ("label_text", "text_shown", "label_fixed", "label_fixe", "label_hide")
"""With the name that a shapefile leaves of one."""


def seal(overlay: Overlay) -> None:
    """Call this whenever leaders and text have been made to fit the boxes."""
    for output, layer in overlay.layers().items():
        if output in (BOXES, LEADERS):
            layer.setCustomProperty(_ROWS, _rows(layer, output, features_digest))
        if output == BOXES:
            layer.setCustomProperty(_TEXT, text_digest(layer))


def is_edited(layer: QgsVectorLayer, output: str, read: FeaturesDigest) -> bool:
    """False also of the layers of a version that did not seal them."""
    sealed = layer.customProperty(_ROWS)
    return bool(sealed) and sealed != _rows(layer, output, read)


def is_restyled(boxes: QgsVectorLayer) -> bool:
    """Whether the text is no longer the size that its boxes were measured for."""
    sealed = boxes.customProperty(_TEXT)
    return bool(sealed) and sealed != text_digest(boxes)


def _rows(layer: QgsVectorLayer, output: str, read: FeaturesDigest) -> str:
    # A leader that the user has reshaped is no fault, and a refresh would only undo that.
    return read(layer, None, _EDITED_FIELDS) if output == BOXES else f"{layer.featureCount()} leaders"
