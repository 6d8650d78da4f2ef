"""Shows what the plugin hands to the solver, which still does its work."""

from contextlib import contextmanager
from types import SimpleNamespace
from unittest.mock import patch

from shapely.geometry import LineString, Point, Polygon
from shapely.ops import unary_union
from shapely.prepared import prep


@contextmanager
def solver_calls():
    """A list that gains each frame's labels, page and markers."""
    from boundary_labeling.plugin.run import steps

    calls, place_labels = [], steps.place_labels

    def noting(labels, page, options, *, markers, **more):
        calls.append(SimpleNamespace(labels=labels, page=page, markers=markers))
        return place_labels(labels, page, options, markers=markers, **more)

    with patch.object(steps, "place_labels", noting):
        yield calls


def covered(call, slack=0.0):
    """All that a call's obstacles on the map and its further markers take up, grown by a distance."""
    shapes = [Point(x, y).buffer(radius + slack) for x, y, radius in call.markers]
    for each in call.page.avoid:
        reach = each.width / 2 + slack
        if each.filled:
            shapes.append(Polygon(each.lines[0], each.lines[1:]).buffer(reach))
        else:
            shapes += [
                (LineString(line) if line[1:] else Point(*line)).buffer(reach, 4) for line in each.lines
            ]
    return unary_union(shapes)


def share_covered(call, points, slack=0.08):
    """Of the middles of a print's pixels."""
    assert len(points)
    shape, sample = prep(covered(call, slack)), points[:: len(points) // 3001 + 1].tolist()
    return sum(shape.intersects(Point(*point)) for point in sample) / len(sample)
