"""The search's one move, a chain: a spot takes a candidate, and those that it pushes out do the same.

A chain stays if it shows more important labels, or more. With the same labels, its price decides, as in
annealing. The chance in it comes from a fixed seed, so every run is the same.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from .arrangement import HELD, NONE, Arrangement
from .conflicts import Hits

MOST_GIVEN_UP = 3
"""One label displaces at most so many lesser ones. Beyond that a page would empty for one name."""
_LEAST_GAIN = 0.5
"""The first step of a chain must save this much. One that merely shuffles costs as much time as any."""
_OWN_GRUDGE = 3
"""A candidate that had to push gets dearer by so many grudges itself, or its spot would try it for ever."""
_SHOWN = 1e5
"""For each label that a candidate shows: more than any price."""
_NOISES = 4096
"""A spot's noise is a run from a fixed row of chance numbers, at one of so many starts."""

Before = dict[int, tuple[int, "Hits | None"]]
"""The spots that a chain has touched, each with the candidate and the hits that it had."""


class Manner(NamedTuple):
    """How a chain chooses. All but the first are in the units of the price list."""

    pushes: int
    """How many spots it may push out."""
    push_price: float
    """What it reckons for each of them."""
    noise: float
    """How far chance may shift each candidate's price."""
    temperature: float
    """A chain that costs this much more stays about one time in three."""
    grudge: float = 0.0
    """Whenever a spot has to push, all that would stand in its way gets dearer by this, for good. So
    leaders learn to leave the lanes out of a cluster free, as wires do in negotiated routing."""
    least_push: float = 0.0
    """It takes no step that saves less than this for each spot that it pushes out."""


class Chains:
    """Makes moves on an arrangement."""

    def __init__(self, state: Arrangement) -> None:
        self._state, self._spots = state, state.spots
        self.chance = np.random.RandomState(0)
        self._noise = self.chance.random_sample(_NOISES + int(np.bincount(state.spot).max(initial=0)))
        self.grudge = np.zeros(state.parts, dtype=np.float32)
        self.rank: list[int] = self._spots.rank[self._spots.first].tolist()

    def run(self, first: int, manner: Manner) -> None:
        """Try one chain, and keep it if it is better."""
        state, before = self._state, Before()
        may_gain, left = state.shown[first] < state.most[first], state.chosen.item(first)
        allowed = -manner.temperature * math.log(1.0 - self.chance.random_sample()) - 1e-6
        homeless, pushes, change, lost = [first], manner.pushes, -self._paid(first), 0
        while homeless:
            spot = homeless.pop()
            limit = math.inf if may_gain else allowed - change - sum(map(state.cheapest.item, homeless))
            if spot == first and not may_gain:
                limit = min(limit, -change - _LEAST_GAIN)
            # A lesser spot has already given the first its due, and must not gamble that away.
            spare = 0 if may_gain and self.rank[spot] < self.rank[first] else pushes
            candidate = self._pick(spot, manner, spare, limit, left if spot == first else NONE)
            if candidate == NONE:
                if spot == first:
                    return
                # The chain goes on without it, unless it can no longer win.
                lost += self.rank[spot] >= self.rank[first]
                if may_gain and self.rank[spot] <= self.rank[first] and lost <= state.most[first]:
                    continue
                break
            others = state.in_the_way(hits := state.hits(candidate))
            if others and manner.grudge:
                self.grudge[hits.blocked] += manner.grudge
                self.grudge[state.way[candidate]] += _OWN_GRUDGE * manner.grudge
                self.grudge[state.end[candidate]] += _OWN_GRUDGE * manner.grudge
            if any(other in before for other in others):
                break
            if spot == first:
                before[first] = left, state.lift(first)
            for other in others:
                change -= self._paid(other)
                before[other] = state.chosen.item(other), state.lift(other)
            homeless += others
            pushes -= len(others)
            change += float(state.cost(candidate))
            state.place(candidate, hits, is_held=bool(homeless))
        self._conclude(before, change <= allowed)

    def _paid(self, spot: int) -> float:
        state = self._state
        return float(state.cost(state.chosen[spot])) if state.shown[spot] else 0.0

    def _pick(self, spot: int, manner: Manner, pushes: int, limit: float, left: int) -> int:
        """The most promising candidate that costs at most ``limit``, other than the one just ``left``."""
        state, own = self._state, self._state.of(spot)
        cost, blocking = state.offers(spot)
        barred = blocking >= (HELD if pushes > 0 else 1)
        if limit < math.inf:
            barred |= (cost + manner.least_push * blocking if manner.least_push else cost) > limit
        if state.most[spot] > 1:
            cost -= _SHOWN * state.count[own]
        if manner.grudge:
            cost += self.grudge.take(state.way[own]) + self.grudge.take(state.end[own])
        if manner.noise:
            start = int(self.chance.random_sample() * _NOISES)
            cost += manner.push_price * blocking + manner.noise * self._noise[start : start + len(cost)]
        cost[barred] = np.inf
        if left != NONE:
            cost[left - own.start] = np.inf
        best = int(cost.argmin())
        return own.start + best if cost[best] < np.inf else NONE

    def _conclude(self, before: Before, cheap: bool) -> None:
        """Keep what a chain did, or take it back."""
        state, spots = self._state, self._spots
        gained: list[int] = []
        lost: list[int] = []
        for spot, (candidate, _) in before.items():
            had, has = 0 if candidate == NONE else state.count[candidate], state.shown[spot]
            if had != has:
                ranks = spots.rank[spots.members[spot][min(had, has) : max(had, has)]].tolist()
                (gained if has > had else lost).extend(ranks)
        gained.sort(reverse=True)
        lost.sort(reverse=True)
        if (gained > lost and len(lost) < len(gained) + MOST_GIVEN_UP) or (gained == lost and cheap):
            for spot in before:
                state.release(spot)
            return
        for spot in before:
            state.lift(spot)
        for candidate, hits in before.values():
            if hits is not None:
                state.place(candidate, hits)
