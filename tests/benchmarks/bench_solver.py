"""The solver with given ports: beside HiGHS, on large tight instances, and as the instance grows.

Times are the process's CPU time.
"""

import math
import time
import tracemalloc

import numpy as np
from instances import planted, read_cases
from judge import optimum

from checker import check_labeling
from qgis_app import SHARED
from solver import SIDES, label_all, label_most


def timed(function, *arguments, **options):
    started = time.process_time()
    return function(*arguments, **options), time.process_time() - started


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def beside_highs():
    cases = read_cases(SHARED / "cases" / "medium.jsonl")
    ours = theirs = excess = same = proved = 0
    for instance, _ in cases:
        (count, length), judge_seconds = timed(optimum, instance)
        found, seconds = timed(label_most, instance)
        check_labeling(instance, found)
        ours, theirs = ours + seconds, theirs + judge_seconds
        same, proved = same + (len(found.leaders) == count), proved + found.proved
        excess = max(excess, found.length / length - 1)
    print(f"medium.jsonl, {len(cases)} cases: label_most {ours:.2f} s, HiGHS {theirs:.1f} s.")
    print(f"That is {theirs / ours:.0f} times as fast.")
    print(f"The same count in {same}, proved optimal in {proved}, and at most {excess:.2%} longer.\n")


def planted_cases():
    print(
        "planted.jsonl:\n\n| Sites | Sides | label_all (s) | label_most (s) | Its length over the planted |"
    )
    print("|--:" * 5 + "|")
    for instance, case in read_cases(SHARED / "cases" / "planted.jsonl"):
        (full, seconds), (best, best_seconds) = timed(label_all, instance), timed(label_most, instance)
        assert len(check_labeling(instance, full).leaders) == len(instance.ports)
        served = len(check_labeling(instance, best).leaders)
        ratio = (
            f"{best.length / case['length_at_most']:.3f}" if served == len(full.leaders) else f"{served} only"
        )
        sides = len({side for side, _ in instance.ports})
        row(len(instance.sites), sides, f"{seconds:.2f}", f"{best_seconds:.2f}", ratio)


def other_seeds():
    print("\nlabel_all on planted instances of our own:\n")
    print("| Sites | Sides | Instances | Median (s) | Slowest (s) |\n" + "|--:" * 5 + "|")
    for count, sides, seeds in ((300, 3, 6), (300, 4, 6), (1000, 3, 6), (1000, 4, 20)):
        seconds = [timed(label_all, planted(seed, SIDES[:sides], count))[1] for seed in range(seeds)]
        row(count, sides, seeds, f"{np.median(seconds):.2f}", f"{max(seconds):.2f}")


def growth():
    print("\nTwo adjacent sides, shortcuts off:\n\n| Sites | Seconds | Peak memory (MB) |\n|--:|--:|--:|")
    figures = []
    for count in (500, 1000, 2000, 5000):
        instance = planted(0, SIDES[:2], count)
        seconds = timed(label_all, instance, shortcuts=False)[1]
        tracemalloc.start()
        label_all(instance, shortcuts=False)
        figures.append((count, seconds, tracemalloc.get_traced_memory()[1] / 1e6))
        tracemalloc.stop()
        row(count, f"{seconds:.2f}", f"{figures[-1][2]:.1f}")
    sizes, *measures = ([math.log(value) for value in column] for column in zip(*figures))
    print(
        "\nTime grows as n^{:.1f}, and memory as n^{:.1f}.".format(
            *(np.polyfit(sizes, m, 1)[0] for m in measures)
        )
    )


if __name__ == "__main__":
    if SHARED.is_dir():
        beside_highs()
        planted_cases()
    else:
        print("There is no shared/ folder beside the checkout, so its cases are left out.")
    other_seeds()
    growth()
