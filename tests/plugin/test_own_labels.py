"""A run that names no label text starts from the layer's own."""

import pytest
from own_labels import give_labels, label_settings, towns
from qgis.core import (
    QgsProcessingException,
    QgsRuleBasedLabeling,
    QgsUnitTypes,
    QgsVectorFileWriter,
    QgsVectorLayer,
)
from runs import UNIT, at, make_layer, run

pytestmark = pytest.mark.usefixtures("project")

BARE = {"LABEL": None, "FONT": None}


def look(result):
    """The family, size and boldness that the labels print in."""
    font = result.layer("BOXES").labeling().settings().format().font()
    points = result.values("BOXES", "text_size")[0] / UNIT * 72 / 25.4
    return font.family(), round(points, 2), font.bold()


@pytest.mark.parametrize("blank", [None, "", " "])
def test_without_labels_it_is_the_display_name(blank):
    layer = towns()
    assert sorted(run(layer, LABEL=blank).values("BOXES")) == ["Ash", "Elm", "Oak"]
    layer.setDisplayExpression("size || ' homes'")
    assert sorted(run(layer, LABEL=blank).values("BOXES")) == ["10 homes", "20 homes", "30 homes"]


@pytest.mark.parametrize("switched_on", [True, False])
def test_the_layers_text_and_font_are_taken(switched_on):
    layer = give_labels(towns(), "local name")
    layer.setLabelsEnabled(switched_on)
    result = run(layer, **BARE)
    assert sorted(result.values("BOXES")) == ["Eiche", "Esche", "Ulme"]
    assert look(result) == ("DejaVu Serif", 11, True)
    assert result.layer("BOXES").labeling().settings().format().color().name() == "#204080"
    assert (layer.labelsEnabled(), result.log.warnings) == (switched_on, [])


def test_what_the_run_sets_beats_the_layers_font():
    layer = give_labels(towns(), "name")
    assert look(run(layer, **BARE, FONT_SIZE=7)) == ("DejaVu Serif", 7, True)
    assert look(run(layer, **BARE, USE_LAYER_FONT=False))[1:] == (8, False)


def test_a_run_with_its_own_text_keeps_the_default_font_unless_it_asks():
    layer = give_labels(towns(), "local name")
    assert look(run(layer, LABEL="name")) == ("DejaVu Sans", 8, False)
    assert look(run(layer, LABEL="name", USE_LAYER_FONT=True)) == ("DejaVu Serif", 11, True)


def test_a_size_on_the_ground_is_taken_at_the_frames_scale():
    layer = give_labels(towns(), "name", size=254, unit=QgsUnitTypes.RenderUnit.RenderMapUnits)
    assert look(run(layer, **BARE))[1] == pytest.approx(7.2, abs=0.05)


def test_each_feature_gets_the_text_of_its_first_active_rule():
    def rule(text, condition, active=True):
        made = QgsRuleBasedLabeling.Rule(label_settings(text) if text else None, 0, 0, condition)
        made.setActive(active)
        made.setIsElse(condition == "ELSE")
        return made

    layer, root, large = towns(), rule("", ""), rule("", "size > 15 -- not the smallest")
    large.appendChild(rule("upper(name)", "size > 25"))
    large.appendChild(rule("local name", ""))
    for child in (rule("'off'", "", active=False), rule("name || '.'", "ELSE"), large):
        root.appendChild(child)
    layer.setLabeling(QgsRuleBasedLabeling(root))
    assert sorted(run(layer, **BARE).values("BOXES")) == ["Ash.", "OAK", "Ulme"]


def test_a_file_brings_the_labels_of_its_saved_style(project, tmp_path):
    path, options = str(tmp_path / "towns.gpkg"), QgsVectorFileWriter.SaveVectorOptions()
    QgsVectorFileWriter.writeAsVectorFormatV3(towns(), path, project.transformContext(), options)
    give_labels(QgsVectorLayer(path), "local name").saveNamedStyle(str(tmp_path / "towns.qml"))
    result = run(path, **BARE)
    assert (sorted(result.values("BOXES"))[0], look(result)) == ("Eiche", ("DejaVu Serif", 11, True))


def test_a_layer_without_fields_is_refused():
    layer = make_layer([(at(9, 9), "")])
    layer.dataProvider().deleteAttributes([0])
    layer.updateFields()
    with pytest.raises(QgsProcessingException, match="the layer has no field to print"):
        run(layer, LABEL=None)
