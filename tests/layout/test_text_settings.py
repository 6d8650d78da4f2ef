"""Every text setting that a run keeps or takes over is measured as it prints, or named in a warning."""

import numpy as np
import pytest
from layout_scene import Scene
from qgis.core import (
    Qgis,
    QgsLineSymbol,
    QgsPalLayerSettings,
    QgsProperty,
    QgsRuleBasedLabeling,
    QgsSingleSymbolRenderer,
    QgsStringReplacement,
    QgsStringReplacementCollection,
    QgsStringUtils,
    QgsTextBackgroundSettings,
    QgsTextFormat,
    QgsUnitTypes,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
)
from qgis.PyQt.QtCore import QSizeF
from qgis.PyQt.QtGui import QColor, QFont
from readback import PIXELS_PER_MM, image, on_page
from runs import places, run

from boundary_labeling.plugin.layout.overlay.item import Overlay

TEXT = {"LABEL": "'little mill of Straße\nand hill'", "SIDES": [1]}
CASE = getattr(Qgis, "Capitalization", None) or QgsStringUtils.Capitalization
KEY = QgsPalLayerSettings.Property
MILLIMETRES = QgsUnitTypes.RenderUnit.RenderMillimeters


@pytest.fixture
def town(project, tmp_path):
    return Scene(project, tmp_path, points=[(509_000, 5_006_000)])


def of_font(change):
    def restyle(text):
        font = text.font()
        change(font)
        text.setFont(font)

    return restyle


def with_buffer(text):
    text.buffer().setEnabled(True)
    text.buffer().setSize(3)
    text.buffer().setColor(QColor("gray"))


def with_background(text):
    text.background().setEnabled(True)
    text.background().setSize(QSizeF(1.5, 1.5))
    text.background().setFillColor(QColor("gray"))


def with_line_pitch(text):
    text.setLineHeightUnit(MILLIMETRES)
    text.setLineHeight(6)


FONTS = {
    "capitals": lambda text: text.setCapitalization(CASE.AllUppercase),
    "title case": lambda text: text.setCapitalization(CASE.TitleCase),
    "letter spacing": of_font(lambda font: font.setLetterSpacing(QFont.SpacingType.AbsoluteSpacing, 1)),
    "word spacing": of_font(lambda font: font.setWordSpacing(4)),
    "named style": lambda text: text.setNamedStyle("Bold"),
    "line height": lambda text: text.setLineHeight(2),
}
if Qgis.QGIS_VERSION_INT >= 32800:
    FONTS["small capitals"] = lambda text: text.setCapitalization(CASE.SmallCaps)
    FONTS["stretch"] = lambda text: text.setStretchFactor(125)
    FONTS["line pitch"] = with_line_pitch
KEPT = {**FONTS, "buffer": with_buffer, "background": with_background}


def restyle(layer, text_change=None, change=None):
    settings = layer.labeling().settings()
    text = settings.format()
    if text_change:
        text_change(text)
    settings.setFormat(text)
    if change:
        change(settings)
    layer.setLabeling(QgsVectorLayerSimpleLabeling(settings))


def printed_size(scene):
    """The width and height of the one label's ink, which must lie in its box and fill it."""
    (box,) = (each.boundingBox() for each in on_page(scene.map, scene.result("Labels")).values())
    first = int((box.xMinimum() + 0.1) * PIXELS_PER_MM)
    rows, columns = np.nonzero(image(scene.layout)[:, first:].min(axis=2) < 200)
    x, y = (columns + first + 0.5) / PIXELS_PER_MM, (rows + 0.5) / PIXELS_PER_MM
    assert box.xMaximum() - 3.2 < x.max() < box.xMaximum()
    assert box.yMinimum() < y.min() < box.yMinimum() + 1.8 and box.yMaximum() - 1.8 < y.max() < box.yMaximum()
    return np.array([np.ptp(x), np.ptp(y)])


def give_labels(layer, change):
    text = QgsTextFormat()
    text.setFont(QFont("DejaVu Sans"))
    text.setSize(8)
    layer.setLabeling(QgsVectorLayerSimpleLabeling(QgsPalLayerSettings()))
    restyle(layer, change=lambda settings: settings.setFormat(text))
    restyle(layer, change)


@pytest.mark.parametrize("name", KEPT)
def test_a_kept_setting_prints_and_its_box_fits_it(town, name):
    town.run(**TEXT)
    plain = printed_size(town)
    restyle(town.result("Labels"), KEPT[name])
    town.run(**TEXT)
    assert np.abs(printed_size(town) - plain).max() > 0.5
    assert not town.log.warnings


@pytest.mark.parametrize("name", FONTS)
def test_a_setting_of_the_layers_font_is_taken_over_and_measured(town, name):
    give_labels(town.towns, None)
    town.run(USE_LAYER_FONT=True, **TEXT)
    plain = printed_size(town)
    give_labels(town.towns, FONTS[name])
    town.run(USE_LAYER_FONT=True, **TEXT)
    taken = printed_size(town)
    assert np.abs(taken - plain).max() > 0.5
    town.run(USE_LAYER_FONT=True, **TEXT)
    assert printed_size(town) == pytest.approx(taken, abs=0.2)
    assert not town.log.warnings


def test_a_font_that_is_chosen_later_prints_as_it_would_have_at_first(town):
    town.run(**TEXT)
    plain = printed_size(town)
    town.run(FONT="DejaVu Serif", BOLD=True, **TEXT)
    town.run(**TEXT)
    assert printed_size(town) == pytest.approx(plain, abs=0.1)
    town.reopen()
    assert printed_size(town) == pytest.approx(plain, abs=0.1)


def test_small_capitals_on_the_font_itself_do_not_stop_a_run(town):
    give_labels(town.towns, of_font(lambda font: font.setCapitalization(QFont.Capitalization.SmallCaps)))
    town.run(USE_LAYER_FONT=True, **TEXT)
    printed_size(town)


def test_spacing_prints_the_same_on_a_map_in_degrees(project, tmp_path):
    widths = []
    for crs, extent in (("EPSG:32633", (0, 0, 18_000, 12_000)), ("EPSG:4326", (0, 0, 0.18, 0.12))):
        scene = Scene(project, tmp_path / crs[5:], crs, extent, [(extent[2] / 2, extent[3] / 2)])
        give_labels(scene.towns, FONTS["letter spacing"])
        scene.run(USE_LAYER_FONT=True, **TEXT)
        scene.reopen()
        widths.append(printed_size(scene)[0])
    assert widths[0] == pytest.approx(widths[1], abs=0.2)


@pytest.mark.parametrize("then", ["bold", "larger", "overlay deleted", "saved by the first release"])
def test_kept_settings_are_measured_whatever_else_changes(town, then):
    town.run(**TEXT)
    for change in (FONTS["capitals"], with_buffer):
        restyle(town.result("Labels"), change)
    if then == "overlay deleted":
        town.layout.removeLayoutItem(town.overlay())
    elif then == "saved by the first release":
        look = Overlay.of(town.map).recall("look")
        Overlay.of(town.map).remember(look={key: look[key] for key in look.keys() - {"typeface", "halo"}})
    town.run(BOLD=then == "bold", FONT_SIZE=9 if then == "larger" else 8, **TEXT)
    printed_size(town)
    is_upper = town.result("Labels").labeling().settings().format().capitalization() == CASE.AllUppercase
    assert is_upper == (then != "overlay deleted")


def override(key, expression):
    return lambda labels: labels.dataDefinedProperties().setProperty(
        key, QgsProperty.fromExpression(expression)
    )


def substitute(labels):
    labels.useSubstitutions = True
    labels.substitutions = QgsStringReplacementCollection([QgsStringReplacement("mill", "windmill")])


def oval(text):
    with_background(text)
    text.background().setType(QgsTextBackgroundSettings.ShapeType.ShapeEllipse)


@pytest.mark.parametrize(
    ("text_change", "change", "name"),
    [
        (None, override(KEY.Size, '"text_size" * 2'), "Font size"),
        (None, override(KEY.Bold, "kind = 0"), "Bold"),
        (None, override(KEY.FontCase, "'Upper'"), "Font case"),
        (None, lambda labels: setattr(labels, "fieldName", "label_text"), "another text"),
        (None, lambda labels: setattr(labels, "autoWrapLength", 5), "wrapping"),
        (None, substitute, "substitutes"),
        (lambda text: text.setAllowHtmlFormatting(True), None, "HTML"),
        (lambda text: text.setOrientation(QgsTextFormat.VerticalOrientation), None, "vertical"),
        (oval, None, "shaped background"),
    ],
)
def test_a_setting_that_is_not_measured_is_named(town, text_change, change, name):
    town.run()
    restyle(town.result("Labels"), text_change, change)
    town.run()
    (warning,) = town.log.warnings.splitlines()
    assert name in warning and "“Labels”" in warning


def test_colours_need_no_warning_but_a_rule_with_another_font_does(town):
    def add_rule(text_change):
        labeling = town.result("Labels").labeling()
        settings = labeling.settings(labeling.subProviders()[0])
        other, text = QgsPalLayerSettings(settings), settings.format()
        text_change(text)
        other.setFormat(text)
        override(KEY.BufferColor, "'red'")(other)
        rules = QgsRuleBasedLabeling(QgsRuleBasedLabeling.Rule(None))
        for each, condition in ((settings, "kind = 0"), (other, "kind <> 0")):
            rules.rootRule().appendChild(
                QgsRuleBasedLabeling.Rule(QgsPalLayerSettings(each), 0, 0, condition)
            )
        town.result("Labels").setLabeling(rules)
        town.run()

    town.run()
    add_rule(lambda text: text.setColor(QColor("red")))
    assert not town.log.warnings
    add_rule(FONTS["named style"])
    assert "another font" in town.log.warnings


def test_an_open_layer_on_an_extents_boxes_is_named_if_its_style_does_not_fit_them(project, tmp_path):
    path = str(tmp_path / "labels.gpkg")
    run(places([(50, 50)]), BOXES=path, BOLD=True)
    layer = project.addMapLayer(QgsVectorLayer(path, "Names"))
    assert not run(places([(50, 50)]), BOXES=path, BOLD=True, FONT_SIZE=12).log.warnings
    restyle(layer, FONTS["capitals"])
    assert "“Names”" in run(places([(50, 50)]), BOXES=path, BOLD=True).warning("capitals")


def test_leaders_are_kept_apart_for_the_width_that_the_user_gave_them(town, monkeypatch):
    from boundary_labeling.plugin.run import steps

    widths, place = [], steps.place_labels
    monkeypatch.setattr(
        steps, "place_labels", lambda *a, **k: widths.append(a[2].line_width) or place(*a, **k)
    )
    town.run(CASING=True)
    town.run(CASING=True)
    town.result("Leaders").setRenderer(QgsSingleSymbolRenderer(QgsLineSymbol.createSimple({"width": "0.6"})))
    town.run(CASING=True)
    town.run(CASING=True, LINE_WIDTH=0.2)
    assert widths == [0.15, 0.15, 0.6, 0.2]
