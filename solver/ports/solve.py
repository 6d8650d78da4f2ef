"""The entry points for given ports."""

from __future__ import annotations

import math

import numpy as np

from ..arguments import checked_progress, number, shown
from ..errors import InputError
from ..work import Progress, Work
from .counting import Tally
from .model import Instance, Labeling, Leader
from .one_side import uncrossed_sides
from .patches import shorten, slide
from .problem import Drawing, Problem
from .shortest import Shortest, bound_of_cheapest, is_met

COUNT_WORK = 60_000.0
_LENGTH_WORK = 3_000.0
_LENGTH_WORK_PER_LEADER = 15.0
_PROOF_IN_REACH = 16
"""Up to this many leaders a proof is nearly always near, so the search goes on for longer."""
_LARGEST_ASSIGNMENT = 1_500_000


def label_all(instance: Instance, *, progress: Progress = None, shortcuts: bool = True) -> Labeling | None:
    """A labeling that serves every port, or None if it is proved that there is none.

    On one side or two opposite ones with fixed ports it is the shortest. ``progress`` is called with the
    share done, and cancels by returning true. With ``shortcuts`` off, only the paper's methods answer.
    """
    problem, work = _begin(instance, progress, shortcuts)
    tally = Tally(problem, shortcuts)
    if not tally.serve(len(instance.ports), work):
        return None
    drawing = slide(problem, tally.drawing, work) if problem.slides else tally.drawing
    bound = bound_of_cheapest(problem, drawing) if tally.shortest else _simple_bound(problem, drawing.size)
    work.reach(1.0)
    return _labeling(problem, drawing, tally.bound, bound)


def label_most(
    instance: Instance, *, budget: float = 1.0, progress: Progress = None, shortcuts: bool = True
) -> Labeling:
    """The most leaders and, among such labelings, the shortest, as far as the budget of work allows.

    ``budget`` multiplies the default; ``math.inf`` runs to proof. The bounds are true in any case.
    ``progress`` and ``shortcuts`` are as in :func:`label_all`.
    """
    if not number(budget) >= 0:
        raise InputError(f"The budget is {shown(budget)}; give a number of 0 or more, or math.inf.")
    budget = number(budget)
    problem, work = _begin(instance, progress, shortcuts)
    tally = most_leaders(problem, budget * COUNT_WORK, shortcuts, work.part(until=0.5))
    drawing, bound = tally.drawing, bound_of_cheapest(problem, tally.drawing)
    if drawing.size and not tally.shortest:
        drawing, bound = shortest_leaders(
            problem, drawing, work.part(budget * length_work(drawing.size), until=1.0)
        )
    work.reach(1.0)
    return _labeling(problem, drawing, tally.bound, bound)


def length_work(count: int) -> float:
    """The default allowance for shortening so many leaders."""
    return _LENGTH_WORK * (10 if count <= _PROOF_IN_REACH else 1) + _LENGTH_WORK_PER_LEADER * count


def most_leaders(problem: Problem, steps: float, shortcuts: bool, work: Work) -> Tally:
    """Sliding ports start from what ports in the middle give, so they never give fewer."""
    tally = Tally(problem, shortcuts)
    if problem.slides and steps < math.inf:
        tally.offer(most_leaders(problem.centred(), steps, shortcuts, work.part(until=0.5)).drawing)
    tally.serve_most(work.part(steps, until=1.0))
    return tally


def shortest_leaders(problem: Problem, drawing: Drawing, work: Work) -> tuple[Drawing, float]:
    """A drawing with as many leaders that is no longer, and a length that none is below."""
    bound = _simple_bound(problem, drawing.size)
    search = None
    if len(problem.xy) * len(problem.side) <= _LARGEST_ASSIGNMENT or work.unlimited:
        search = Shortest(problem, drawing.size)
        found, bound = search.run(work.part(min(work.budget, _LENGTH_WORK) / 10), drawing)
        drawing = found or drawing
    if not is_met(bound, problem.length(drawing)):
        tidy = uncrossed_sides(problem, drawing)
        drawing = drawing if len(problem.crossings(tidy)[0]) else tidy
        drawing = shorten(problem, drawing, work.part(work.budget * (0.3 if drawing.size < 50 else 1.0)))
        drawing = slide(problem, drawing, work) if problem.slides else drawing
        if search and work.left:
            found, better = search.run(work, drawing)
            drawing, bound = found or drawing, max(bound, better)
    # A sliding port stops a hair short of what it may not pass, and could always come nearer.
    return drawing, max(bound - 2 * problem.hair * drawing.size, 0.0) if problem.slides else bound


def _begin(instance: Instance, progress: Progress, shortcuts: bool) -> tuple[Problem, Work]:
    if not isinstance(instance, Instance):
        raise InputError(f"The instance is {shown(instance)}; give an Instance(width, height, sites, ports).")
    if number(shortcuts) not in (0, 1):
        raise InputError(f"shortcuts is {shown(shortcuts)}; give True or False.")
    return Problem.of(instance), Work(checked_progress(progress))


def _simple_bound(problem: Problem, count: int) -> float:
    """Each leader is at least as long as its site is far from the nearest side."""
    nearest = np.sort(problem.depth[problem.sides].min(axis=0, initial=np.inf))
    return problem.rounded_down(float(nearest[:count].sum()), count)


def _labeling(problem: Problem, drawing: Drawing, count_bound: int, length_bound: float) -> Labeling:
    sites, sides = problem.xy.tolist(), problem.side.tolist()
    leaders = tuple(
        Leader(site, port, problem.frame.po_leader(sides[port], tuple(sites[site]), position))
        for port, site, position in sorted(
            zip(drawing.port.tolist(), drawing.site.tolist(), drawing.position.tolist())
        )
    )
    return Labeling(leaders, problem.length(drawing), count_bound, length_bound)
