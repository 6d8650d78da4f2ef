"""How the priorities of several sets compare."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ..model import Label


def on_one_scale(sets: Sequence[Sequence[Label]]) -> list[list[Label]]:
    """Priorities compare as they are. A set that has none takes an even share beside those that vary.

    At 0 it would come after every town with a population, and a full page would hold none of it. So it
    is spread over the others' priorities, the smallest boxes first: that order lasts from run to run.
    """
    varying = (labels for labels in sets if len({label.priority for label in labels}) > 1)
    scale = sorted((label.priority for labels in varying for label in labels), reverse=True)
    found = [list(labels) for labels in sets]
    for labels in found:
        if scale and not any(label.priority for label in labels):
            areas = [label.sizes[0][0] * label.sizes[0][1] for label in labels]
            for turn, index in enumerate(sorted(range(len(labels)), key=areas.__getitem__)):
                share = (turn + 0.5) / len(labels)
                labels[index] = replace(labels[index], priority=scale[int(share * len(scale))])
    return found
