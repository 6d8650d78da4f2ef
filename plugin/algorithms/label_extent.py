"""Labels for an extent."""

from __future__ import annotations

from ..messages.translation import tr
from .extent_frame import ExtentAlgorithm


class LabelExtent(ExtentAlgorithm):
    """The frame is an extent, and the solver chooses where the labels stand."""

    def name(self) -> str:
        return "labelextent"

    def displayName(self) -> str:
        return tr("Label extent")

    def shortDescription(self) -> str:
        return tr("Places labels in and around a map frame, with leader lines that never cross.")

    def shortHelpString(self) -> str:
        return tr(
            "Labels a layer in a map frame: beside its features, on short leaders, in the margins, or in a "
            "ring around a subject. No leaders cross, no labels overlap and none covers a marker. A label "
            "may have a detail, a table or a picture under its name.\n"
            "Choose the layer, its text and the frame, and say how wide the frame will be on paper. The log "
            "gives the scale to print at and the margin that each side needs.\n"
            "When room runs out, features with a higher priority are kept. The others are listed "
            "with a reason in the unlabeled features.\n"
            "The outputs are ordinary styled layers, and open the same without this plugin. To label a map "
            "in a print layout, use the algorithm for layout maps, which also sets up the page."
        )
