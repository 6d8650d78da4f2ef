"""The other sets of a map, which every run places again together with its own."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from qgis.core import (
    QgsLayoutItemMap,
    QgsMapLayer,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
)

from ..layout.overlay.item import Overlay
from ..layout.overlay.last_run import input_layer, last_parameters, lost_layers
from ..layout.read.items import layout_name
from ..messages.sets import SetLog, standing_warning
from ..messages.translation import listing, tr
from ..parameters.definitions import INPUT, KEEP
from ..parameters.settings import KEEP_POSITIONS
from ..reading.source import Source
from .base import LabelingAlgorithm
from .entry import Parameters
from .label_layout_map import LabelLayoutMap


def read_other_sets(
    leader: LabelLayoutMap,
    inputs: Sequence[QgsMapLayer | None],
    context: QgsProcessingContext,
    feedback: QgsProcessingFeedback,
) -> tuple[list[LabelLayoutMap], list[str]]:
    """The runs of those that can be placed again, and the names of those that must stay as they are."""
    overlays = Overlay.all_over(leader.label_set.main)
    waiting, standing = [each for each in overlays if each.set_name != leader.label_set.name], list[str]()
    runs: list[LabelLayoutMap] = []
    while len(runs) < len(waiting):
        overlay = waiting[len(runs)]
        try:
            runs.append(_OtherSet(leader, inputs, overlay, standing, context))
        except QgsProcessingException as error:
            feedback.pushWarning(standing_warning(overlay.set_name, str(error)))
            standing.append(overlay.set_name)
            waiting.remove(overlay)
            # Those that have been read must keep off this one too.
            runs = []
    return runs, standing


class _OtherSet(LabelLayoutMap):
    """A set's last run, read again. Nothing of the leading run's context reaches it but a model's results."""

    def __init__(
        self,
        leader: LabelLayoutMap,
        inputs: Sequence[QgsMapLayer | None],
        overlay: Overlay,
        standing: Collection[str],
        callers: QgsProcessingContext,
    ) -> None:
        super().__init__()
        main, self._standing, self._last = leader.label_set.main, list(standing), overlay.recall("parameters")
        self.shown_page_only, project = leader.shown_page_only, main.layout().project()
        self._context = context = QgsProcessingContext()
        context.setProject(project)
        context.setExpressionContext(project.createExpressionContext())
        if self._last is None:
            raise QgsProcessingException(tr("Its last run is not known. Label it anew."))
        parameters = {**last_parameters(overlay, callers), "LAYOUT": layout_name(main), "MAP": main.uuid()}
        if leader.holds_still:
            parameters[KEEP] = KEEP_POSITIONS
        self.initAlgorithm()
        if input_layer(parameters[INPUT], context) is None:
            raise QgsProcessingException(tr("Its layer is not in the project. Add that, and label it again."))
        if lost := lost_layers(overlay, callers):
            raise QgsProcessingException(
                tr("It keeps off layers that are not in the project: {layers}.").format(layers=listing(lost))
            )
        self._leaders_inputs = inputs
        _check_independent(overlay, main, inputs, LabelingAlgorithm.input_layers(self, parameters, context))
        self._prepare(parameters, context, QgsProcessingFeedback())
        self._parameters = self._last

    def input_layers(self, parameters: Parameters, context: QgsProcessingContext) -> list[QgsMapLayer | None]:
        return [*super().input_layers(parameters, context), *self._leaders_inputs]

    def read_input(self, parameters: Parameters, context: QgsProcessingContext) -> Source:
        """What is selected now is meant for the leading run."""
        source = self._last[INPUT]
        if "selection" in source and source.get("feature_limit", -1) < 0:
            return Source(input_layer(parameters[INPUT], context), source["selection"])
        return super().read_input(parameters, context)

    def other_sets(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> tuple[list[LabelLayoutMap], list[str]]:
        return [], self._standing

    def log(self, feedback: QgsProcessingFeedback) -> QgsProcessingFeedback:
        return SetLog(self.label_set.name, feedback)


def _check_independent(
    overlay: Overlay,
    main: QgsLayoutItemMap,
    leaders: Sequence[QgsMapLayer | None],
    own: Sequence[QgsMapLayer | None],
) -> None:
    """A run cannot replace what it reads, as where one set labels the features that another left out."""
    if any(layer in leaders for layer in overlay.layers().values()):
        raise QgsProcessingException(tr("This run reads one of its layers."))
    if any(layer in own for each in Overlay.all_over(main) for layer in each.layers().values()):
        raise QgsProcessingException(tr("It reads a layer of this map's labels. Refresh it afterwards."))
