"""The areas that names stand around: a subject, or a frame that is no rectangle."""

from __future__ import annotations

from itertools import compress

import numpy as np
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.spatial.distance import pdist
from shapely.geometry import LineString, MultiPoint, box
from shapely.geometry import Point as Dot
from shapely.ops import unary_union
from shapely.prepared import prep

from ..geometry.areas import Area, area_of, grown, parts
from ..geometry.frame import Array
from .spots import Spots

_AIR = 0.35
"""In lines of text, beyond the options' distance: an outline is less plain than a frame, and needs more."""
_SMOOTHING = 7.0
"""In lines of text, the radius of the tightest bay that a band follows: about the length of a name."""
_APART = 3.0
"""Clusters of points are apart if the gap between them is so many times the usual one between points."""
_STEP = 2.0
"""In lines of text. A ring grows in steps, so that one more label seldom changes it."""
_PER_WIDTH = 2.5
"""Names that the top and the bottom of a ring hold together, for each length of a name."""
_MOST_SITES = 2000
"""Clustering takes their number squared, and more of them do not change an outline."""
_MOST_STRAYS = 4
"""So many points of a cluster may lie among its earlier names. With more, the ring has to follow them."""


def around_frame(spots: Spots) -> Area:
    """What the margin of a shaped frame lies outside of."""
    scene = spots.scene
    gap = scene.options.distance + max(scene.page.reserved.values(), default=0.0)
    return grown(scene.shape, gap, _SMOOTHING * spots.line_height)


class Subject:
    """What rings of names lie outside of, in parts: the subject, and every site.

    A part with too little room around it is grown by some steps.
    """

    def __init__(self, spots: Spots, earlier: Array = ()) -> None:
        """An outline of points keeps clear of the ``earlier`` rectangles of names, where it can."""
        scene, line = spots.scene, spots.line_height
        width = float(np.median(scene.sizes[spots.first, 0, 0]))
        gap = scene.options.distance + _AIR * line + float(np.median(spots.reach))
        subject = area_of(scene.page.subject).intersection(scene.shape)
        if not subject.area:
            names = [box(*rect).buffer(0.8 * gap, 2) for rect in earlier]
            subject = _own_outline(spots, 2 * (width + gap), names)
        area = grown(subject, gap, _SMOOTHING * line)
        inside, dots = prep(area.buffer(-gap / 2)), [Dot(x, y) for x, y in spots.xy.tolist()]
        self._parts = parts(
            unary_union([area, *(dot.buffer(gap) for dot in dots if not inside.contains(dot))])
        )
        self._part, self._step = np.zeros(len(spots), dtype=int), _STEP * line
        for index, part in enumerate(self._parts):
            within = prep(part)
            near = np.flatnonzero(((spots.xy >= part.bounds[:2]) & (spots.xy <= part.bounds[2:])).all(axis=1))
            self._part[[spot for spot in near if within.contains(dots[spot])]] = index

        bounds = np.array([part.bounds for part in self._parts])
        wide, high = (bounds[:, 2:] - bounds[:, :2]).T
        room = np.minimum(scene.frame.height - high - 4 * line, scene.frame.width - wide - 2 * width)
        self._most = (room / 2 // self._step).clip(min=0)
        pitch, count = line + scene.options.spacing, np.bincount(self._part, spots.size, len(bounds))
        lacking = count - 2 - 2 * high / pitch - _PER_WIDTH * wide / width
        per_step = 2 * self._step * (2 / pitch + _PER_WIDTH / width)
        self.least_steps = np.ceil(lacking / per_step).clip(0, self._most)
        """By part, how far it must grow to hold its labels at all."""

    def area(self, steps: Array) -> Area:
        """With each part grown by its steps."""
        return unary_union(
            [part.buffer(n * self._step, 24) if n else part for part, n in zip(self._parts, steps)]
        )

    def more_steps(self, steps: Array, left_out: Array) -> Array:
        """Larger where some spots have found no place, as far as the frame has room."""
        lacking = np.bincount(self._part[left_out], minlength=len(steps))
        return np.minimum(steps + np.ceil(np.sqrt(lacking) / 2), np.maximum(self._most, steps))

    def steps_of(self, some: Array, rects: Array) -> Array:
        """Those at which the boxes of some spots stood. A few of a part's own may have stood nearer.

        A neighbour may be why they stood far out, so no part grows over the boxes of another.
        """
        steps, boxes = self.least_steps.copy(), [box(*rect) for rect in rects.tolist()]
        for index in np.unique(self._part[some]).tolist():
            part, is_own = self._parts[index], self._part[some] == index
            gaps = sorted(part.distance(each) for each in compress(boxes, is_own))
            gap = gaps[len(gaps) // 10]
            if gap >= self._step:
                gap = min([gap, *(part.distance(each) for each in compress(boxes, ~is_own))])
            steps[index] = min(gap // self._step, self._most[index])
        return steps


def _own_outline(spots: Spots, least_gap: float, names: list[Area]) -> Area:
    """The labeled areas and lines as they are, and the convex hull of each cluster of points."""
    labels = spots.scene.labels
    shapes = [area_of(label.outline) for label in labels if label.outline]
    shapes += [LineString(label.path).buffer(0.01, 1) for label in labels if label.path]
    sites = spots.scene.sites[[not (label.outline or label.path) for label in labels]]
    sites = sites[:: 1 + len(sites) // _MOST_SITES]
    cluster = _clusters(sites, least_gap)
    hulls = (_hull(sites[cluster == each], names) for each in np.unique(cluster))
    return unary_union([*shapes, *(hull.buffer(0.01, 1) for hull in hulls)])


def _hull(sites: Array, names: list[Area]) -> Area:
    """Without the few sites that would stretch it over names, as a new one just outside a ring does."""
    hull = MultiPoint(sites.tolist()).convex_hull
    for _ in range(_MOST_STRAYS):
        names = list(filter(prep(hull).intersects, names))
        if not (names and hull.area):
            break
        smaller = [sites[(sites != corner).any(axis=1)] for corner in hull.exterior.coords[1:]]
        hulls = [MultiPoint(each.tolist()).convex_hull for each in smaller]
        covered = [sum(map(prep(each).intersects, names)) for each in hulls]
        if min(covered) == len(names):
            break
        best = int(np.argmin(covered))
        sites, hull = smaller[best], hulls[best]
    return hull


def _clusters(sites: Array, least_gap: float) -> Array:
    if len(sites) < 2:
        return np.zeros(len(sites))
    links = linkage(pdist(sites), "single")
    usual = float(np.median(links[:, 2])) if len(sites) > 3 else 0.0
    return fcluster(links, max(least_gap, _APART * usual), "distance")
