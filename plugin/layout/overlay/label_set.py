"""One of a map's sets of labels. Each set has an overlay, result layers and a last run of its own."""

from __future__ import annotations

from dataclasses import dataclass

from qgis.core import QgsLayoutItemMap

from .item import Overlay

SET_NAME = "SET_NAME"
"""The parameter that names a run's set."""


@dataclass(frozen=True)
class LabelSet:
    """It need not have been labeled yet. The set without a name is the one that a plain run replaces."""

    main: QgsLayoutItemMap
    name: str = ""

    @classmethod
    def all_on(cls, main: QgsLayoutItemMap) -> list[LabelSet]:
        """The sets that a map has, by name."""
        return [cls(main, overlay.set_name) for overlay in Overlay.all_over(main)]

    @classmethod
    def new_on(cls, main: QgsLayoutItemMap, wanted: str) -> LabelSet:
        """A set that the map does not have, named as wanted or with a number after that."""
        taken, name, number = {each.name for each in cls.all_on(main)}, wanted.strip(), 1
        while name in taken:
            number += 1
            name = f"{wanted} {number}".strip()
        return cls(main, name)

    @property
    def overlay(self) -> Overlay | None:
        """None until the set has been labeled."""
        return Overlay.of(self.main, self.name)
