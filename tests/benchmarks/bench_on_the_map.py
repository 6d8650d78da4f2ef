"""Names on the map: beside QGIS's cartographic placement, beside a proved optimum, and at scale."""

import resource
import time

import numpy as np
from osgeo import gdal
from page_check import Page
from pages import spread
from qgis.core import (
    QgsLabelingEngineSettings,
    QgsPalLayerSettings,
    QgsTextFormat,
    QgsVectorLayerSimpleLabeling,
)
from qgis.PyQt.QtGui import QFont
from rival_pages import DOT_MM, FONT, FONT_SIZE, MARGIN_MM, RealPage
from runs import UNIT, places, run, scatter
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import lil_matrix

import solver
from qgis_app import SHARED, start_plugin, world_map
from solver import on_map
from solver.search.arrangement import Arrangement
from solver.work import Work

MARGINS, MAP, BOTH = range(3)
CROWDED, ROOMY = 0.22, 0.04
"""Each set gets the narrowest frame on which QGIS leaves out no more than this share."""


def real_sets():
    provinces = world_map("states_provinces")
    for title, code, crs in [
        ("Turkey", "TR", "EPSG:5637"),
        ("Italy", "IT", "EPSG:6875"),
        ("Uganda", "UG", "EPSG:32636"),
        ("Slovenia", "SI", "EPSG:3794"),
    ]:
        yield title, provinces, f"iso_a2 = '{code}'", crs
    if SHARED.is_dir():
        yield "European airports", str(SHARED / "data" / "ne_airports_europe.geojson"), "TRUE", "EPSG:3035"


def left_out_by_qgis(page):
    text = QgsTextFormat()
    text.setFont(QFont(FONT))
    text.setSize(FONT_SIZE)
    settings = QgsPalLayerSettings()
    settings.fieldName, settings.dist = "name", 0.3
    settings.placement = QgsPalLayerSettings.Placement.OrderedPositionsAroundPoint
    settings.offsetType = QgsPalLayerSettings.OffsetType.FromSymbolBounds
    settings.obstacleSettings().setFactor(2.0)
    settings.setFormat(text)
    layer = page.layer()
    layer.setLabeling(QgsVectorLayerSimpleLabeling(settings))
    layer.setLabelsEnabled(True)
    engine = QgsLabelingEngineSettings()
    engine.setFlag(QgsLabelingEngineSettings.Flag.UsePartialCandidates, False)
    results = page.render([layer], 150, engine).takeLabelingResults()
    return len(page.names) - len(results.labelsWithinRect(page.frame))


def ours(page, placement):
    """Names left out, millimetres of leader, and seconds."""
    frame = {"EXTENT": page.frame, "MAP_CRS": page.crs, "FRAME_WIDTH": page.size[0] - 2 * MARGIN_MM}
    started = time.perf_counter()
    result = run(page.layer(), **frame, PLACEMENT=placement)
    seconds, drawn = time.perf_counter() - started, Page(result).check()
    return result.results["UNLABELED_COUNT"], sum(line.length() for line in drawn.leaders.values()), seconds


def beside_qgis():
    print(f"\n{FONT} at {FONT_SIZE} pt, markers of {DOT_MM} mm, which QGIS may not cover.\n")
    print("| Set | Points | Longer side (mm) | QGIS leaves out | On the map | With the margins ", end="")
    print("| Ink, over the margins' | Seconds |\n|---" + "|--:" * 7 + "|")
    for share in (CROWDED, ROOMY):
        totals = np.zeros(3, dtype=int)
        for source in real_sets():
            for size in np.geomspace(80, 900, 36).round():
                page = RealPage(*source, size)
                if (theirs := left_out_by_qgis(page)) <= share * len(page.names):
                    break
            margins, inside, both = (ours(page, placement) for placement in (MARGINS, MAP, BOTH))
            totals += theirs, inside[0], both[0]
            row = len(page.names), f"{size:.0f}", theirs, inside[0], both[0], f"{both[1] / margins[1]:.3f}"
            print(
                "| " + " | ".join(map(str, [page.title, *row, f"{inside[2]:.1f}, {both[2]:.1f}"])) + " |",
                flush=True,
            )
        print(
            "| **All {}** | | | {} | {} | {} | | |".format(
                "crowded" if share == CROWDED else "roomy", *totals
            )
        )


def most_by_highs(spots, table):
    """The most labels that the candidates allow, if HiGHS proves it."""
    state = Arrangement(spots, table, Work())
    count = len(state.spot)
    rows = [np.arange(count)[state.of(spot)] for spot in range(len(spots))]
    for candidate in range(count):
        blocked = np.zeros(state.parts, dtype=bool)
        blocked[state.hits(candidate).blocked] = True
        rivals = np.flatnonzero(blocked[state.way] | blocked[state.end] | blocked[state.spot])
        # A spot takes one candidate, so each rival spot's make one clique with this.
        rivals = rivals[state.spot[rivals] > state.spot[candidate]]
        rows += [[candidate, *rivals[state.spot[rivals] == spot]] for spot in np.unique(state.spot[rivals])]
    matrix = lil_matrix((len(rows), count))
    for index, row in enumerate(rows):
        matrix[index, row] = 1
    rule = LinearConstraint(matrix.tocsr(), ub=1)
    result = milp(
        -state.count, constraints=rule, integrality=1, bounds=Bounds(0, 1), options={"time_limit": 60}
    )
    return round(-result.fun) if result.status == 0 else None


def beside_highs():
    """Each page is solved again on the candidates of its last round."""
    tables, search = [], on_map.Search

    def watched(spots, table, *rest):
        tables.append((spots, table))
        return search(spots, table, *rest)

    on_map.Search = watched
    print("\n| Small pages | Points | Proved | Labels | HiGHS's |\n|---" + "|--:" * 4 + "|")
    for title, count, size, longest in (
        ("No leaders", 40, (80, 55), 0),
        ("Leaders to 7 mm", 22, (55, 40), 7),
    ):
        page, pairs = solver.Page(*size), []
        options = solver.Options(where=solver.Where.MAP, marker_radius=DOT_MM / 2, max_leader=longest)
        for seed in range(10):
            found = len(solver.place_labels(spread(seed, count, page), page, options).boxes)
            pairs.append((found, most_by_highs(*tables[-1])))
        proved = [pair for pair in pairs if pair[1] is not None]
        found, most = map(sum, zip(*proved))
        print(f"| {title} | {count} | {len(proved)} of 10 | {found} | {most} |")
    on_map.Search = search


def at_scale():
    print(
        "| Random points on the map | Frame (mm) | Labeled | Seconds | Peak memory (MB) |\n|--:"
        + "|--:" * 4
        + "|"
    )
    for count in (200, 2000):
        size = np.round(np.array([280, 190]) * np.sqrt(count / 200))
        layer, extent = (
            places(scatter(count, size=size)),
            f"0,{size[0] * UNIT},0,{size[1] * UNIT} [EPSG:3857]",
        )
        started = time.perf_counter()
        result = run(layer, EXTENT=extent, FRAME_WIDTH=float(size[0]), PLACEMENT=MAP)
        seconds, peak = (
            time.perf_counter() - started,
            resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024,
        )
        labeled = result.results["LABELED_COUNT"]
        print(
            f"| {count:,} | {size[0]:.0f} × {size[1]:.0f} | {labeled:,} | {seconds:.1f} | {peak:.0f} |",
            flush=True,
        )


if __name__ == "__main__":
    start_plugin()
    # The world map's own metadata has dates that GDAL warns of.
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    at_scale()
    beside_qgis()
    beside_highs()
