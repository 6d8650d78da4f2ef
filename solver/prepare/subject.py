"""The areas that names stand around: a subject, or a frame that is no rectangle."""

from __future__ import annotations

import numpy as np
from scipy.cluster.hierarchy import fcluster, linkage
from shapely.geometry import LineString, MultiPoint
from shapely.geometry import Point as Dot
from shapely.ops import unary_union
from shapely.prepared import prep

from ..geometry.areas import Area, area_of, grown, parts
from ..geometry.frame import Array
from .spots import Spots

_AIR = 0.5
"""In lines of text, beyond the options' distance: an outline is less plain than a frame, and needs more."""
_SMOOTHING = 7.0
"""In lines of text, the radius of the tightest bay that a band follows: about the length of a name."""
_APART = 3.0
"""Clusters of points are apart if the gap between them is so many times the usual one between points."""
_SPARE = 1.1
"""A ring grows until its two flanks have so many lines for each label. Its top and bottom hold few."""
_MOST_SITES = 2000
"""Clustering takes their number squared, and more of them do not change an outline."""


def around_frame(spots: Spots) -> Area:
    """What the margin of a shaped frame lies outside of."""
    scene = spots.scene
    gap = scene.options.distance + max(scene.page.reserved.values(), default=0.0)
    return grown(scene.shape, gap, _SMOOTHING * spots.line_height)


def around_subject(spots: Spots) -> Area:
    """What a ring of names lies outside of: the subject, and every site."""
    scene, line = spots.scene, spots.line_height
    width = float(np.median(scene.sizes[spots.first, 0, 0]))
    gap = scene.options.distance + _AIR * line + float(np.median(spots.reach))
    subject = area_of(scene.page.subject).intersection(scene.shape)
    subject = subject if subject.area else _own_outline(spots, 2 * (width + gap))
    area = grown(subject, gap, _SMOOTHING * line)
    inside = prep(area.buffer(-gap / 2))
    strays = [Dot(x, y).buffer(gap) for x, y in spots.xy.tolist() if not inside.contains(Dot(x, y))]
    return unary_union([_roomy(part, spots, width) for part in parts(unary_union([area, *strays]))])


def _own_outline(spots: Spots, least_gap: float) -> Area:
    """The labeled areas and lines as they are, and the convex hull of each cluster of points."""
    labels = spots.scene.labels
    shapes = [area_of(label.outline) for label in labels if label.outline]
    shapes += [LineString(label.path).buffer(0.01, 1) for label in labels if label.path]
    sites = spots.scene.sites[[not (label.outline or label.path) for label in labels]]
    sites = sites[:: 1 + len(sites) // _MOST_SITES]
    cluster = _clusters(sites, least_gap)
    hulls = (MultiPoint(sites[cluster == each].tolist()).convex_hull for each in np.unique(cluster))
    return unary_union([*shapes, *(hull.buffer(0.01, 1) for hull in hulls)])


def _clusters(sites: Array, least_gap: float) -> Array:
    if len(sites) < 2:
        return np.zeros(len(sites))
    links = linkage(np.column_stack([sites, np.zeros(len(sites))])[:, : 2 + (len(sites) == 2)], "single")
    usual = float(np.median(links[:, 2])) if len(sites) > 3 else 0.0
    return fcluster(links, max(least_gap, _APART * usual), "distance")


def _roomy(part: Area, spots: Spots, width: float) -> Area:
    """A small part with many labels, grown as far as they need and the frame has room for."""
    within, scene = prep(part), spots.scene
    count = sum(size for size, site in zip(spots.size, spots.xy.tolist()) if within.contains(Dot(site)))
    x0, y0, x1, y1 = part.bounds
    wanted = _SPARE * (count - 2) * (spots.line_height + scene.options.spacing) / 2 - (y1 - y0)
    wanted -= (x1 - x0) * spots.line_height / width
    room = min(scene.frame.height - (y1 - y0) - 4 * spots.line_height, scene.frame.width - (x1 - x0) - 2 * width)
    growth = min(wanted, room) / 2
    return part.buffer(growth, 24) if growth > 0 else part
