"""Keeps slanted names apart from those of other parties.

The conflict test knows a slanted box only by its foot, which is enough among parallel boxes on one rail.
So a side that has slanted names is parted into a stretch for each party that may use it.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..geometry.frame import SIDES
from ..margins.attempt import Draft
from ..model import MAX_FRAME_MM, TOUCH_MM, Where
from ..prepare.scene import Scene


def parted_sides(scenes: Sequence[Scene], drafts: Sequence[Draft]) -> list[Scene] | None:
    """The scenes, each walled off from the others' stretches. None if no side needs that."""
    if not any(rail.lean for draft in drafts for rail in draft.rails):
        return None
    width, height = scenes[0].frame
    depths = {SIDES[0]: (height + TOUCH_MM, height + MAX_FRAME_MM), SIDES[2]: (-MAX_FRAME_MM, -TOUCH_MM)}
    found = list(scenes)
    for side, (low, high) in depths.items():
        users = [
            i for i, each in enumerate(scenes) if side in each.page.sides and each.options.where != Where.MAP
        ]
        if len(users) < 2:
            continue
        # The party that lies farther west gets the western stretch, and each a length to suit its count.
        users.sort(key=lambda index: scenes[index].sites[:, 0].mean())
        counts = np.cumsum([len(scenes[index].labels) for index in users])
        cuts = [-MAX_FRAME_MM, *(counts[:-1] / counts[-1] * width).tolist(), width + MAX_FRAME_MM]
        for index, start, end in zip(users, cuts, cuts[1:]):
            walls = [(x0, low, x1, high) for x0, x1 in ((cuts[0], start), (end, cuts[-1])) if x0 < x1]
            page = replace(found[index].page, obstacles=[*found[index].page.obstacles, *walls])
            found[index] = replace(found[index], page=page, obstacles=np.array(page.obstacles))
    return found if any(new is not old for new, old in zip(found, scenes)) else None
