"""The label tool on a layout's view. test_desktop_editing.py uses it in the designer."""

import math
import shutil
from pathlib import Path

import pytest
from export_warnings import warnings
from hand_edits import fixed, printed, row
from label_hand import Hand
from layout_scene import EXTENT, FRAME, Scene, spread
from qgis.core import QgsLayoutItemPage, QgsLayoutItemShape, QgsRectangle, QgsUnitTypes
from qgis.gui import QgsLayoutView
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QRectF, Qt
from qgis.PyQt.QtWidgets import QApplication
from readback import pdf_words

from boundary_labeling.plugin.layout.designer.label_tool import LabelTool
from boundary_labeling.plugin.layout.designer.watch import LabelWatch, is_automatic, set_automatic
from boundary_labeling.plugin.layout.overlay.item import Overlay
from boundary_labeling.plugin.layout.read.item_space import ItemSpace

STORED = {"BOXES": None, "LEADERS": None}
PIXEL_MM = 0.35


@pytest.fixture
def use():
    """Shows a layout with the tool chosen, and gives the hand. ``hand.told`` has the tool's messages."""
    views = []

    def show(layout):
        view, told = QgsLayoutView(), []
        view.setCurrentLayout(layout)
        view.resize(1200, 850)
        view.show()
        view.activateWindow()
        QApplication.processEvents()
        view.zoomFull()
        watch = LabelWatch(layout)
        watch.told.connect(lambda message, *_: told.append(message))
        view.setTool(LabelTool(view, watch))
        views.extend([view, watch])
        hand = Hand(view)
        hand.told = told
        return hand

    yield show
    for view in views:
        sip.delete(view)


def rows(scene):
    layers = (scene.result(name) for name in ("Labels", "Leaders"))
    return [
        sorted((shape(each.geometry()), str(each.attributes()[1:])) for each in layer.getFeatures())
        for layer in layers
    ]


def shape(geometry):
    return "" if geometry.isEmpty() else geometry.asWkt(3)


def is_at(hand, text, place, unit=1.0):
    centre = hand.centres()[text]
    return math.dist((centre.x(), centre.y()), place) < PIXEL_MM * unit


def assert_clean(scene):
    """No box lies on another or on a leader, no leaders meet, and each ends at its box."""
    boxes, leaders = (
        {each["source_id"]: each.geometry() for each in scene.result(name).getFeatures()}
        for name in ("Labels", "Leaders")
    )
    for number, leader in leaders.items():
        assert leader.distance(boxes[number]) < 0.01
    for ones, others in ((boxes, boxes), (boxes, leaders), (leaders, leaders)):
        met = [(a, b) for a in ones for b in others if a != b and ones[a].intersects(others[b])]
        assert not met


@pytest.mark.parametrize(
    ("placement", "suffix", "turn"),
    [(0, None, 0), (1, "gpkg", 25), (2, None, 0), (3, None, 0), (0, "shp", 0)],
)
def test_a_label_dropped_on_another_stays_there_and_the_other_makes_way(scene, use, placement, suffix, turn):
    scene.map.setMapRotation(turn)
    scene.run(PLACEMENT=placement, **(scene.files(suffix=suffix) if suffix else STORED))
    hand, before = use(scene.layout), rows(scene)
    centres = hand.centres()
    text, other = sorted(centres, key=lambda each: (centres[each] - centres["Town05"]).manhattanLength())[:2]
    place = centres[other].x() + 1, centres[other].y() + 1

    hand.pick_up(text, place)
    outlook = hand.sketch.outlook
    assert (len(outlook.yielding) > 0, outlook.clashing, rows(scene)) == (True, [], before)
    hand.let_go()
    assert (is_at(hand, text, place), fixed(scene.result("Labels"))) == (True, [text])
    assert len(hand.told) == bool(outlook.markers)
    assert len(hand.centres()) >= len(centres) - len(outlook.markers)
    assert sum((now - centres[each]).manhattanLength() > 0.01 for each, now in hand.centres().items()) < 6
    assert_clean(scene)
    to_scene = ItemSpace(scene.map).map_to_scene()
    leader = to_scene.map(row(scene.result("Leaders"), text).geometry().asQPolygonF())
    assert max((a - b).manhattanLength() for a, b in zip(leader, outlook.own[1])) < 1e-4

    after, stack = rows(scene), scene.layout.undoStack().stack()
    assert warnings(scene.layout) == ""
    stack.undo()
    assert (rows(scene), warnings(scene.layout)) == (before, "")
    stack.redo()
    assert (rows(scene), warnings(scene.layout)) == (after, "")
    boxes = printed(scene.result("Labels"))
    scene.run(PLACEMENT=placement, **(scene.files(suffix=suffix) if suffix else STORED))
    assert printed(scene.result("Labels")) == {each: pytest.approx(box) for each, box in boxes.items()}


def test_a_clash_with_a_fixed_label_is_shown_and_named(scene, use):
    scene.run(**STORED)
    hand = use(scene.layout)
    hand.drag("Town01", (150, 20))
    hand.pick_up("Town02", (152, 21))
    assert hand.sketch.outlook.clashing
    hand.let_go()
    assert is_at(hand, "Town01", (150, 20))
    assert is_at(hand, "Town02", (152, 21))
    assert "Town02" in hand.told[-1]


def test_a_click_or_an_escaped_drag_changes_nothing(scene, use):
    scene.run(**STORED)
    hand, before, stack = use(scene.layout), rows(scene), scene.layout.undoStack().stack()
    steps = stack.count()
    hand.drag("Town01", "Town01")
    hand.drag((3, 3), (150, 20))
    hand.pick_up("Town01", (150, 20))
    hand.key(Qt.Key.Key_Escape)
    hand.let_go()
    hand.double_click("Town02")
    hand.type("Never")
    hand.key(Qt.Key.Key_Escape)
    assert (rows(scene), stack.count()) == (before, steps)


def test_a_box_keeps_to_its_column_and_to_the_page(scene, use):
    scene.run(**STORED, SIDES=[1])
    hand = use(scene.layout)
    start = hand.centres()["Town01"]
    hand.drag("Town01", (start.x() + 0.4, 30))
    assert hand.centres()["Town01"].x() == pytest.approx(start.x())
    hand.drag("Town01", (296, 30))
    assert "Town01" in [word for word, _ in pdf_words(scene.layout, scene.folder / "page.pdf")[0]]


@pytest.mark.parametrize("placement", range(4))
def test_every_entry_of_the_menu_and_retyping_is_one_step(scene, use, placement):
    scene.run(**STORED, PLACEMENT=placement, UNLABELED="TEMPORARY_OUTPUT")
    hand, layer, states = use(scene.layout), scene.result("Labels"), [rows(scene)]
    stack = scene.layout.undoStack().stack()
    steps = stack.count()

    def done():
        states.append(rows(scene))
        assert (states[-1] != states[-2], stack.count()) == (True, steps + len(states) - 1)
        assert warnings(scene.layout) == ""

    hand.double_click("Town01")
    hand.type("Old town")
    hand.key(Qt.Key.Key_Return, Qt.KeyboardModifier.ShiftModifier)
    hand.type("hall")
    hand.key(Qt.Key.Key_Return)
    done()
    assert row(layer, "Old town\nhall")["text_shown"].endswith("town\nhall")
    hand.choose("Town02", "Hide")
    done()
    (unlabeled,) = scene.results("Unlabeled features")
    assert [(each["label_text"], each["reason"]) for each in unlabeled.getFeatures()] == [
        ("Town02", "hidden")
    ]
    side = "Left" if row(layer, "Town03")["label_side"] != "left" else "Right"
    hand.choose("Town03", "Send to", side)
    done()
    assert row(layer, "Town03")["label_side"] == side.lower()
    hand.choose("Town04", "Fix in place")
    done()
    assert fixed(layer) == ["Town04"]
    hand.choose("Old town\nhall", "Release")
    done()
    hand.choose((3, 3), "Show again", "Town02")
    done()
    assert ({"Town01", "Town02"} <= set(hand.centres()), fixed(layer)) == (True, ["Town04"])
    hand.choose((3, 3), "Release all on this page")
    done()
    assert (fixed(layer), list(layer.getFeatures("label_pin IS NOT NULL")), hand.told) == ([], [], [])
    for wanted in states[-2::-1]:
        stack.undo()
        assert (rows(scene), warnings(scene.layout)) == (wanted, "")


@pytest.mark.parametrize("placement", range(4))
def test_in_an_atlas_only_the_page_that_is_shown_changes(project, tmp_path, use, placement):
    scene = Scene(project, tmp_path, points=spread(8))
    scene.add_atlas([EXTENT, EXTENT, EXTENT])
    scene.run(**STORED, PLACEMENT=placement)
    atlas, hand = scene.layout.atlas(), use(scene.layout)
    assert hand.centres() == {}
    atlas.beginRender()
    atlas.seekTo(0)
    first = hand.centres()
    atlas.seekTo(1)
    hand.drag("Town01", (150, 20))
    assert (is_at(hand, "Town01", (150, 20)), scene.result("Labels").featureCount()) == (True, 24)
    assert warnings(scene.layout) == ""
    scene.run(**STORED, PLACEMENT=placement)
    assert is_at(hand, "Town01", (150, 20))
    atlas.seekTo(0)
    assert all(is_at(hand, text, (centre.x(), centre.y())) for text, centre in first.items())


@pytest.mark.parametrize("change", ["edit", "data"])
def test_an_edit_of_one_page_brings_the_others_up_to_date_too(project, tmp_path, use, change):
    scene = Scene(project, tmp_path, points=spread(5))
    scene.add_atlas([EXTENT, EXTENT])
    scene.run(**STORED)
    layer, field = (scene.result("Labels"), "label_text") if change == "edit" else (scene.towns, "name")
    *_, last = layer.getFeatures(f"{field} = 'Town02'")
    layer.dataProvider().changeAttributeValues({last.id(): {layer.fields().indexOf(field): "Renamed"}})
    said = warnings(scene.layout)
    scene.layout.atlas().beginRender()
    scene.layout.atlas().seekTo(0)
    use(scene.layout).drag("Town01", (150, 20))
    shown = [box["text_shown"] for box in scene.result("Labels").getFeatures("page_key = '2'")]
    assert ("Renamed" in shown, warnings(scene.layout)) == (True, "")
    scene.layout.undoStack().stack().undo()
    assert warnings(scene.layout) == said != ""


def test_an_edit_of_one_set_leaves_all_sets_up_to_date(scene, use):
    scene.run(**STORED)
    scene.run(**STORED, INPUT=scene.add_points("farms", "Farm", spread(4, seed=9)), SET_NAME="Farms")
    hand, history = use(scene.layout), scene.layout.undoStack().stack()
    before = hand.centres()
    towns = (text for text in before if "Town" in text)
    hand.drag(min(towns, key=lambda text: (before[text] - before["Farm01"]).manhattanLength()), "Farm01")
    after = hand.centres()
    assert (after["Farm01"] != before["Farm01"], warnings(scene.layout)) == (True, "")
    hand.choose("Farm02", "Hide")
    hand.choose((3, 3), "Release all on this page")
    assert ("Farm02" in hand.centres(), fixed(scene.result("Labels")), warnings(scene.layout)) == (
        True,
        [],
        "",
    )
    for _ in range(3):
        history.undo()
        assert warnings(scene.layout) == ""
    assert hand.centres() == before


def test_a_label_beyond_a_shaped_frame_keeps_its_place_on_the_paper(project, tmp_path, use):
    scene = Scene(project, tmp_path, points=spread(6, inset=0.3))
    shape = scene.add(QgsLayoutItemShape(scene.layout), FRAME)
    shape.setShapeType(QgsLayoutItemShape.Shape.Ellipse)
    scene.map.itemClippingSettings().setSourceItem(shape)
    scene.map.itemClippingSettings().setEnabled(True)
    scene.run(**STORED)
    hand = use(scene.layout)
    hand.drag("Town01", (70, 50))
    hand.drag("Town02", (148, 60))
    scene.map.moveContent(-5, 0)
    scene.run(**STORED)
    assert (is_at(hand, "Town01", (70, 50)), is_at(hand, "Town02", (153, 60))) == (True, True)


def test_undoing_an_edit_leaves_the_labels_following(scene, use):
    scene.run(**STORED)
    use(scene.layout).drag("Town01", (150, 20))
    set_automatic(scene.map, True)
    scene.layout.undoStack().stack().undo()
    assert (fixed(scene.result("Labels")), is_automatic(scene.map)) == ([], True)


@pytest.mark.parametrize("change", ["pan", "move", "fitted", "inches"])
def test_a_label_lands_under_the_mouse_whatever_became_of_the_map(scene, use, change):
    unit = 1 / 25.4 if change == "inches" else 1.0
    if change == "inches":
        scene.layout.setUnits(QgsUnitTypes.LayoutUnit.LayoutInches)
        scene.layout.pageCollection().page(0).setPageSize("A4", QgsLayoutItemPage.Orientation.Landscape)
        scene.map.attemptSetSceneRect(QRectF(*(value * unit for value in FRAME)))
    scene.run(**STORED, FIT_OVERLAY=change == "fitted", KEEP=1)
    if change == "pan":
        scene.map.zoomToExtent(QgsRectangle(*(value + 300 for value in EXTENT)))
    elif change == "move":
        scene.map.attemptMoveBy(4, 3)
    hand, before, place = use(scene.layout), rows(scene), (150 * unit, 12 * unit)
    hand.drag("Town01", place)
    assert is_at(hand, "Town01", place, unit)
    assert "Town01" in [word for word, _ in pdf_words(scene.layout, scene.folder / "page.pdf")[0]]
    assert Overlay.of(scene.map).recall("parameters")["KEEP"] == 1
    scene.layout.undoStack().stack().undo()
    assert rows(scene) == before


def test_labels_of_the_first_release_can_be_dragged_and_come_back_whole(project, tmp_path, use):
    folder = shutil.copytree(Path(__file__).with_name("saved") / "qgis-3.22", tmp_path / "saved")
    assert project.read(str(folder / "project.qgz"))
    layout = project.layoutManager().layoutByName("Sheet")
    layout.atlas().beginRender()
    layout.atlas().seekTo(0)
    hand, layer = use(layout), project.mapLayersByName("Labels")[0]
    before, names = hand.centres(), sorted(layer.fields().names())
    hand.drag("Town04", (270, 60))
    assert (is_at(hand, "Town04", (270, 60)), fixed(layer)) == (True, ["Town04"])
    layout.undoStack().stack().undo()
    assert (hand.centres(), sorted(layer.fields().names())) == (before, names)


def test_the_tool_says_why_it_cannot_edit(scene, use):
    scene.run(**STORED)
    hand, before = use(scene.layout), rows(scene)
    scene.result("Labels").startEditing()
    hand.drag("Town01", (150, 20))
    scene.result("Labels").rollBack()
    scene.towns.dataProvider().deleteFeatures([2])
    hand.drag("Town01", (150, 20))
    scene.project.removeMapLayer(scene.towns)
    hand.drag("Town02", (150, 20))
    causes = "is being edited", "no longer on the map", "is not in the project"
    assert [cause in message for cause, message in zip(causes, hand.told)] == [True] * 3
    assert (len(hand.told), rows(scene)) == (3, before)
