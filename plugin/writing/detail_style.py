"""The label rules that print the detail: one for each column, and one more for its emphasised cells.

They follow from a layer's fields and from the format of its names, so they are made anew after every run.
"""

from __future__ import annotations

from qgis.core import (
    QgsAbstractVectorLayerLabeling,
    QgsPalLayerSettings,
    QgsProperty,
    QgsRuleBasedLabeling,
    QgsSymbolLayerUtils,
    QgsTextFormat,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
)
from qgis.PyQt.QtGui import QColor

from ..messages.translation import tr
from ..parameters.settings import Look
from ..text.cards import detail_look
from .card_names import detail_field, own_fields
from .text_style import CENTRE_X, CENTRE_Y, is_light, text_settings

_Rule = QgsRuleBasedLabeling.Rule
_Key = QgsPalLayerSettings.Property
_PALER = 0.25
"""The share of the ground's colour in the detail's. Small grey text with more is hard to read."""
_OUTSIDE_TABLES = "coalesce(\"box_head\", '') = ''"
"""A table has a ground of its own, on which a halo would show."""


def fit_detail_rules(layer: QgsVectorLayer) -> None:
    """Give the boxes the rules that their fields call for, and no others."""
    fields, labeling = own_fields(layer), layer.labeling()
    printed = list(filter(detail_field, fields))
    if labeling is None or not (printed or _has_detail(labeling)):
        return
    names = names_only(labeling)
    if not (printed and names.subProviders()):
        layer.setLabeling(names)
        return
    name_format = names.settings(names.subProviders()[0]).format()
    root = _Rule(None)
    root.appendChild(
        names.rootRule().clone()
        if isinstance(names, QgsRuleBasedLabeling)
        else _Rule(QgsPalLayerSettings(names.settings()))
    )
    root.children()[0].setDescription(tr("Name"))
    for field in printed:
        root.appendChild(_detail_rule(field, name_format, "det_color" in fields))
    ruled = QgsRuleBasedLabeling(root)
    if "box_head" in fields:
        _switch_halo(ruled, "", _OUTSIDE_TABLES)
    layer.setLabeling(ruled)


def names_only(labeling: QgsAbstractVectorLayerLabeling) -> QgsAbstractVectorLayerLabeling:
    """A copy of a labeling as it was before it got the detail's rules."""
    if not _has_detail(labeling):
        return labeling.clone()
    root = _Rule(None)
    for rule in labeling.rootRule().children():
        if not _is_detail(rule):
            root.appendChild(rule.clone())
    names = QgsRuleBasedLabeling(root)
    _switch_halo(names, _OUTSIDE_TABLES, "")
    only = root.children()[0] if len(root.children()) == 1 else None
    if only is None or only.filterExpression() or only.dependsOnScale():
        return names
    if only.settings() is None:
        return QgsRuleBasedLabeling(only.clone())
    return names if only.children() else QgsVectorLayerSimpleLabeling(QgsPalLayerSettings(only.settings()))


def _has_detail(labeling: QgsAbstractVectorLayerLabeling) -> bool:
    return isinstance(labeling, QgsRuleBasedLabeling) and any(map(_is_detail, labeling.rootRule().children()))


def _is_detail(rule: QgsRuleBasedLabeling.Rule) -> bool:
    return rule.settings() is not None and detail_field(rule.settings().fieldName) is not None


def _detail_rule(field: str, name: QgsTextFormat, has_own_color: bool) -> QgsRuleBasedLabeling.Rule:
    prefix, is_bold = detail_field(field) or ("", False)
    font, color = name.font(), name.color()
    look = Look(font.family(), name.size(), False, font.italic(), color, color, 0.0, False, False)
    settings = text_settings(detail_look(look, is_bold))
    settings.fieldName = field
    text = settings.format()
    text.setBuffer(name.buffer())
    settings.setFormat(text)
    ground = QgsSymbolLayerUtils.encodeColor(QColor("black" if is_light(color) else "white"))
    own = f"coalesce(nullif(\"text_color\", ''), '{QgsSymbolLayerUtils.encodeColor(color)}')"
    plain = '"det_color"' if has_own_color else f"color_mix_rgb({own}, '{ground}', {_PALER})"
    expressions = {
        _Key.Size: '"det_size"',
        _Key.PositionX: f'{CENTRE_X} + "{prefix}_dx"',
        _Key.PositionY: f'{CENTRE_Y} + "{prefix}_dy"',
        _Key.Hali: f'"{prefix}_hali"',
        _Key.MultiLineAlignment: f'"{prefix}_hali"',
        _Key.Color: '"det_stress"' if is_bold else plain,
    }
    for key, expression in expressions.items():
        settings.dataDefinedProperties().setProperty(key, QgsProperty.fromExpression(expression))
    number = prefix.removeprefix("det")
    title = tr("Detail") if number == "0" else tr("Column {number}").format(number=number)
    title = tr("{part}, emphasised").format(part=title) if is_bold else title
    return _Rule(settings, 0, 0, f'length("{field}") > 0', title)


def _switch_halo(labeling: QgsRuleBasedLabeling, old: str, new: str) -> None:
    """Replace the expression that says where a halo is drawn, unless the user has another."""
    for rule in labeling.rootRule().descendants():
        if rule.settings() is None or not (old or rule.settings().format().buffer().enabled()):
            continue
        properties = rule.settings().dataDefinedProperties()
        present = (
            properties.property(_Key.BufferDraw).asExpression()
            if properties.isActive(_Key.BufferDraw)
            else ""
        )
        if present == old:
            properties.setProperty(_Key.BufferDraw, QgsProperty.fromExpression(new) if new else QgsProperty())
