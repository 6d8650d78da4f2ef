"""Seeded random pages by the thousand, judged by the independent checkers. It is not part of CI.

Usage: long_run.py solver|qgis PAGES [FIRST_SEED]. Each failure is printed with its seed, and so are the
counts at the end, or on Ctrl+C.
"""

import random
import signal
import sys
import tempfile
import traceback
from collections import Counter
from dataclasses import replace
from pathlib import Path

from pages import placed, random_job, random_map_job, random_shaped_job, spread
from revised_pages import check_edits
from set_pages import placed_again, placed_together, random_sets, random_shaped_sets

from solver import Page

LARGE = {4001: 2000, 1009: 600, 211: 150}
"""Every so many seeds have a page of so many labels. Primes, so that each kind of page gets its turn."""
SMALL = [1, 2, 3, 3, 4, 4, 5, 6, 7, 8, 10, 12, 45]
"""The others have at most one of these numbers of labels. Small pages meet the most odd cases in a second."""
WITH_SETS = 29
"""Every so many seeds have several sets."""
SIZES = 5, 12, 45, *sorted(LARGE.values())


def large_count(seed):
    return next((count for every, count in LARGE.items() if seed % every == 0), None)


def enlarged(seed, count, page):
    """The same page with room for many labels, in an even spread or a huddle."""
    scale = (count * (90, 260, 700)[seed % 3] / (page.width * page.height)) ** 0.5

    def scaled(rings):
        return [[(x * scale, y * scale) for x, y in ring] for ring in rings]

    large = Page(
        page.width * scale,
        page.height * scale,
        page.sides,
        obstacles=[[value * scale for value in rect] for rect in page.obstacles],
        avoid=[replace(each, lines=scaled(each.lines)) for each in page.avoid],
        subject=scaled(page.subject),
        outline=scaled(page.outline),
    )
    return spread(seed, count, large, huddle=seed % 5 == 0), large


def solver_case(seed, count=None):
    """Place a page, and perhaps revise it twice. Gives the number of pages, and that of the labels."""
    rng = random.Random(f"long run {seed}")
    if seed % WITH_SETS == 0 and not count:
        return sets_case(seed)
    labels, page, options = rng.choice([random_job, random_map_job, random_shaped_job])(seed)
    labels, page = enlarged(seed, count, page) if count else (labels[: rng.choice(SMALL)], page)
    placement = placed(labels, page, options)
    if rng.random() < 0.6:
        return 1, len(labels)
    check_edits(rng, labels, page, options, placement)
    return 3, len(labels)


def sets_case(seed):
    """Place several sets on one page, and again."""
    sets = (random_sets, random_shaped_sets)[seed % 2](seed)
    first = placed_together(sets)
    placed_again(sets, first)
    return 2, sum(len(each.labels) for each in sets)


def qgis_case(seed, count):
    """Every fifth page is a layout's."""
    from random_layouts import check_layout
    from random_runs import check_case

    if seed % 5 or count:
        return check_case(seed, count)
    with tempfile.TemporaryDirectory() as folder:
        return check_layout(seed, Path(folder))


def main(through, pages, seed):
    if through == "qgis":
        from qgis_app import ROOT, start_plugin

        sys.path.append(str(ROOT / "tests" / "layout"))
        start_plugin()
    case, first, done, failed = {"solver": solver_case, "qgis": qgis_case}[through], seed, Counter(), []
    # QGIS would report a KeyboardInterrupt as a failure of the page.
    stops = []
    signal.signal(signal.SIGINT, lambda *_: stops.append(True))
    while sum(done.values()) < pages and not stops:
        try:
            count, labels = case(seed, large_count(seed))
            done[next(size for size in SIZES if labels <= size)] += count
        except Exception:
            failed.append(seed)
            print(f"Seed {seed}:", traceback.format_exc(limit=-2), flush=True)
        seed += 1
    sizes = ", ".join(f"{done[size]:,} of up to {size:,} labels" for size in SIZES)
    print(f"Seeds {first} to {seed - 1}: {sum(done.values()):,} pages passed ({sizes}). Failed: {failed}.")
    return bool(failed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]) if sys.argv[3:] else 1))
