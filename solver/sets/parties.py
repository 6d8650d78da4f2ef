"""All sets as one scene, and its parties: sets that follow the same rules are placed as one."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import cKDTree

from ..geometry.frame import Array
from ..model import SPOT_MM, Options, Page, Where
from ..prepare.scene import Scene, set_scene
from .ranking import on_one_scale

_GAPS = ("clearance", "spacing", "line_width")
"""Each is a least distance between any two labels, so the widest that a set asks for holds for all."""


@dataclass(frozen=True, eq=False)
class Party:
    """Some of the labels, in a scene where the others are only markers."""

    labels: Array
    """Their indices in the whole scene, in rising order."""
    scene: Scene


def gather(sets: Sequence[Scene]) -> tuple[Scene, list[Party]]:
    """The whole scene has the sets' labels one after another, and the rules that bind them all."""
    gaps = {name: max(getattr(each.options, name) for each in sets) for name in _GAPS}
    labels = [label for each in on_one_scale([each.labels for each in sets]) for label in each]
    options = [replace(each.options, marker_radius=0.0, **gaps) for each in sets]
    whole = set_scene(labels, _common([each.page for each in sets]), options[0], _further(sets))

    # Names on the map keep off the areas and lines of their own party, but a town's may lie on a province.
    rules = [
        (each.page, own, own.where != Where.MARGINS and any(one.outline or one.path for one in each.labels))
        for each, own in zip(sets, options)
    ]
    party_of = np.repeat([rules.index(each) for each in rules], [len(each.labels) for each in sets])
    return whole, [
        _party(whole, np.flatnonzero(party_of == first), *rules[first][:2])
        for first in np.unique(party_of).tolist()
    ]


def _common(pages: Sequence[Page]) -> Page:
    """What concerns leaders. Each party's candidates keep off its own things to avoid."""
    first, *others = pages
    obstacles = set(first.obstacles).intersection(*(page.obstacles for page in others))
    texts = [[each for each in page.avoid if each.text] for page in pages]
    return replace(
        first,
        obstacles=sorted(obstacles),
        avoid=[each for each in texts[0] if all(each in other for other in texts)],
    )


def _further(sets: Sequence[Scene]) -> Array:
    """The further markers of all sets, once each. A set knows best what is drawn at its own sites."""
    found: list[Array] = []
    for scene in sets:
        markers = scene.markers[len(scene.labels) :]
        known = [_dots(other) for other in sets if other is not scene] + [each[:, :2] for each in found]
        is_known = _has_near(markers[:, :2], np.vstack(known))
        found.append(markers[~is_known | _has_near(markers[:, :2], _dots(scene))])
    return np.vstack(found)


def _dots(scene: Scene) -> Array:
    """The sites of the labels that are points."""
    return scene.sites[[not (label.outline or label.path) for label in scene.labels]].reshape(-1, 2)


def _has_near(points: Array, others: Array) -> Array:
    if not (len(points) and len(others)):
        return np.zeros(len(points), dtype=bool)
    return cKDTree(others).query(points)[0] <= SPOT_MM


def _party(whole: Scene, own: Array, page: Page, options: Options) -> Party:
    """Another party's marker on one of its points is taken as that point's, or no name could stand there."""
    labels = [whole.labels[index] for index in own]
    foreign = np.setdiff1d(np.arange(len(whole.labels)), own)
    is_apart = np.ones(len(whole.markers), dtype=bool)
    is_apart[own] = False
    nearby = cKDTree(whole.sites[own]).query_ball_point(whole.sites[foreign], SPOT_MM) if len(foreign) else ()
    for other, near in zip(foreign, nearby):
        if near and not any(labels[index].outline or labels[index].path for index in near):
            is_apart[other] = False
            for index in near:
                reach = np.hypot(*(whole.sites[other] - whole.sites[own[index]])) + whole.markers[other, 2]
                labels[index] = replace(labels[index], radius=max(labels[index].radius or 0.0, float(reach)))
    return Party(own, set_scene(labels, page, options, whole.markers[is_apart]))
