"""The entry point for several sets of labels on one frame."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..arguments import checked_progress, items, shown
from ..errors import InputError
from ..model import Placement
from ..place import place_labels
from ..prepare.scene import Scene
from ..prepare.validate import accept
from ..work import Progress, Work
from .model import SetToPlace
from .page import SharedPage
from .parties import Party, gather
from .results import of_set

_WORTH_MOVING = 0.1
"""The page is laid out anew if that gives a set more labels, by over this share of those that it had."""


def place_sets(sets: Sequence[SetToPlace], *, progress: Progress = None) -> list[Placement]:
    """Place several sets against each other, so that what :func:`place_labels` promises holds across them.

    Priorities compare across sets. Labels of different sets on one spot may share a leader, which is then
    in the placement of one of them.
    """
    scenes, work = _accept(sets), Work(checked_progress(progress))
    if sum(bool(scene.labels) for scene in scenes) < 2:
        return [_alone(scene, progress if scene.labels else None) for scene in scenes]
    whole, parties = gather(scenes)
    page = SharedPage(whole, parties, work)
    placements = page.place(True, work.part(until=0.5 if _has_earlier(whole) else 1.0))
    found = _by_set(placements, parties, scenes)
    starved = [
        index for index, scene in enumerate(scenes) if _has_earlier(whole) and _waits(scene, found[index])
    ]
    if starved:
        fresh = _by_set(page.place(False, work.part(until=1.0)), parties, scenes)
        if any(len(fresh[i].boxes) - len(found[i].boxes) > _WORTH_MOVING * _had(scenes[i]) for i in starved):
            found = fresh
    work.reach(1.0)
    return found


def _accept(sets: Sequence[SetToPlace]) -> list[Scene]:
    given = None if (found := items(sets)) is None else list(found)
    if given is None or not all(isinstance(each, SetToPlace) for each in given):
        raise InputError(f"The sets are {shown(sets)}; give a list of SetToPlace.")
    scenes = [accept(each.labels, each.page, each.options, each.markers) for each in given]
    if len({scene.frame for scene in scenes}) > 1:
        raise InputError("The sets' pages have frames of different sizes; give them the same.", "frame")
    return scenes


def _alone(scene: Scene, progress: Progress) -> Placement:
    further = scene.markers[len(scene.labels) :].tolist()
    return place_labels(scene.labels, scene.page, scene.options, markers=further, progress=progress)


def _had(scene: Scene) -> int:
    """How many boxes the search should hold still."""
    return sum(
        bool(each.earlier and each.earlier.corners and not each.earlier.fixed) for each in scene.labels
    )


def _has_earlier(scene: Scene) -> bool:
    return any(label.earlier and not label.earlier.fixed for label in scene.labels)


def _waits(scene: Scene, placement: Placement) -> bool:
    """Whether many of a set's new labels found the room taken by those that were there before."""
    return sum(scene.labels[label].earlier is None for label in placement.dropped) > _WORTH_MOVING * _had(
        scene
    )


def _by_set(
    placements: Sequence[Placement], parties: Sequence[Party], scenes: Sequence[Scene]
) -> list[Placement]:
    found, first = [], 0
    for scene in scenes:
        own = np.arange(first, first := first + len(scene.labels))
        placed = (each for each, party in zip(placements, parties) if own[0] in party.labels)
        found.append(of_set(next(placed), own, scene) if len(own) else _alone(scene, None))
    return found
