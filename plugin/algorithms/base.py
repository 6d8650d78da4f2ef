"""The run that the algorithms share: all but where the frame and the label positions come from.

The plugin must load without its Python dependencies, so the modules that need them are imported only
once a run has begun.
"""

from __future__ import annotations

import dataclasses
import functools
import threading
from collections.abc import Sequence
from contextlib import ExitStack
from typing import TYPE_CHECKING

from qgis.core import (
    QgsMapLayer,
    QgsMapSettings,
    QgsProcessing,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingOutputLayerDefinition,
    QgsProject,
    QgsVectorLayer,
)

from ..frame.map_frame import MapFrame
from ..messages.text_style import warn_of_open_labels
from ..messages.translation import tr
from ..parameters import outputs
from ..parameters.definitions import (
    INPUT,
    LABEL,
    PREVIOUS,
    SUBJECT,
)
from ..parameters.layer_defaults import is_blank, with_layer_defaults
from ..parameters.settings import AROUND, KEEP_NOTHING, Settings
from ..parameters.values import read_settings
from ..reading.labeling import own_font
from ..reading.saved_style import load_saved_labels
from ..reading.source import Source, read_source, source_layer
from ..reading.subject import read_subject
from ..revising.given import given_labels
from ..run.result import LabeledFrame, Outcome
from ..support.dependencies import missing_message
from ..support.progress import Progress, RunCancelledError
from ..text.fonts import real_family
from ..writing.destinations import Destination, read_destination
from ..writing.inputs import parameter_layers, places_read
from ..writing.loading import do_not_load, load_on_completion
from ..writing.open_layers import OpenLayers
from ..writing.places import Place
from ..writing.refusals import check_destinations
from ..writing.rich_style import fit_rich_style
from ..writing.styles import apply_style
from .entry import Parameters, ToolboxEntry

if TYPE_CHECKING:
    from ..run.job import Job
    from ..run.steps import Placer
    from ..writing.tables import DrawnFrame
    from ..writing.writer import Writer


class LabelingAlgorithm(ToolboxEntry):
    """Reads, solves, writes and styles. A subclass says where the frames are."""

    keyed = False
    """Whether every output feature carries its frame's key."""
    load_outputs = True
    """False if the algorithm adds its outputs to the project itself."""
    boxes_given = False
    """Whether the labels stand in boxes that the user drew."""
    companions: Sequence[LabelingAlgorithm] = ()
    """Prepared runs on the same frames, which are solved and written with this one."""

    settings: Settings
    outcome: Outcome
    _job: Job
    _destinations: list[Destination]
    _inputs: list[Place]
    _refusal = ""
    _open_layers: OpenLayers
    _home_thread: int
    _writer: Writer
    _is_unfinished = False

    def read_frames(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> list[MapFrame]:
        """The frames to label, all in one CRS. This may replace ``self.settings``."""
        raise NotImplementedError

    def read_input(self, parameters: Parameters, context: QgsProcessingContext) -> Source:
        """The features to label."""
        return read_source(self.parameterDefinition(INPUT), parameters, context)

    def rank(self) -> str:
        """Runs are solved in this order, so that it does not matter which of them leads."""
        return ""

    def log(self, feedback: QgsProcessingFeedback) -> QgsProcessingFeedback:
        """Where this run's messages go."""
        return feedback

    def input_layers(self, parameters: Parameters, context: QgsProcessingContext) -> list[QgsMapLayer | None]:
        """The layers that the run reads, which no output may replace."""
        return [*parameter_layers(self, parameters, context), *self.avoided(parameters, context)]

    def earlier_labels(self, parameters: Parameters, context: QgsProcessingContext) -> QgsVectorLayer | None:
        """The boxes of the run before, if there was one."""
        return None if PREVIOUS in self.omitted else given_labels(self, parameters, context)

    def placer(self) -> Placer:
        """Where the label positions come from."""
        from ..run.steps import FreePlacer

        return FreePlacer()

    def report(self, drawing: LabeledFrame, feedback: QgsProcessingFeedback) -> None:
        """Log one frame's result."""
        from ..messages.report import report_drawing

        report_drawing(drawing, self.settings, self.boxes_given, feedback)

    def finish(self, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> None:
        """Use a complete run's outcome, in the thread that started the run. A failure undoes the files."""

    def prepareAlgorithm(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> bool:
        try:
            self._prepare(parameters, context, feedback or QgsProcessingFeedback())
        except QgsProcessingException as error:
            # Raised here, it would reach a script only as "There were errors executing the algorithm".
            self._refusal = str(error)
        return True

    def _prepare(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> None:
        message = missing_message()
        if message:
            raise QgsProcessingException(message)
        from ..frame.ground import report_ground
        from ..revising.previous import read_previous
        from ..run.job import Job

        source = self.parameterAsSource(parameters, INPUT, context)
        if source is None:
            raise QgsProcessingException(self.invalidSourceError(parameters, INPUT))
        snapshot = self.read_input(parameters, context)
        if is_blank(parameters.get(LABEL)):
            parameters = self._from_layer(parameters, context, feedback)
        self.settings = read_settings(self, parameters, context)
        frames = self._with_subject(self.read_frames(parameters, context, feedback), parameters, context)
        self._use_installed_font(feedback)
        expression_context = self.createExpressionContext(parameters, context, source)
        earlier, transforms = self.earlier_labels(parameters, context), context.transformContext()
        is_afresh = earlier is None or self.settings.keep == KEEP_NOTHING
        previous = {} if is_afresh else read_previous(earlier, frames, self.keyed, transforms)
        self._job = Job(snapshot, frames, self.settings, expression_context, transforms, previous)
        self._job.expressions(frames[0])
        self._destinations = self._read_destinations(parameters, context)
        project = context.project() or QgsProject.instance()
        self._inputs = places_read(self.input_layers(parameters, context), project)
        self._inputs += [place for run in self.companions for place in run._inputs]
        check_destinations(self._destinations, self._inputs, frames[0].crs)
        if earlier is not None and PREVIOUS not in self.omitted:
            others = [each for each in self._destinations if each.output != outputs.BOXES]
            check_destinations(others, places_read([earlier], project), frames[0].crs)
        self._open_layers = OpenLayers(project, self._destinations)
        self._open_layers.check_not_edited()
        if self.load_outputs:
            warn_of_open_labels(self._open_layers.of(outputs.BOXES), self.settings, feedback)
        self._home_thread = threading.get_ident()
        report_ground(frames[0], context.transformContext(), feedback)

    def processAlgorithm(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Parameters:
        if self._refusal:
            raise QgsProcessingException(self._refusal)
        from ..run.job import draw

        progress = Progress(feedback or QgsProcessingFeedback())
        runs = sorted([*self.companions, self], key=lambda run: run.rank())
        bars = {run: Progress(run.log(progress.feedback)) for run in runs}
        try:
            drawn = draw([run._job for run in runs], self.placer(), [bars[run].part(0, 0.85) for run in runs])
            with ExitStack() as written:
                # Only this run's outputs may be ones that cannot be taken back, so they come last.
                for run in (*self.companions, self):
                    run._write(drawn[runs.index(run)], context, bars[run].part(0.85, 1))
                    written.enter_context(run._writer.taken_back_on_failure(context))
        except RunCancelledError:
            return {}
        finally:
            for run in runs:
                # The source holds its file open.
                del run._job
        for run in (*self.companions, self):
            for drawing in run.outcome.drawings:
                run.report(drawing, bars[run].feedback)
        progress(1.0)
        results, self._is_unfinished = self.outcome.results, True
        if threading.get_ident() == self._home_thread:
            # Processing only logs a failure of its last phase, and qgis_process would then exit with 0.
            self.postProcessAlgorithm(context, progress.feedback)
        return results

    def _write(self, drawn: Sequence[DrawnFrame], context: QgsProcessingContext, progress: Progress) -> None:
        from ..writing.tables import tables
        from ..writing.writer import Writer

        job, style = self._job, functools.partial(apply_style, look=self.settings.look)
        self._writer = Writer(self._inputs, self._open_layers, job.frames[0].crs, style, progress)
        content = tables(drawn, job.set_aside(drawn), job.source.fields, self.keyed, progress)
        sources = self._writer.write(content, self._destinations, self, context)
        if self.load_outputs:
            load_on_completion(self, context, self._destinations, sources, style)
        else:
            do_not_load(context, sources)
        drawings = [frame.drawing for frame in drawn]
        self.outcome = Outcome({**sources, **_counts(drawings)}, drawings, self.settings.look)

    def postProcessAlgorithm(
        self, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Parameters:
        if not self._is_unfinished:
            return {}
        from ..messages.summary import report_summary

        runs, self._is_unfinished = [*self.companions, self], False
        feedback = feedback or QgsProcessingFeedback()
        try:
            with ExitStack() as written:
                for run in runs:
                    written.enter_context(run._writer.taken_back_on_failure(context))
                for run in runs:
                    run._open_layers.reload()
                if self.load_outputs:
                    self._open_layers.restyle(fit_rich_style)
                self.finish(context, feedback)
            for run in runs:
                run._writer.keep()
            report_summary(self.outcome.drawings, self.settings, self.boxes_given, feedback)
            return self.outcome.results
        finally:
            # Processing keeps the algorithm for a while, and these hold layers and files.
            self.companions = ()
            del self._writer, self.outcome

    def take_layer_font(
        self,
        layer: QgsVectorLayer,
        map_settings: QgsMapSettings,
        feedback: QgsProcessingFeedback,
    ) -> None:
        """Set the text as that map prints the layer's own labels."""
        font = own_font(layer, map_settings)
        if not font:
            feedback.pushWarning(
                tr("The layer “{layer}” has no label settings to take a font from.").format(
                    layer=layer.name()
                )
            )
        self.settings = dataclasses.replace(
            self.settings, look=dataclasses.replace(self.settings.look, **font)
        )

    def _from_layer(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Parameters:
        layer = source_layer(self.parameterDefinition(INPUT), parameters, context)
        load_saved_labels(layer, context)
        completed = with_layer_defaults(parameters, layer)
        if completed[LABEL]:
            feedback.pushInfo(tr("The label text is the layer's own: {text}").format(text=completed[LABEL]))
        return completed

    def _with_subject(
        self, frames: list[MapFrame], parameters: Parameters, context: QgsProcessingContext
    ) -> list[MapFrame]:
        if self.settings.placement != AROUND:
            return frames
        subject = read_subject(self.parameterDefinition(SUBJECT), parameters, context)
        return [dataclasses.replace(frame, subject=subject) for frame in frames]

    def _use_installed_font(self, feedback: QgsProcessingFeedback) -> None:
        wanted = self.settings.look.font_family
        family = real_family(wanted)
        if wanted and family.lower() != wanted.lower():
            feedback.pushWarning(
                tr("The font “{wanted}” is not installed, so “{family}” is used.").format(
                    wanted=wanted, family=family
                )
            )
        look = dataclasses.replace(self.settings.look, font_family=family)
        self.settings = dataclasses.replace(self.settings, look=look)

    def _read_destinations(self, parameters: Parameters, context: QgsProcessingContext) -> list[Destination]:
        """The outputs that are wanted. Those that the map cannot do without default to temporary layers."""
        found = {name: read_destination(name, parameters.get(name), context) for name in outputs.LAYERS}
        boxes = parameters.get(outputs.BOXES)
        project = boxes.destinationProject if isinstance(boxes, QgsProcessingOutputLayerDefinition) else None
        has_key = self.settings.numbered or self.settings.has_stand_ins
        for name in (outputs.LEADERS, outputs.BOXES, *([outputs.KEY] if has_key else [])):
            temporary = QgsProcessingOutputLayerDefinition(QgsProcessing.TEMPORARY_OUTPUT, project)
            found[name] = found[name] or Destination(name, temporary, is_temporary=True)
        return [destination for destination in found.values() if destination]


def _counts(drawings: Sequence[LabeledFrame]) -> dict[str, int]:
    return {
        outputs.LABELED_COUNT: sum(len(drawing.placement.boxes) for drawing in drawings),
        outputs.UNLABELED_COUNT: sum(drawing.unlabeled_count for drawing in drawings),
        outputs.CLOSE_CALLS: sum(int(drawing.placement.close_calls) for drawing in drawings),
    }
