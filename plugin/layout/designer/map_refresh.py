"""Which runs it takes to refresh one map, and what came of them.

A run places all of its map's sets, so mostly one will do. A set gets a run of its own only if that one
had to leave it as it was, or if it takes a new selection.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from qgis.core import Qgis, QgsLayoutItemMap

from ...messages.layout import temporary_warning
from ...messages.refresh import refresh_summary
from ...messages.sets import about_set, set_title, standing_warning
from ...messages.translation import tr
from ...parameters.definitions import AVOID, INPUT, SUBJECT
from ..overlay.item import Overlay
from ..overlay.last_run import labeled_layer, last_parameters, lost_layers
from ..read.items import is_on_layout


class MapRefresh:
    """It looks at the map anew before each run, since the user may go on working."""

    def __init__(self, main: QgsLayoutItemMap, is_asked: bool) -> None:
        self.main, self.name, self._is_asked = main, main.displayName(), is_asked
        self._names = [each.set_name for each in self._overlays()]
        self._led: list[str] = []
        self._counts: dict[str, Sequence[int]] = {}
        self._warnings: list[str] = []
        self._failures: dict[str, str] = {}

    def next_leader(self) -> Overlay | None:
        """The set to start a run for. None when all is done that can be."""
        waiting = [
            each
            for each in self._overlays()
            if each.set_name not in self._led
            and (each.set_name not in self._counts or self.takes_selection(each))
            and each.recall("parameters")
            and last_parameters(each)[INPUT] is not None
        ]
        if not waiting:
            return None
        leader = min(waiting, key=self._turn)
        self._led.append(leader.set_name)
        return leader

    def takes_selection(self, overlay: Overlay) -> bool:
        """Whether the set is to label what is selected now, which must be meant for it and no other."""
        layer = labeled_layer(overlay)
        if not self._is_asked or layer is None or not layer.selectedFeatureCount():
            return False
        on_layer = (each for each in self._overlays() if labeled_layer(each) is layer)
        return [each for each in on_layer if "selection" in each.recall("parameters")[INPUT]] == [overlay]

    def note_run(self, leader: str, counts: Mapping[str, Sequence[int]], problems: Sequence[str]) -> None:
        """A run that failed has no counts, and its last problem says why."""
        titles = tuple(set_title(name) for name in self._names)
        is_plain = len(self._names) < 2
        said = [each if is_plain or each.startswith(titles) else about_set(leader, each) for each in problems]
        self._counts.update(counts)
        self._warnings += said
        if not counts:
            self._failures[leader] = " ".join(said[-1:])

    def outcome(self) -> tuple[str, Qgis.MessageLevel, list[str]] | None:
        """A line, its level and the details. None if there were no labels to refresh."""
        untrue = tuple(standing_warning(name, "") for name in self._counts)
        warnings = [each for each in dict.fromkeys(self._warnings) if not each.startswith(untrue)]
        if failures := [said for name, said in self._failures.items() if name not in self._counts]:
            others = [tr("The map's other labels were refreshed.")] if self._counts else []
            return " ".join([failures[0], *others]), Qgis.MessageLevel.Critical, warnings
        if self._counts:
            labeled, unlabeled = map(sum, zip(*self._counts.values()))
            reminders = [temporary_warning(each.layers().values()) for each in self._overlays()]
            return *refresh_summary(labeled, unlabeled, warnings, reminders), warnings
        gone = tr("The labeled layer is not in the project. Label the map anew, or run its model again.")
        return (gone, Qgis.MessageLevel.Warning, []) if self._overlays() else None

    def _overlays(self) -> list[Overlay]:
        return Overlay.all_over(self.main) if is_on_layout(self.main) else []

    def _turn(self, overlay: Overlay) -> tuple[bool, bool]:
        """First those that can only be placed as the leader, and last those that read another's result."""
        kept = overlay.recall("parameters")
        read = {each.get("layer") for each in (kept[INPUT], kept.get(SUBJECT, {}), *kept.get(AVOID, ()))}
        is_dependent = any(
            layer.id() in read for each in self._overlays() for layer in each.layers().values()
        )
        return is_dependent, not (self.takes_selection(overlay) or lost_layers(overlay))
