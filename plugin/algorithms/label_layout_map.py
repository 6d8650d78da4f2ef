"""Labels for a print layout's map item, on its one page or on every page of an atlas."""

from __future__ import annotations

from collections.abc import Sequence

from qgis.core import (
    QgsExpressionContext,
    QgsLayoutItem,
    QgsLayoutItemRegistry,
    QgsMapLayer,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterLayout,
    QgsProcessingParameterLayoutItem,
    QgsProcessingParameterString,
    QgsVectorLayer,
)

from ..frame.map_frame import MapFrame
from ..layout.history.snapshot import Snapshot
from ..layout.history.steps import UNRECORDED, add_step
from ..layout.overlay.alignment import align, overlay_bounds
from ..layout.overlay.attachments import drop_unused, is_attached
from ..layout.overlay.closing_warning import avert_closing_warning
from ..layout.overlay.copies import Copies
from ..layout.overlay.install import check_installable, install, mend_layout
from ..layout.overlay.item import with_set_name
from ..layout.overlay.kept_style import as_plain, as_restyled, changed_choices
from ..layout.overlay.label_set import SET_NAME, LabelSet
from ..layout.overlay.last_run import describe_run, input_layer
from ..layout.overlay.pairing import remember_place
from ..layout.overlay.result_layers import Layers, open_outputs, own_layers
from ..layout.overlay.variables import Variables
from ..layout.read.drawn import as_styled_in, data_layers, map_settings
from ..layout.read.items import is_on_layout
from ..layout.read.lookup import find_layout, find_map
from ..layout.staleness.seal import seal
from ..messages.layout import temporary_warning, warn_of_doubles, warn_of_parted
from ..messages.sets import COUNTS, about_set
from ..messages.translation import tr
from ..parameters import outputs
from ..parameters.definitions import INPUT, KEEP, PREVIOUS, USE_LAYER_FONT, advanced, explained
from ..parameters.settings import KEEP_NOTHING
from ..run.result import LabeledFrame
from ..writing.project import check_can_save, save
from ..writing.styles import apply_style
from .base import LabelingAlgorithm
from .entry import Parameters


class LabelLayoutMap(LabelingAlgorithm):
    """The frame is a map item, and the result is put on its layout."""

    LAYOUT = "LAYOUT"
    MAP = "MAP"
    DRAWN_ONLY = "DRAWN_ONLY"
    AVOID_COORDINATES = "AVOID_COORDINATES"
    FIT_OVERLAY = "FIT_OVERLAY"
    SAVE_PROJECT = "SAVE_PROJECT"

    keyed = True
    load_outputs = False
    omitted = (PREVIOUS,)
    shown_page_only = False
    """Whether to read, of an atlas, only the page that the layout shows."""
    holds_still = False
    """Whether the other sets keep their earlier positions, whatever they chose themselves."""
    companions: Sequence[LabelLayoutMap] = ()
    label_set: LabelSet

    def name(self) -> str:
        return "labellayoutmap"

    def displayName(self) -> str:
        return tr("Label layout map")

    def shortDescription(self) -> str:
        return tr("Places labels on and around a layout's map, with leader lines that never cross.")

    def shortHelpString(self) -> str:
        return tr(
            "Labels a layer on a map of a print layout: beside its features, on short leaders, in the "
            "margins, or in a ring around a subject. No leaders cross, no labels overlap and none covers a "
            "marker. A label may have a detail, a table or a picture under its name.\n"
            "A clipped map's margin follows its outline. To label several layers on one map, give each "
            "run a set name of its own.\n"
            "The labels stay on the paper and off the layout's other items. With an atlas, every page is "
            "labeled. Your map item is not changed: a second, locked one on top of it prints the labels.\n"
            "Run it again after moving the map or changing the data. The labels hold still where they "
            "can, and keep your hand edits and your changes to their style.\n"
            "Temporary outputs are stored in the project, which prints the same without this plugin."
        )

    def flags(self) -> QgsProcessingAlgorithm.Flags:
        return super().flags() | QgsProcessingAlgorithm.Flag.FlagRequiresProject

    def add_frame_parameters(self) -> None:
        layout = QgsProcessingParameterLayout(self.LAYOUT, tr("Print layout"))
        self.addParameter(explained(layout, tr("With an atlas, all of its pages are labeled.")))
        map_type = QgsLayoutItemRegistry.ItemType.LayoutMap
        item = QgsProcessingParameterLayoutItem(self.MAP, tr("Map item"), None, self.LAYOUT, map_type, True)
        self.addParameter(explained(item, tr("Its item ID or UUID. Not needed if the layout has one map.")))
        set_name = QgsProcessingParameterString(SET_NAME, tr("Name of this set of labels"), optional=True)
        set_help = tr(
            "To label several layers on one map, give each run a name. A run replaces the set of its name, "
            "and all sets make room for each other."
        )
        self.addParameter(advanced(explained(set_name, set_help)))
        for name, title, default, help_text in (
            (
                self.DRAWN_ONLY,
                tr("Label only features that the map draws"),
                True,
                tr("Leaves out what a switched-off class, a rule, a scale range, a period or a clip hides."),
            ),
            (
                self.AVOID_COORDINATES,
                tr("Keep leaders off the grid's coordinates"),
                True,
                tr("Switched off, more labels fit beside a dense grid, but leaders may cross its numbers."),
            ),
            (
                self.FIT_OVERLAY,
                tr("End the labels' item just beyond the labels"),
                False,
                tr("For cropping or resizing the page to its content. A box moved farther out is cut off."),
            ),
            (
                self.SAVE_PROJECT,
                tr("Save the project afterwards"),
                False,
                tr("For qgis_process, which otherwise forgets the changes to the layout."),
            ),
        ):
            # QGIS 3.22 refuses a saved model that lacks a parameter, unless that is optional.
            switch = QgsProcessingParameterBoolean(name, title, default, name == self.FIT_OVERLAY)
            self.addParameter(advanced(explained(switch, help_text)))

    def input_layers(self, parameters: Parameters, context: QgsProcessingContext) -> list[QgsMapLayer | None]:
        return [*super().input_layers(parameters, context), *data_layers(self._item)]

    def rank(self) -> str:
        return self.label_set.name

    def other_sets(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> tuple[list[LabelLayoutMap], list[str]]:
        """The runs of the map's other sets, and the names of those that cannot be placed again."""
        from .other_sets import read_other_sets

        return read_other_sets(self, super().input_layers(parameters, context), context, feedback)

    def read_frames(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> list[MapFrame]:
        from ..layout.read.frames import LayoutFrames
        from ..layout.staleness.basis import Basis

        def switch(name: str) -> bool:
            return self.parameterAsBoolean(parameters, name, context)

        project = context.project()
        layout = find_layout(project, self.parameterAsString(parameters, self.LAYOUT, context))
        given = parameters.get(self.MAP)
        if isinstance(given, QgsLayoutItem):
            self._item = find_map(layout, given.uuid())
        else:
            self._item = find_map(layout, self.parameterAsString(parameters, self.MAP, context))
        self.label_set = LabelSet(self._item, self.parameterAsString(parameters, SET_NAME, context).strip())
        self._save, self._fitted = switch(self.SAVE_PROJECT), switch(self.FIT_OVERLAY)
        if self._save:
            check_can_save(project)
        check_installable(self.label_set, self._read_destinations(parameters, context))
        self._parameters = describe_run(self, parameters, context)
        if self.settings.keep == KEEP_NOTHING:
            # Else every refresh would throw away the edits made since.
            self._parameters.pop(KEEP, None)

        layer = input_layer(parameters[INPUT], context)
        self._choose_look(layer if switch(USE_LAYER_FONT) else None, feedback)
        shown = project.mapLayer(layer.id()) if layer is not None else None
        warn_of_doubles(self._item, shown, self.settings.label, feedback)
        self.companions, standing = self.other_sets(parameters, context, feedback)
        basis = None if self.shown_page_only else Basis(self, parameters, context, layout.project())
        self._frames = LayoutFrames(
            self._item,
            self.settings,
            self._expression_context(parameters, context),
            layer=layer,
            avoided=self.avoided(parameters, context),
            drawn_only=switch(self.DRAWN_ONLY),
            avoid_coordinates=switch(self.AVOID_COORDINATES),
            standing=standing,
            shown_page_only=self.shown_page_only,
            on_page=basis.read_page if basis else None,
            feedback=feedback,
        )
        self._spaces = [(frame.key, space) for frame, space in zip(self._frames.frames, self._frames.spaces)]
        self._copies = Copies.of(self.label_set, self._spaces)
        self._before = Snapshot.of(self.label_set)
        if basis:
            self._basis = basis.values(self._frames.frames)
        return self._frames.frames

    def earlier_labels(self, parameters: Parameters, context: QgsProcessingContext) -> QgsVectorLayer | None:
        # A copied layout starts from the labels that it shows, though they are the original's.
        overlay = self.label_set.overlay
        return (overlay.layers() if overlay else own_layers(self.label_set)).get(outputs.BOXES)

    def report(self, drawing: LabeledFrame, feedback: QgsProcessingFeedback) -> None:
        from ..messages.room import report_room

        super().report(drawing, feedback)
        report_room(drawing, self.settings, feedback)

    def finish(self, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> None:
        from ..messages.summary import count_note

        if not is_on_layout(self._item):
            raise QgsProcessingException(tr("The map item was removed during the run, so it got no labels."))
        # A set that was removed during the run stays removed.
        others = [run for run in self.companions if run.label_set.overlay is not None]
        opened = [(run, run._open(context)) for run in (*others, self)]
        mend_layout(self._item, feedback)
        for run, fresh in opened:
            run._install(fresh, run.log(feedback))
        drop_unused(context.project())
        avert_closing_warning(context.project())
        if not feedback.property(UNRECORDED):
            add_step([(run.label_set, run._before) for run, _ in opened], self.step_title())
        context.project().setDirty(True)
        for run in others:
            feedback.pushInfo(about_set(run.label_set.name, count_note(run.outcome.drawings)))
        counted = outputs.LABELED_COUNT, outputs.UNLABELED_COUNT
        feedback.setProperty(
            COUNTS, {run.label_set.name: [run.outcome.results[each] for each in counted] for run, _ in opened}
        )
        if self._save:
            save(context.project(), feedback)

    def _open(self, context: QgsProcessingContext) -> Layers:
        """The outputs as styled layers. This may fail, so it is done for all sets before any is changed."""
        outcome = self.outcome
        sources = {name: outcome.results[name] for name in outputs.LAYERS if outcome.results.get(name)}
        titles = {
            name: with_set_name(self.parameterDefinition(name).description(), self.label_set.name)
            for name in sources
        }
        fresh = open_outputs(sources, titles, context)
        for name, layer in fresh.items():
            apply_style(layer, name, outcome.look)
        return fresh

    def _install(self, fresh: Layers, feedback: QgsProcessingFeedback) -> None:
        item, frames, outcome = self._item, self._frames, self.outcome
        del self._frames
        warn_of_parted(self._copies.part(), feedback)
        overlay = install(self.label_set, fresh, self._changed, frames.key_expression)
        bounds = overlay_bounds(item, frames.paper, list(zip(frames.spaces, outcome.drawings)), self._fitted)
        for each in (overlay, *self._copies.share(overlay.layers())):
            align(each.item, bounds, self._spaces)
            remember_place(each.item, item)
            each.remember(basis=self._basis)
        seal(overlay)
        overlay.remember(parameters=self._parameters, look=self._asked, variables=self._variables)

        layers = overlay.layers()
        # A temporary layer's id means nothing outside the run, and the project now owns the layer.
        outcome.results.update(
            {name: layer for name, layer in layers.items() if is_attached(layer, item.layout().project())}
        )
        if warning := temporary_warning(layers.values()):
            feedback.pushWarning(warning)

    def step_title(self) -> str:
        """What the layout's undo history calls the run."""
        return tr("Label Map") if self._before.overlay is None else tr("Refresh Labels")

    def _expression_context(
        self, parameters: Parameters, context: QgsProcessingContext
    ) -> QgsExpressionContext:
        expressions = [
            self.parameterAsString(parameters, definition.name(), context)
            for definition in self.parameterDefinitions()
            if definition.type() == "expression"
        ]
        variables = Variables(self.label_set, expressions, context.expressionContext())
        self._variables = variables.kept
        source = self.parameterAsSource(parameters, INPUT, context)
        return variables.under(self.createExpressionContext(parameters, context, source))

    def _choose_look(self, font_layer: QgsVectorLayer | None, feedback: QgsProcessingFeedback) -> None:
        """Settle the font that the boxes are measured for, which must be the one that prints."""
        if font_layer is not None:
            self.take_layer_font(as_styled_in(self._item, font_layer), map_settings(self._item), feedback)
        asked = self.settings
        self._asked, self._changed = as_plain(asked.look), changed_choices(self.label_set, asked)
        self.settings = as_restyled(self.label_set, asked, self._changed, feedback)
