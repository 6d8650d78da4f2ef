"""The log names the real cause, and each change that it offers does give more labels."""

import pytest
from layout_scene import EXTENT, FRAME, Scene, spread
from qgis.core import (
    QgsLayoutPoint,
    QgsLayoutSize,
    QgsPalLayerSettings,
    QgsRectangle,
    QgsRuleBasedLabeling,
    QgsRuleBasedRenderer,
    QgsVectorLayerSimpleLabeling,
)
from qgis.PyQt.QtCore import QRectF
from readback import pdf_words

TOP, RIGHT, BOTTOM, LEFT = range(4)
MEMORY = {"LEADERS": None, "BOXES": None}


def inset(scene, x_mm, y_mm):
    """Leave so much paper around the map."""
    scene.map.attemptSetSceneRect(QRectF(x_mm, y_mm, 297 - 2 * x_mm, 210 - 2 * y_mm))
    scene.map.zoomToExtent(QgsRectangle(*EXTENT))


def enlarge(scene):
    scene.layout.pageCollection().page(0).setPageSize(QgsLayoutSize(594, 420))
    scene.map.attemptResize(QgsLayoutSize(*(2 * size for size in scene.map.rect().getRect()[2:])))


CURES = {
    "place the names on the map": lambda scene: {"PLACEMENT": 2},
    "allow more sides": lambda scene: {"SIDES": [TOP, RIGHT, BOTTOM, LEFT]},
    "widen the margins": lambda scene: inset(scene, 58, 45),
    "allow deeper margins": lambda scene: {"MAX_DEPTH": 0},
    "set the text at top and bottom to Automatic": lambda scene: {"TEXT_ANGLE": 0},
    "use a smaller font": lambda scene: {"FONT_SIZE": 6},
    "make the map and its page larger": enlarge,
    "use a numbered key": lambda scene: {"NUMBERED_KEY": True},
    "allow the pinned sides": lambda scene: {"SIDES": [RIGHT, LEFT]},
    "pin fewer features": lambda scene: {"PIN_SIDE": ""},
}


def offered(scene):
    (line,) = (each for each in scene.log.warnings.splitlines() if "got no label" in each)
    return line.split("To make room: ")[1].split(". ")[0].split("; ")


@pytest.mark.parametrize(
    ("paper", "parameters", "expected"),
    [
        ((0, 0), {}, ["widen the margins"]),
        ((0, 0), {"SIDES": [LEFT], "TEXT_ANGLE": 1}, ["widen the margins"]),
        ((10, 0), {}, ["widen the margins", "use a numbered key"]),
        ((15, 0), {}, ["widen the margins", "use a smaller font", "use a numbered key"]),
        ((0, 45), {"SIDES": [LEFT]}, ["allow more sides", "widen the margins"]),
        ((58, 45), {"MAX_DEPTH": 2}, ["allow deeper margins"]),
        (
            (0, 10),
            {"TEXT_ANGLE": 3},
            ["widen the margins", "set the text at top and bottom to Automatic", "use a numbered key"],
        ),
        (
            (58, 45),
            {"SIDES": [RIGHT], "PIN_SIDE": "'left'"},
            ["allow the pinned sides", "pin fewer features"],
        ),
        (
            (58, 80),
            {"SIDES": [LEFT], "LEADER_STYLE": 1},
            ["allow more sides", "use a smaller font", "make the map and its page larger"],
        ),
    ],
)
def test_the_changes_that_are_offered_are_those_that_help(project, tmp_path, paper, parameters, expected):
    def labeled(cure, folder):
        scene = Scene(project, tmp_path / folder, points=spread(16))
        inset(scene, *paper)
        return scene, scene.run(**MEMORY, **{**parameters, **(cure(scene) or {})})["LABELED_COUNT"]

    scene, before = labeled(lambda scene: None, "before")
    expected = expected if "PIN_SIDE" in parameters else ["place the names on the map", *expected]
    assert [next((key for key in CURES if text.startswith(key)), text) for text in offered(scene)] == expected
    for key in expected:
        assert labeled(CURES[key], key)[1] > before, key


def test_a_map_without_margins_is_told_so(scene):
    inset(scene, 0, 0)
    scene.run()
    assert "The map has no margin" in scene.log.warnings
    assert "priority" not in scene.log.warnings


def test_items_around_the_map_count_as_the_end_of_its_margins(scene):
    scene.add_note((0, 0, FRAME[0] - 6, 210))
    scene.run(SIDES=[LEFT])
    assert "have at most 4.0 mm for text" in scene.log.warnings
    assert "The left side is not used: no label fits the 4.0 mm that the paper's edge" in scene.log.notes


def test_a_limit_on_the_depth_is_not_blamed_on_the_paper(scene):
    scene.run(MAX_DEPTH=8)
    assert "The left side is not used: no label fits the 6.5 mm that MAX_DEPTH leaves." in scene.log.notes
    assert "paper" not in scene.log.notes


def test_points_off_the_paper_are_not_blamed_on_an_item(scene):
    scene.map.attemptMove(QgsLayoutPoint(-60, 45))
    scene.run()
    assert "(off the paper: " in scene.log.warnings
    assert offered(scene) == ["move the map onto the paper."]


def hide_layer(scene):
    scene.project.layerTreeRoot().findLayer(scene.towns).setItemVisibilityChecked(False)


def hide_by_scale(scene):
    scene.towns.setScaleBasedVisibility(True)
    scene.towns.setMinimumScale(1000)


def hide_as_coverage(scene):
    scene.towns.setSubsetString("fid < 3")
    scene.layout.atlas().setCoverageLayer(scene.towns)
    scene.layout.atlas().setEnabled(True)
    scene.layout.atlas().setHideCoverage(True)


def lock_another_layer(scene):
    scene.map.setLayers([scene.add_points("peaks", "Peak", spread(2))])


def hide_by_rule(scene):
    root = QgsRuleBasedRenderer.Rule(None)
    root.appendChild(QgsRuleBasedRenderer.Rule(scene.towns.renderer().symbol().clone(), 0, 0, "kind > 9"))
    scene.towns.setRenderer(QgsRuleBasedRenderer(root))


@pytest.mark.parametrize(
    ("prepare", "cause", "untrue"),
    [
        (hide_layer, "not checked in the Layers panel", ["extent", "any text"]),
        (hide_by_scale, "outside the layer's scale range", ["extent", "checked"]),
        (hide_as_coverage, "hidden coverage layer", ["extent", "checked"]),
        (lambda scene: scene.towns.setOpacity(0), "opacity is 0", ["extent", "checked"]),
        (lock_another_layer, "locked layers", ["extent", "checked"]),
        (hide_by_rule, "draws no", ["extent", "any text"]),
        (lambda scene: scene.towns.setSubsetString("kind > 9"), "filter", ["any text"]),
        (lambda scene: scene.map.moveContent(900, 0), "No features lie in the frame", ["any text"]),
        (lambda scene: scene.towns.dataProvider().truncate(), "No features", ["any text"]),
    ],
)
def test_a_map_with_nothing_to_label_is_not_told_that_it_lacks_room(scene, prepare, cause, untrue):
    prepare(scene)
    assert scene.run()["LABELED_COUNT"] == 0
    (warning,) = scene.log.warnings.splitlines()
    assert cause in warning
    assert [
        each for each in ("room", "not used", *untrue) if each in scene.log.warnings + scene.log.notes
    ] == []


def own_labels(field, **more):
    settings = QgsPalLayerSettings()
    settings.fieldName = field
    for name, value in more.items():
        setattr(settings, name, value)
    return settings


def ruled(active, least_scale):
    root, rule = QgsRuleBasedLabeling.Rule(None), QgsRuleBasedLabeling.Rule(own_labels("name"), least_scale)
    rule.setActive(active)
    root.appendChild(rule)
    return QgsRuleBasedLabeling(root)


@pytest.mark.parametrize(
    ("labeling", "twice"),
    [
        (lambda: QgsVectorLayerSimpleLabeling(own_labels("upper(name)", isExpression=True)), True),
        (lambda: QgsVectorLayerSimpleLabeling(own_labels("kind")), False),
        (lambda: QgsVectorLayerSimpleLabeling(own_labels("name", drawLabels=False)), False),
        (
            lambda: QgsVectorLayerSimpleLabeling(own_labels("name", scaleVisibility=True, minimumScale=9)),
            False,
        ),
        (lambda: ruled(True, 50_000), True),
        (lambda: ruled(True, 500_000), False),
        (lambda: ruled(False, 0), False),
    ],
)
def test_names_are_said_to_print_twice_only_if_they_do(scene, labeling, twice):
    scene.towns.setLabeling(labeling())
    scene.towns.setLabelsEnabled(True)
    scene.run(TEXT_ANGLE=3)
    names = [word for word, _ in pdf_words(scene.layout, scene.folder / "page.pdf")[0] if len(word) > 1]
    assert (len(names) > 24, "print twice" in scene.log.warnings) == (twice, twice)
