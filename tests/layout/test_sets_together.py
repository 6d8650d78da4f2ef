"""A run places all of its map's sets against each other, however it is started."""

import hand_edits
import pytest
from disk import layer_contents
from layout_scene import ALGORITHM, EXTENT, Log, Scene, spread
from qgis.core import (
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingModelAlgorithm,
    QgsRectangle,
)
from readback import check_words, on_page, pdf_words, read_words
from sets_page import check_sets, corners
from test_models import Source, add_step

from boundary_labeling.plugin.layout.editing.box_drag import BoxDrag
from boundary_labeling.plugin.layout.editing.shown import shown_labels
from boundary_labeling.plugin.layout.overlay.label_set import LabelSet
from boundary_labeling.plugin.layout.overlay.last_run import parameters_for
from qgis_profile import Profile

FARMS = 'Farm\'s "x" @y'
MAP_UNITS_PER_POINT = 100 * 25.4 / 72
RULES = {
    "alike": {},
    "straight": {"LEADER_STYLE": 1, "FONT_SIZE": 7},
    "on the map": {"PLACEMENT": 1, "LINE_WIDTH": 0.1},
}


def add_farms(scene, count=20):
    scene.farms = scene.add_points("farms", "Farm", spread(count, seed=9))
    return scene


def label_farms(scene, **parameters):
    return scene.run(**{"INPUT": scene.farms, "SET_NAME": FARMS, **scene.files("farms"), **parameters})


def checked(scene, **more):
    return check_sets(scene, {"": scene.towns, FARMS: scene.project.mapLayersByName("farms")[0]}, **more)


def boxes_of(scene, name):
    return LabelSet(scene.map, name).overlay.layers()["BOXES"]


def refresh(scene, name):
    import processing

    scene.log = Log()
    processing.run(ALGORITHM, parameters_for(scene.map, name), feedback=scene.log)


@pytest.fixture
def both(scene):
    add_farms(scene).run()
    label_farms(scene)
    return scene


@pytest.mark.parametrize("kind", RULES)
def test_on_a_full_page_the_order_of_runs_makes_no_difference(project, tmp_path, kind):
    found, narrow = [], {"SIDES": [1, 3], "FONT_SIZE": 12}
    for order in (1, -1):
        scene = add_farms(Scene(project, tmp_path / str(order), points=spread(50)), 50)
        runs = [(Scene.run, narrow), (label_farms, {**narrow, **RULES[kind]})]
        for run, parameters in runs[::order]:
            run(scene, **parameters)
        found.append(checked(scene))
    assert found[0] == pytest.approx(found[1], abs=1)
    assert min(found[0].values()) >= 15 and found[0][""] < 50


def test_each_set_keeps_its_look_and_holds_still_after_reopening(scene):
    add_farms(scene).run(BOXES=None, LEADERS=None, FONT_SIZE=10)
    label_farms(scene, BOXES=None, LEADERS=None, FONT_SIZE=6, PLACEMENT=1)
    assert "The unnamed set: Labeled 24 of the 24" in scene.log.notes
    before = corners(scene)
    scene.reopen()
    for name in ("", FARMS):
        refresh(scene, name)
        assert not scene.log.warnings
    assert checked(scene) == {"": 24, FARMS: 20}
    assert corners(scene) == {text: pytest.approx(place, abs=1e-3) for text, place in before.items()}
    looks = [
        {
            (round(box["text_size"] / MAP_UNITS_PER_POINT), box["label_place"] == "margin")
            for box in boxes_of(scene, name).getFeatures()
        }
        for name in ("", FARMS)
    ]
    assert looks == [{(10, True)}, {(6, False)}]


def test_refreshing_one_set_takes_the_others_along_to_a_new_view(both):
    both.map.zoomToExtent(QgsRectangle(EXTENT[0] + 4000, EXTENT[1], EXTENT[2] + 4000, EXTENT[3]))
    refresh(both, FARMS)
    assert checked(both)[""] < 24
    boxes = {**on_page(both.map, boxes_of(both, "")), **on_page(both.map, boxes_of(both, FARMS))}
    check_words(pdf_words(both.layout, both.folder / "page.pdf")[0], boxes)


def test_hand_edits_of_one_set_outlast_a_run_of_another_and_its_labels_make_way(both):
    towns, farms = boxes_of(both, ""), hand_edits.printed(boxes_of(both, FARMS))
    own = hand_edits.printed(towns)
    text, farm = min(
        ((a, b) for a in own for b in farms),
        key=lambda each: sum(abs(x - y) for x, y in zip(own[each[0]], farms[each[1]])),
    )
    place = hand_edits.move(towns, text, farms[farm][0] - own[text][0], farms[farm][1] - own[text][1])
    hand_edits.set_field(towns, next(each for each in own if each != text), "label_text", "Retyped")
    label_farms(both, KEEP=2)
    assert hand_edits.printed(towns)[text] == pytest.approx(place) and "Retyped" in hand_edits.printed(towns)
    assert checked(both) == {"": 24, FARMS: 20}


def test_every_atlas_page_holds_both_sets(scene):
    left, bottom, right, top = EXTENT
    add_farms(scene).add_atlas(
        [(left, bottom, left + 9000, top - 6000), (left + 6000, bottom + 4000, right, top)]
    )
    scene.run()
    label_farms(scene, LEADER_STYLE=1)
    words, atlas = pdf_words(scene.layout, scene.folder / "atlas.pdf", atlas=True), scene.layout.atlas()
    assert atlas.beginRender()
    for page in range(2):
        atlas.seekTo(page)
        counts = checked(scene, where=f"page_key = '{page + 1}'")
        assert min(counts.values()) > 2 and len(words[page]) == sum(counts.values())


def test_a_copy_of_the_layout_gets_its_own_sets_and_leaves_the_originals(both):
    original, before = both.map, corners(both)
    both.layout = both.project.layoutManager().duplicateLayout(both.layout, "Copy")
    both.map = both.layout.itemById("main")
    both.map.zoomToExtent(QgsRectangle(EXTENT[0] + 4000, EXTENT[1], EXTENT[2] + 4000, EXTENT[3]))
    refresh(both, FARMS)
    assert checked(both)[""] < 24 and len(both.maps()) == 3
    assert corners(both, original) == before


def test_each_set_keeps_the_selection_that_it_was_made_from(scene):
    selected = QgsProcessingFeatureSourceDefinition(scene.towns.id(), True)
    for name, ids in (("A", range(1, 6)), ("B", range(6, 16))):
        scene.towns.selectByIds(list(ids))
        scene.run(INPUT=selected, SET_NAME=name, BOXES=None, LEADERS=None)
    assert check_sets(scene, {"A": scene.towns, "B": scene.towns}) == {"A": 5, "B": 10}


def test_the_steps_of_a_model_share_the_page_on_every_run(project, tmp_path):
    import processing

    scene, model = Scene(project, tmp_path, points=spread(110)), QgsProcessingModelAlgorithm("model", "tests")
    for name, test in (("A", "fid % 2 = 0"), ("B", "fid % 2 = 1")):
        add_step(
            model,
            f"only{name}",
            "native:extractbyexpression",
            {"INPUT": scene.towns.id(), "EXPRESSION": test},
        )
        given = {"LABEL": "name", "LAYOUT": "Sheet", "SET_NAME": name, "SIDES": [1, 3], "FONT_SIZE": 12}
        add_step(model, name, ALGORITHM, {"INPUT": Source.fromChildOutput(f"only{name}", "OUTPUT"), **given})
    for _ in range(2):
        processing.run(model, {}, feedback=Log())
        counts = check_sets(scene, {"A": scene.towns, "B": scene.towns})
        assert min(counts.values()) > 0.35 * sum(counts.values()) > 14


@pytest.mark.parametrize("placement", [0, 1])
@pytest.mark.parametrize("cause", ["gone", "edited", "avoided"])
def test_a_set_that_cannot_be_placed_again_stays_and_is_kept_off(scene, cause, placement):
    add_farms(scene, 40).run(PLACEMENT=placement)
    before, towns, more = corners(scene), scene.towns.clone(), {}
    if cause == "gone":
        scene.project.removeMapLayer(scene.towns.id())
        scene.towns = towns
    elif cause == "edited":
        boxes_of(scene, "").startEditing()
    else:
        more["AVOID"] = [boxes_of(scene, "")]
    label_farms(scene, **more)
    boxes_of(scene, "").rollBack()
    assert "The unnamed set stays as it is" in scene.log.warnings
    assert checked(scene)[FARMS] > 25 and before.items() <= corners(scene).items()


def test_a_run_that_fails_leaves_the_files_of_every_set(both):
    files = [*both.files().values(), *both.files("farms").values()]
    before = [layer_contents(each) for each in files]
    both.map.zoomToExtent(QgsRectangle(EXTENT[0] + 4000, EXTENT[1], EXTENT[2] + 4000, EXTENT[3]))
    broken = both.folder / "broken.gpkg"
    broken.write_text("This is no GeoPackage.")
    with pytest.raises(QgsProcessingException, match="Earlier results are unchanged"):
        label_farms(both, FRAME=str(broken))
    assert [layer_contents(each) for each in files] == before
    assert not [path for path in both.folder.iterdir() if path.is_dir()]


def test_all_sets_may_live_in_one_geopackage(scene):
    def tables(name):
        return {each: f"{scene.folder / 'all.gpkg'}|layername={name}_{each}" for each in ("BOXES", "LEADERS")}

    add_farms(scene).run(**tables("towns"))
    label_farms(scene, **tables("farms"))
    refresh(scene, "")
    assert checked(scene) == {"": 24, FARMS: 20}


def test_one_undo_takes_back_a_run_in_every_set(scene):
    add_farms(scene, 60).run()
    before = corners(scene)
    label_farms(scene)
    after = corners(scene)
    assert not before.items() <= after.items()
    scene.layout.undoStack().stack().undo()
    assert corners(scene) == before
    scene.layout.undoStack().stack().redo()
    assert corners(scene) == after


@pytest.mark.parametrize("files", ["gpkg", "shp"])
def test_a_label_that_is_dragged_onto_one_of_another_set_pushes_it_aside(scene, files):
    add_farms(scene).run(TEXT_ANGLE=3)
    label_farms(scene, **scene.files("farms", files), **RULES["straight"], TEXT_ANGLE=3)
    before, shown = corners(scene), {each.text: each for each in shown_labels(scene.layout)}
    centres = {text: each.outline.boundingRect().center() for text, each in shown.items()}
    pairs = [(a, b) for a in shown for b in shown if (a[:4], b[:4]) == ("Town", "Farm")]
    town, farm = min(pairs, key=lambda each: (centres[each[0]] - centres[each[1]]).manhattanLength())
    drag, offset = BoxDrag(shown[town]), centres[farm] - centres[town]
    assert drag.outlook(offset, False).yielding
    drag.drop(offset, False)
    assert corners(scene)[farm] != before[farm] and checked(scene) == {"": 24, FARMS: 20}
    scene.layout.undoStack().stack().undo()
    assert corners(scene) == before


def test_qgis_process_adds_a_set_and_a_qgis_without_the_plugin_prints_both(scene):
    path, profile = add_farms(scene).save(), Profile(scene.folder / "with").link_plugin()
    given = {
        "PROJECT_PATH": path,
        "LAYOUT": "Sheet",
        "LABEL": "name",
        "SAVE_PROJECT": "true",
        "TEXT_ANGLE": 1,
    }
    given |= dict.fromkeys(["BOXES", "LEADERS"], "TEMPORARY_OUTPUT")
    profile.run(ALGORITHM, INPUT="towns", **given)
    assert profile.run(ALGORITHM, INPUT="farms", SET_NAME=FARMS, **given)["LABELED_COUNT"] == 20
    pdf = scene.folder / "plain.pdf"
    export = [f"--PROJECT_PATH={path}", "--LAYOUT=Sheet", "--TEXT_FORMAT=1", f"--OUTPUT={pdf}"]
    Profile(scene.folder / "without").qgis_process("run", "native:printlayouttopdf", *export, check=False)
    scene.read(path)
    assert checked(scene) == {"": 24, FARMS: 20}
    boxes = {**on_page(scene.map, boxes_of(scene, "")), **on_page(scene.map, boxes_of(scene, FARMS))}
    check_words(read_words(pdf)[0], boxes)
