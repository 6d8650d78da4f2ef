"""Result tables on A3, and text of extreme sizes. With names as arguments, only those jobs run."""

import statistics
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from bench_plugin import timed
from qgis.core import QgsProcessingException, QgsProject
from runs import places, scatter

from qgis_app import ROOT, start_plugin

sys.path.insert(0, str(ROOT / "scripts"))
from invented import label
from site_plan import BOREHOLES, site_plan

MORE_BOREHOLES = [(40, 22), (60, 62), (76, 90), (122, 62), (132, 124), (160, 84), (200, 118), (146, 30)]
PLACEMENTS = ("in the margins", "on the map", "on the map, then margins", "around the subject")


def tables(folder):
    """The gallery's site plan, with more boreholes."""
    jobs = [(where, {"PLACEMENT": placement}) for placement, where in enumerate(PLACEMENTS)]
    jobs.insert(1, (f"{PLACEMENTS[0]}, on straight leaders", {"LEADER_STYLE": 1}))
    for number, (where, choices) in enumerate(jobs):
        seconds = []
        for turn in range(3):
            item, job = site_plan([*BOREHOLES, *MORE_BOREHOLES])
            files = {name: str(folder / f"{name}{number}{turn}.gpkg") for name in ("LEADERS", "BOXES")}
            started = time.perf_counter()
            count = label(item, **job, **files, **choices)["LABELED_COUNT"]
            seconds.append(time.perf_counter() - started)
            QgsProject.instance().clear()
        yield (
            f"30 tables of six rows on A3, {where}",
            f"{statistics.median(seconds):.2f} s, {count} labels",
            "3 s",
        )


def extreme(folder, title, layer, **parameters):
    started = time.perf_counter()
    try:
        outcome = f"{timed(folder, layer, **parameters)[1]:,} labels"
    except QgsProcessingException as error:
        outcome = f"refused: {error}"
    return title, f"{time.perf_counter() - started:.1f} s, {outcome}", "5 s, or a clear refusal"


def long_text(folder):
    codes = np.random.default_rng(1).integers(0x4E00, 0x9FA5, (60, 2000)).tolist()
    layer = places(scatter(60), ["".join(map(chr, each)) for each in codes])
    for placement in (0, 2):
        title = f"60 CJK labels of 2,000 characters, {PLACEMENTS[placement]}"
        yield extreme(folder, title, layer, PLACEMENT=placement)


def tiny_text(folder):
    for placement in (0, 2):
        title = f"3,000 labels at 0.5 pt, {PLACEMENTS[placement]}"
        yield extreme(folder, title, places(scatter(3000)), FONT_SIZE=0.5, PLACEMENT=placement)


JOBS = {"tables": tables, "long": long_text, "tiny": tiny_text}

if __name__ == "__main__":
    start_plugin()
    print("From processing.run to two written GeoPackages. Tables give the median of three runs.\n")
    print("| Job | Measured | Target |\n|---|---|---|", flush=True)
    for name in sys.argv[1:] or JOBS:
        with tempfile.TemporaryDirectory() as temporary:
            for row in JOBS[name](Path(temporary)):
                print("| " + " | ".join(row) + " |", flush=True)
