"""Looks after the copies of an overlay, as in a duplicated layout, when their original is labeled again.

A copy shows the original's layers. It goes on doing so if the new labels fit its map too. Otherwise it
keeps the labels that it had, in layers of its own.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from qgis.core import QgsLayoutItemMap

from ..read.item_space import ItemSpace
from ..read.items import is_on_layout
from .alignment import lines_up
from .item import Overlay
from .label_set import LabelSet
from .pairing import pairs
from .result_layers import Layers, add_to_project, as_attachment, in_memory, own_layers


@dataclass(frozen=True)
class Copies:
    """The copies of one set's overlay, as they were before a run."""

    fitting: list[Overlay]
    parting: list[tuple[Overlay, Layers]]
    """Each with the features and styles that it printed."""

    @classmethod
    def of(cls, label_set: LabelSet, spaces: Sequence[tuple[str | None, ItemSpace]]) -> Copies:
        """Call this before the run replaces the files."""
        main, own, replaced = label_set.main, label_set.overlay, set(own_layers(label_set).values())
        found = cls([], [])
        for each in Overlay.all_of(main.layout().project()):
            if each == own or not replaced & set(each.layers().values()):
                continue
            if each.item.crs() == main.crs() and lines_up(each.item, main, spaces):
                found.fitting.append(each)
            else:
                found.parting.append((each, {name: in_memory(one) for name, one in each.layers().items()}))
        return found

    def share(self, layers: Layers) -> list[Overlay]:
        """Show the run's layers in the copies that they fit, and give those."""
        sharing = [overlay for overlay in self.fitting if is_on_layout(overlay.item)]
        for overlay in sharing:
            overlay.show(layers)
        return sharing

    def part(self) -> list[QgsLayoutItemMap]:
        """Give the other copies their own layers. Gives their maps."""
        parted = []
        for overlay, kept in self.parting:
            main = pairs(overlay.item.layout()).get(overlay.item) if is_on_layout(overlay.item) else None
            if main is not None:
                layers = {name: as_attachment(one, main.layout().project()) for name, one in kept.items()}
                add_to_project(layers, {}, LabelSet(main, overlay.set_name))
                Overlay.over(main, overlay.set_name).show(layers)
                parted.append(main)
        return parted
