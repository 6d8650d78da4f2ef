"""Judges a run from its output layers alone, with QGIS's geometry and none of the solver's."""

from itertools import combinations

from qgis.core import QgsGeometry, QgsRectangle, QgsSpatialIndex
from qgis.PyQt.QtGui import QTransform

TOUCH_MM = 1e-4
SPOT_MM = 0.5
INK_GAP_MM = 0.3


class Page:
    """A run's leaders and boxes in paper millimetres, by source id."""

    def __init__(self, run):
        (frame,) = run["FRAME"]
        self.width, self.height = frame["width_mm"], frame["height_mm"]
        self._bounds = frame.geometry().boundingBox()
        self.frame = QgsGeometry.fromRect(QgsRectangle(0, 0, self.width, self.height))
        boxes, leaders = run["BOXES"], run["LEADERS"]
        self.boxes = {box["source_id"]: self.on_paper(box.geometry()) for box in boxes}
        self.leaders = {leader["source_id"]: self.on_paper(leader.geometry()) for leader in leaders}
        self.sides = {box["source_id"]: box["label_side"] for box in boxes}
        assert (len(self.boxes), len(self.leaders)) == (len(boxes), len(leaders)), "a source id is repeated"

    def on_paper(self, geometry):
        copy = QgsGeometry(geometry)
        copy.translate(-self._bounds.xMinimum(), -self._bounds.yMinimum())
        scale = self.width / self._bounds.width()
        copy.transform(QTransform.fromScale(scale, scale))
        return copy

    def path(self, source_id):
        return [(vertex.x(), vertex.y()) for vertex in self.leaders[source_id].vertices()]

    def crossings(self):
        """The pairs of leaders that meet."""
        return [pair for pair, a, b in near_pairs(self.leaders) if a.distance(b) < 1e-9]

    def merging(self):
        """The pairs of leaders that come too near to print as two lines."""
        near = near_pairs(self.leaders, INK_GAP_MM)
        return [pair for pair, a, b in near if a.distance(b) < INK_GAP_MM - TOUCH_MM]

    def overlaps(self):
        """The pairs of boxes that overlap."""
        return [pair for pair, a, b in near_pairs(self.boxes) if a.intersection(b).area() > TOUCH_MM]

    def check(self):
        """Assert what every page promises."""
        assert not self.merging()
        assert not self.overlaps()
        for source_id, box in self.boxes.items():
            assert box.intersection(self.frame).area() < TOUCH_MM, f"box {source_id} is in the frame"
            bounds = box.boundingBox()
            beyond = {
                "top": bounds.yMinimum() - self.height,
                "right": bounds.xMinimum() - self.width,
                "bottom": -bounds.yMaximum(),
                "left": -bounds.xMaximum(),
            }
            assert beyond[self.sides[source_id]] > -TOUCH_MM, f"box {source_id} is not on its side"
        insides = {source_id: box.buffer(-0.01, 1) for source_id, box in self.boxes.items()}
        index = spatial_index(insides)
        for source_id, leader in self.leaders.items():
            end = QgsGeometry(list(leader.vertices())[-1])
            assert end.distance(self.boxes[source_id]) < TOUCH_MM, f"leader {source_id} misses its box"
            for other in index.intersects(leader.boundingBox()):
                assert not leader.intersects(insides[other]), f"leader {source_id} runs through box {other}"
        return self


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


def check(run, sites=None):
    """Check the page and the counts. ``sites`` gives each source id in the frame its point on paper."""
    page = Page(run).check()
    unlabeled = run.values("UNLABELED", "source_id")
    assert run.results["LABELED_COUNT"] == len(page.boxes)
    assert run.results["UNLABELED_COUNT"] == len(unlabeled) == len(set(unlabeled))
    assert not set(unlabeled) & set(page.boxes)
    assert all(run.values("UNLABELED", "reason"))
    if sites is not None:
        assert sorted([*page.boxes, *unlabeled]) == sorted(sites)
        starts = {source_id: page.path(source_id)[0] for source_id in page.leaders}
        for source_id in page.boxes:
            x, y = sites[source_id]
            own = source_id in starts
            candidates = [starts[source_id]] if own else starts.values()
            gap = min(((x - a) ** 2 + (y - b) ** 2) ** 0.5 for a, b in candidates)
            assert gap <= TOUCH_MM + (0 if own else SPOT_MM), f"no leader starts at feature {source_id}"
    return page


def numbered(points):
    """Points by the ids that a memory layer gives them."""
    return dict(enumerate(points, 1))
