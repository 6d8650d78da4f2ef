"""Everything about a job that no later step changes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from shapely.geometry import Point as Dot
from shapely.geometry import box

from ..geometry.areas import Area, area_of
from ..geometry.frame import Array, Frame
from ..model import TOUCH_MM, Label, Options, Page


@dataclass(frozen=True, eq=False)
class Scene:
    """Checked input, as arrays."""

    labels: Sequence[Label]
    page: Page
    options: Options
    frame: Frame
    sizes: Array
    """Widths and heights by label and choice, with each label's last size repeated to fill up."""
    markers: Array
    """Rows of x, y and radius: the labels' sites, then the further markers."""
    obstacles: Array
    fixed: Sequence[int] = ()
    """The labels that the user fixed. They take no part in the search."""
    fixed_boxes: Array = field(default_factory=lambda: np.empty((0, 4)))
    fixed_legs: Array = field(default_factory=lambda: np.empty((0, 4)))

    @cached_property
    def walls(self) -> Array:
        """The rectangles that boxes and leaders keep off."""
        return np.vstack([self.obstacles, self.fixed_boxes])

    @property
    def sites(self) -> Array:
        """Of the labels."""
        return self.markers[: len(self.labels), :2]

    @cached_property
    def shape(self) -> Area:
        """The part of the frame's rectangle that shows the map."""
        whole = box(0, 0, *self.frame)
        return area_of(self.page.outline).intersection(whole) if self.page.outline else whole

    def is_in_margin(self, point: Array) -> bool:
        """Whether a point lies outside that shape."""
        return not self.shape.intersects(Dot(*point))

    @cached_property
    def heads(self) -> Array:
        """By label and choice, the height of the name's part of the box. Mostly that is the whole."""
        given = np.array([label.head or np.inf for label in self.labels])
        return np.minimum(self.sizes[..., 1], given[:, None])

    def usual_line(self, some: Array) -> float:
        """The room that one of some labels usually takes along a side."""
        return float(np.median(self.sizes[some, 0].min(axis=1))) if len(some) else 1.0

    @cached_property
    def has_detail(self) -> Array:
        """By label, whether its box holds more under the name."""
        return self.heads[:, 0] < self.sizes[:, 0, 1]

    def covered(self) -> list[int]:
        """The labels whose sites lie under an obstacle."""
        sites, walls = self.sites[:, None], self.obstacles
        under = ((sites > walls[:, :2] - TOUCH_MM) & (sites < walls[:, 2:] + TOUCH_MM)).all(axis=2)
        return list(np.flatnonzero(under.any(axis=1)).tolist())


def set_scene(labels: Sequence[Label], page: Page, options: Options, markers: Array) -> Scene:
    """``markers`` are the further ones, as rows of x, y and radius."""
    frame = Frame(page.width, page.height)
    most = max((len(label.sizes) for label in labels), default=1)
    sizes = [[*label.sizes, *[label.sizes[-1]] * (most - len(label.sizes))] for label in labels]
    own = np.array([(*label.site, label.radius) for label in labels], dtype=float).reshape(-1, 3)
    own[:, :2] = own[:, :2].clip(0.0, frame)
    return Scene(
        labels,
        page,
        options,
        frame,
        np.array(sizes, dtype=float).reshape(len(labels), most, 2),
        np.vstack([own, markers]),
        np.array(page.obstacles, dtype=float).reshape(-1, 4),
    )
