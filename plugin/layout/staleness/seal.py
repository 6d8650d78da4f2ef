"""Notes how the result layers stood when the labels were last placed, so that an edit since then shows."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from qgis.core import QgsVectorLayer

from ...parameters.outputs import BOXES, LEADERS
from ..overlay.item import Overlay
from .layer_state import features_digest, text_digest

FeaturesDigest = Callable[[QgsVectorLayer, "Sequence[float] | None", Sequence[str]], str]

_EDITED_FIELDS = ("label_text", "text_shown", "label_fixed", "label_fixe", "label_hide", "label_pin")
"""With the name that a shapefile leaves of one."""


def seal(overlay: Overlay) -> None:
    """Call this whenever leaders and text have been made to fit the boxes."""
    text = text_digest(overlay.layers()[BOXES])
    _owner(overlay).remember(seal={"rows": _rows(overlay, features_digest), "text": text})


def is_edited(overlay: Overlay, read: FeaturesDigest) -> bool:
    """False also of the labels of a version that did not seal them."""
    sealed = _owner(overlay).recall("seal")
    return sealed is not None and sealed["rows"] != _rows(overlay, read)


def is_restyled(overlay: Overlay) -> bool:
    """Whether the text is no longer the size that its boxes were measured for."""
    sealed = _owner(overlay).recall("seal")
    return sealed is not None and sealed["text"] != text_digest(overlay.layers()[BOXES])


def _owner(overlay: Overlay) -> Overlay:
    """A copy that still shows its original's layers goes by the original's seal."""
    boxes = overlay.layers()[BOXES]
    originals = (each for each in Overlay.all_of(overlay.item.layout().project()) if not each.is_copy)
    return next((each for each in originals if each.layers().get(BOXES) is boxes), overlay)


def _rows(overlay: Overlay, read: FeaturesDigest) -> str:
    """Leaders are only counted. One that the user has reshaped is no fault, and a refresh would undo that."""
    layers = overlay.layers()
    leaders = layers[LEADERS].featureCount() if LEADERS in layers else 0
    return f"{read(layers[BOXES], None, _EDITED_FIELDS)} {leaders}"
