"""Each labeler, set up to do its best on a page: the same points, font, paper and order of importance."""

import atexit
import shutil
import statistics
import tempfile
import time

import matplotlib.pyplot as plt
import textalloc
from adjustText import adjust_text
from qgis.core import (
    QgsPalLayerSettings,
    QgsProcessingFeedback,
    QgsProperty,
    QgsSimpleLineCallout,
    QgsTextFormat,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
)
from qgis.PyQt.QtGui import QFont
from rival_pages import DOT_MM, FONT, FONT_SIZE, MARGIN_MM, Drawing

LINE = {"color": "#404040", "linewidth": 0.43}
ADJUST_SECONDS = 5
"""adjustText stops sooner if nothing overlaps. Its own default is one second."""


def timed(work, repeats=3):
    """What the work gives, and the median of its times after one run to warm up."""
    times = []
    for _ in range(repeats + 1):
        started = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - started)
    return result, statistics.median(times[1:])


def this_plugin(page, placement=2):
    import processing

    folder, points = tempfile.mkdtemp(), page.layer()
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    parameters = {
        "INPUT": points,
        "LABEL": "name",
        "PRIORITY": "priority",
        "EXTENT": page.frame,
        "MAP_CRS": page.crs,
        "FRAME_WIDTH": page.size[0] - 2 * MARGIN_MM,
        "MAX_DEPTH": MARGIN_MM - 1,
        "PLACEMENT": placement,
        "FONT": FONT,
        "FONT_SIZE": FONT_SIZE,
    }

    def run():
        place = tempfile.mkdtemp(dir=folder)
        files = {name: f"{place}/{name}.gpkg" for name in ("LEADERS", "BOXES")}
        return processing.run(
            "boundarylabeling:labelextent", {**parameters, **files}, feedback=QgsProcessingFeedback()
        )

    results, seconds = timed(run)
    layers = [QgsVectorLayer(results[name]) for name in ("BOXES", "LEADERS")]
    boxes, leaders = (
        [page.on_paper(each.geometry().vertices()) for each in layer.getFeatures()] for layer in layers
    )

    def save_picture(path, dpi):
        page.render([*layers, points], dpi).renderedImage().save(str(path))

    return Drawing(boxes, leaders, seconds, save_picture)


def qgis_callouts(page):
    text = QgsTextFormat()
    text.setFont(QFont(FONT))
    text.setSize(FONT_SIZE)
    callout = QgsSimpleLineCallout()
    callout.setEnabled(True)
    callout.lineSymbol().setWidth(0.15)
    settings = QgsPalLayerSettings()
    settings.fieldName, settings.dist = "name", 1.5
    settings.placement = QgsPalLayerSettings.Placement.AroundPoint
    settings.setFormat(text)
    settings.setCallout(callout)
    settings.dataDefinedProperties().setProperty(
        QgsPalLayerSettings.Property.Priority, QgsProperty.fromField("priority")
    )
    if hasattr(settings, "pointSettings"):
        # From QGIS 3.38, a label may move away from its point.
        settings.pointSettings().setMaximumDistance(25)
    layer = page.layer()
    layer.setLabeling(QgsVectorLayerSimpleLabeling(settings))
    layer.setLabelsEnabled(True)

    job, seconds = timed(lambda: page.render([layer], 300))
    results = job.takeLabelingResults()
    boxes = [page.on_paper(each.labelGeometry.vertices()) for each in results.labelsWithinRect(page.paper)]
    # A callout is listed for each of its ends.
    callouts = {each.featureId: each for each in results.calloutsWithinRectangle(page.paper)}
    leaders = [page.on_paper([each.destination(), each.origin()]) for each in callouts.values()]
    return Drawing(
        boxes, leaders, seconds, lambda path, dpi: page.render([layer], dpi).renderedImage().save(str(path))
    )


def adjust(page):
    axes = new_axes(page)
    texts = [
        axes.text(*point, name, ha="center", va="center") for point, name in zip(page.points, page.names)
    ]
    started = time.perf_counter()
    _, arrows = adjust_text(
        texts,
        *page.points.T,
        ax=axes,
        time_lim=ADJUST_SECONDS,
        arrowprops={"arrowstyle": "-", "shrinkB": 0, **LINE},
    )
    seconds = time.perf_counter() - started
    axes.figure.canvas.draw()
    leaders = [arrow.get_path().vertices[[-1, 0]].tolist() for arrow in arrows]
    return drawing_of(axes, texts, leaders, seconds)


def allocate(page):
    axes = new_axes(page)
    x, y = page.points.T
    millimetre = 1 / max(page.size)
    started = time.perf_counter()
    _, _, texts, lines = textalloc.allocate(
        axes,
        x,
        y,
        page.names,
        x_scatter=x,
        y_scatter=y,
        textsize=FONT_SIZE,
        margin=0.3 * millimetre,
        min_distance=1.2 * millimetre,
        max_distance=60 * millimetre,
        nbr_candidates=1000,
        draw_all=False,
        avoid_label_lines_overlap=True,
        avoid_crossing_label_lines=True,
        linecolor=LINE["color"],
        linewidth=LINE["linewidth"],
    )
    seconds = time.perf_counter() - started
    leaders = [line.get_xydata().tolist() for line in lines if line is not None]
    return drawing_of(axes, [text for text in texts if text is not None], leaders, seconds)


def new_axes(page):
    """Axes that fill the paper, in millimetres, with the dots drawn."""
    plt.switch_backend("agg")
    plt.rcParams.update({"font.family": FONT, "font.size": FONT_SIZE})
    axes = plt.figure(figsize=[length / 25.4 for length in page.size], dpi=100).add_axes((0, 0, 1, 1))
    axes.set(xlim=(0, page.size[0]), ylim=(0, page.size[1]))
    axes.set_axis_off()
    axes.scatter(*page.points.T, s=(DOT_MM * 72 / 25.4) ** 2, color="#b5382a", linewidths=0)
    return axes


def drawing_of(axes, texts, leaders, seconds):
    axes.figure.canvas.draw()
    rects = [text.get_window_extent().transformed(axes.transData.inverted()) for text in texts]
    boxes = [rect.corners()[[0, 1, 3, 2]].tolist() for rect in rects]

    def save_picture(path, dpi):
        axes.figure.savefig(path, dpi=dpi, transparent=True)
        plt.close(axes.figure)

    return Drawing(boxes, leaders, seconds, save_picture)


LABELERS = {
    "Boundary Labeling": this_plugin,
    "Boundary Labeling, margins": lambda page: this_plugin(page, placement=0),
    "QGIS callouts": qgis_callouts,
    "adjustText": adjust,
    "textalloc": allocate,
}
