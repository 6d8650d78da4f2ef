"""Judges all of a map's sets of labels as one page, from their layers."""

import math
from types import SimpleNamespace

from qgis.core import QgsLayoutItemMap
from set_pages import check_across

from solver import Label, Options, Place

MARKER_MM = 0.5


def printed_sets(scene, main=None, where=None):
    """By name, the features of the boxes and of the leaders that each set prints."""
    main, found = main or scene.map, {}
    for item in main.layout().items():
        if isinstance(item, QgsLayoutItemMap) and item.id().startswith("Labels of"):
            boxes, leaders = (
                [each for each in layer.getFeatures(where or "TRUE") if each.hasGeometry()]
                for layer in item.layers()
            )
            found[item.id().partition("(")[2][:-1]] = boxes, leaders
    return found


def on_paper(main, geometry):
    to_page = main.layoutToMapCoordsTransform().inverted()[0]
    return [to_page.map(vertex.x(), vertex.y()) for vertex in geometry.vertices()]


def corners(scene, main=None):
    """Of each box, by its text."""
    main = main or scene.map
    boxes = (box for own, _ in printed_sets(scene, main).values() for box in own)
    return {box["label_text"]: on_paper(main, box.geometry())[0] for box in boxes}


def check_sets(scene, sources, main=None, where=None):
    """Assert the guarantee across the sets, given each one's layer. Gives each set's number of boxes."""
    main, labels, boxes, routes = main or scene.map, [], [], []
    printed = printed_sets(scene, main, where)
    assert set(printed) == set(sources)
    for name, (own_boxes, own_leaders) in printed.items():
        index = {}
        for feature in sources[name].getFeatures(main.extent()):
            index[feature["name"]] = len(labels)
            labels.append(Label(on_paper(main, feature.geometry())[0], [], radius=MARKER_MM - 0.01))
        for box in own_boxes:
            label, ring = index[box["name"]], on_paper(main, box.geometry())[:4]
            place = Place(box[next(name for name in box.fields().names() if name.startswith("label_plac"))])
            boxes.append(SimpleNamespace(label=label, head=label, corners=ring, place=place, shared=False))
        for leader in own_leaders:
            routes.append(
                SimpleNamespace(label=index[leader["name"]], points=on_paper(main, leader.geometry()))
            )
            assert math.dist(routes[-1].points[0], labels[routes[-1].label].site) < 1e-3
    # The paper's coordinates come back from the map's with some rounding.
    boxes = [SimpleNamespace(**{**vars(box), "corners": _shrunk(box.corners)}) for box in boxes]
    check_across(labels, Options(line_width=0.1), boxes, routes)
    return {name: len(own) for name, (own, _) in printed.items()}


def _shrunk(ring):
    x, y = (sum(values) / 4 for values in zip(*ring))
    ring = [(a + (x - a) * 1e-4, b + (y - b) * 1e-4) for a, b in ring]
    turn = (ring[1][0] - ring[0][0]) * (ring[2][1] - ring[1][1]) - (ring[1][1] - ring[0][1]) * (
        ring[2][0] - ring[1][0]
    )
    return ring if turn > 0 else ring[::-1]
