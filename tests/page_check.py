"""Judges a run from its output layers alone, with QGIS's geometry and none of the solver's."""

import math
from itertools import combinations

from qgis.core import QgsGeometry, QgsPointXY, QgsRectangle, QgsSpatialIndex
from qgis.PyQt.QtGui import QTransform

TOUCH_MM = 1e-4
SPOT_MM = 0.5
INK_GAP_MM = 0.3
LINE_WIDTH_MM = 0.15
PLACES = ("margin", "beside", "inside", "callout", "ring")


class Ink:
    """Leaders and boxes in paper millimetres, and the kind of each box's place, by source id."""

    def __init__(self, boxes, leaders, places):
        self.boxes, self.leaders, self.places = boxes, leaders, places

    def path(self, source_id):
        return [(vertex.x(), vertex.y()) for vertex in self.leaders[source_id].vertices()]

    def crossings(self):
        """The pairs of leaders that meet."""
        return [pair for pair, a, b in near_pairs(self.leaders) if a.distance(b) < 1e-9]

    def overlaps(self):
        """The pairs of boxes that overlap."""
        return [pair for pair, a, b in near_pairs(self.boxes) if a.intersection(b).area() > TOUCH_MM]

    def merging(self, line_width=LINE_WIDTH_MM):
        """The pairs of leaders that print as one."""
        gap = max(INK_GAP_MM, 2 * line_width)
        return [pair for pair, a, b in near_pairs(self.leaders, gap) if a.distance(b) < gap - TOUCH_MM]

    def check(self, line_width=LINE_WIDTH_MM):
        """Assert what every page promises of its boxes and leaders."""
        assert not self.merging(line_width)
        assert not self.overlaps()
        for source_id in self.boxes:
            self._check_place(source_id)
        insides = {source_id: box.buffer(-0.01, 1) for source_id, box in self.boxes.items()}
        index = spatial_index(insides)
        for source_id, leader in self.leaders.items():
            end = QgsGeometry(list(leader.vertices())[-1])
            assert end.distance(self.boxes[source_id]) < TOUCH_MM, f"leader {source_id} misses its box"
            for other in index.intersects(leader.boundingBox()):
                assert not leader.intersects(insides[other]), f"leader {source_id} runs through box {other}"
        return self

    def _check_place(self, source_id):
        place, box = self.places[source_id], self.boxes[source_id]
        assert place in PLACES
        if place != "margin":
            assert box.boundingBox().area() - box.area() < TOUCH_MM, f"box {source_id} is not level"
            assert place in ("callout", "ring") or source_id not in self.leaders, (
                f"box {source_id} needs no leader"
            )

    def check_markers(self, sites, radii, line_width=LINE_WIDTH_MM):
        """Assert what every page promises of the markers. ``radii`` has those that print, by source id."""
        points = {source_id: QgsGeometry.fromPointXY(QgsPointXY(*sites[source_id])) for source_id in radii}
        index, widest = spatial_index(points), max(radii.values(), default=0)
        spot = spot_size(line_width)

        def gaps(shape, reach):
            near = index.intersects(shape.boundingBox().buffered(reach + widest))
            return {other: shape.distance(points[other]) - radii[other] for other in near}

        for source_id, box in self.boxes.items():
            is_beside = self.places[source_id] == "beside" and source_id in radii
            own = box.distance(points[source_id]) - radii[source_id] if is_beside else 0
            is_stacked = is_beside and any(
                other != source_id and math.dist(sites[source_id], sites[other]) <= 2 * spot
                for other in self.boxes
            )
            for other, gap in gaps(box, own).items():
                assert gap > -TOUCH_MM, f"box {source_id} covers marker {other}"
                if is_beside and not is_stacked and math.dist(sites[source_id], sites[other]) > spot:
                    assert gap > own - TOUCH_MM, (
                        f"box {source_id} is nearer to marker {other} than to its own"
                    )

        for source_id, leader in self.leaders.items():
            path = self.path(source_id)
            for other in gaps(leader, line_width).keys() & self.boxes.keys():
                apart = math.dist(path[0], sites[other])
                if other == source_id or (other not in self.leaders and apart <= spot + TOUCH_MM):
                    continue
                on_its_way_out = apart < radii.get(source_id, 0) + radii[other]
                rest = [QgsPointXY(*vertex) for vertex in path[on_its_way_out:]]
                if len(rest) > 1:
                    gap = QgsGeometry.fromPolylineXY(rest).distance(points[other]) - radii[other]
                    assert gap > line_width / 2 - TOUCH_MM, f"leader {source_id} runs through marker {other}"
        return self


class Page(Ink):
    """The ink of a run on an extent."""

    def __init__(self, run):
        (frame,) = run["FRAME"]
        self.width, self.height = frame["width_mm"], frame["height_mm"]
        self._bounds = frame.geometry().boundingBox()
        self.frame = QgsGeometry.fromRect(QgsRectangle(0, 0, self.width, self.height))
        boxes, leaders = run["BOXES"], run["LEADERS"]
        self.boxes = {box["source_id"]: self.on_paper(box.geometry()) for box in boxes}
        self.leaders = {leader["source_id"]: self.on_paper(leader.geometry()) for leader in leaders}
        self.sides = {box["source_id"]: box["label_side"] for box in boxes}
        # A shapefile cuts the field's name.
        field = next(name for name in run.layer("BOXES").fields().names() if name.startswith("label_plac"))
        self.places = {box["source_id"]: box[field] for box in boxes}
        assert (len(self.boxes), len(self.leaders)) == (len(boxes), len(leaders)), "a source id is repeated"

    def on_paper(self, geometry):
        copy = QgsGeometry(geometry)
        copy.translate(-self._bounds.xMinimum(), -self._bounds.yMinimum())
        scale = self.width / self._bounds.width()
        copy.transform(QTransform.fromScale(scale, scale))
        return copy

    def _check_place(self, source_id):
        box, place = self.boxes[source_id], self.places[source_id]
        bounds = box.boundingBox()
        super()._check_place(source_id)
        if place == "margin":
            beyond = {
                "top": bounds.yMinimum() - self.height,
                "right": bounds.xMinimum() - self.width,
                "bottom": -bounds.yMaximum(),
                "left": -bounds.xMaximum(),
            }
            assert beyond[self.sides[source_id]] > -TOUCH_MM, f"box {source_id} is not on its side"
        else:
            assert box.difference(self.frame).area() < 10 * TOUCH_MM, f"box {source_id} leaves the frame"


def spot_size(line_width):
    """Points this near to each other share a leader."""
    return max(SPOT_MM, 2 * line_width)


def spatial_index(geometries):
    index = QgsSpatialIndex()
    for key, geometry in geometries.items():
        index.addFeature(key, geometry.boundingBox())
    return index


def near_pairs(geometries, reach=TOUCH_MM):
    """Each pair of keys whose geometries' bounds come within reach, and the two geometries."""
    if len(geometries) < 20:
        pairs = combinations(sorted(geometries), 2)
    else:
        index = spatial_index(geometries)
        windows = {key: geometry.boundingBox().buffered(reach) for key, geometry in geometries.items()}
        pairs = [
            (key, other) for key in geometries for other in index.intersects(windows[key]) if key < other
        ]
    return [((one, other), geometries[one], geometries[other]) for one, other in pairs]


def check(run, sites=None, radii=None, line_width=LINE_WIDTH_MM):
    """Check the page and the counts.

    ``sites`` gives each source id in the frame its point on paper, and ``radii`` the size of its marker.
    """
    page = Page(run).check(line_width)
    unlabeled = run.values("UNLABELED", "source_id")
    assert run.results["LABELED_COUNT"] == len(page.boxes)
    assert run.results["UNLABELED_COUNT"] == len(unlabeled) == len(set(unlabeled))
    assert not set(unlabeled) & set(page.boxes)
    assert all(run.values("UNLABELED", "reason"))
    if sites is not None:
        assert sorted([*page.boxes, *unlabeled]) == sorted(sites)
        starts = {source_id: page.path(source_id)[0] for source_id in page.leaders}
        for source_id in (
            each for each, place in page.places.items() if place in ("margin", "callout", "ring")
        ):
            x, y = sites[source_id]
            own = source_id in starts
            candidates = [starts[source_id]] if own else starts.values()
            gap = min(((x - a) ** 2 + (y - b) ** 2) ** 0.5 for a, b in candidates)
            assert gap <= TOUCH_MM + (0 if own else spot_size(line_width)), (
                f"no leader starts at feature {source_id}"
            )
    if radii is not None:
        page.check_markers(sites, radii, line_width)
    return page


def numbered(points):
    """Points by the ids that a memory layer gives them."""
    return dict(enumerate(points, 1))
