"""Finds the feature that an earlier label belongs to. In doubt, it finds none."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from operator import attrgetter

from qgis.core import QgsFeature, QgsFeatureRequest

from ..reading.expressions import Expressions
from ..reading.source import Source
from ..support.progress import Progress
from .previous import OldLabel
from .record import SHARED_SPOT, SHARED_TEXT, Identity, digest, text_digest


def identify(feature: QgsFeature, text: str, expressions: Expressions) -> Identity:
    """A feature, with the text that the source gives it."""
    rule = digest(expressions.key_rule, length=6) if expressions.key_rule else ""
    return Identity(feature.id(), text_digest(text), _spot(feature), rule, _key(feature, expressions))


def possible_owners(
    labels: Iterable[OldLabel], source: Source, expressions: Expressions, progress: Progress
) -> list[QgsFeature]:
    """The features of the whole source that the edits among these labels may belong to."""
    edited = [label.record.identity for label in labels if label.is_edited]
    if not edited:
        return []
    ids, spots = {each.id for each in edited}, {each.spot for each in edited}
    keys = {each.key for each in edited if each.key}
    return [
        feature
        for feature in progress.watch(source.features(QgsFeatureRequest()))
        if feature.id() in ids or _spot(feature) in spots or (keys and _key(feature, expressions) in keys)
    ]


def match(
    labels: Sequence[OldLabel], features: Sequence[Identity], was_in_view: Callable[[OldLabel, int], bool]
) -> dict[int, OldLabel]:
    """By feature id. The key decides; without one, two of id, position and text must agree.

    ``was_in_view`` says whether a feature lies in a label's old frame. One that does not may be a namesake
    that was there all along, and has come by the id of a deleted row.
    """
    by_key = attrgetter("key_rule", "key")
    rules: list[tuple[Callable[[Identity], Hashable], Callable[[OldLabel, int], bool]]] = [
        (by_key, lambda *_: True),
        (lambda who: (who.id, who.spot, who.text), lambda *_: True),
        (
            lambda who: (who.spot, who.text),
            lambda label, _: not {SHARED_SPOT, SHARED_TEXT} <= label.record.marks,
        ),
        (lambda who: (who.id, who.spot), lambda label, _: SHARED_SPOT not in label.record.marks),
        (
            lambda who: (who.id, who.text),
            lambda label, number: SHARED_TEXT not in label.record.marks and was_in_view(label, number),
        ),
    ]
    found: dict[int, OldLabel] = {}
    # Of a box and its copy, the edited one counts.
    waiting = sorted(labels, key=lambda label: not label.is_edited)
    for trait, is_safe in rules:
        having = defaultdict(list)
        for feature in features:
            having[trait(feature)].append(feature)
        for label in waiting:
            old = label.record.identity
            if trait is by_key and not old.key:
                # All that have no key would be compared with each other.
                continue
            alike = [each for each in having.get(trait(old), ()) if not _keys_differ(old, each)]
            if len(alike) == 1 and alike[0].id not in found and is_safe(label, alike[0].id):
                found[alike[0].id] = label
        matched = set(found.values())
        waiting = [label for label in waiting if label not in matched]
    return found


def _keys_differ(old: Identity, new: Identity) -> bool:
    return bool(old.key) and old.key_rule == new.key_rule and old.key != new.key


def _key(feature: QgsFeature, expressions: Expressions) -> str:
    key = expressions.key(feature)
    return digest(key, length=16) if key else ""


def _spot(feature: QgsFeature) -> str:
    """Where the source has it, to as many digits as outlast a change of format."""
    centre = feature.geometry().boundingBox().center()
    return digest(f"{centre.x():.9g} {centre.y():.9g}")
