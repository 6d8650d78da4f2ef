"""The label rules that print the detail: one for each cell.

QGIS rounds the pitch of a text's lines to whole pixels, by which a column of twelve is a tenth too tall at
130 dpi. So each cell has a position of its own.

The rules follow from a layer's fields and the format of its names, so they are made anew after every run.
"""

from __future__ import annotations

import re
from typing import Any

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
from .card_names import COLUMN_ALIGN, ROW_TEXT, own_fields
from .text_style import CENTRE_X, CENTRE_Y, is_light, text_settings

_Rule = QgsRuleBasedLabeling.Rule
_Key = QgsPalLayerSettings.Property
_PALER = 0.25
"""The share of the ground's colour in the detail's. Small grey text with more is hard to read."""
_CELL_TEXT = re.compile(r'string_to_array\("row\d+", char\(9\)\)')
_OUTSIDE_TABLES = "coalesce(\"box_head\", '') = ''"
"""A table has a ground of its own, on which a halo would show."""


def fit_detail_rules(layer: QgsVectorLayer) -> None:
    """Give the boxes the rules that their fields call for, and no others."""
    fields, labeling = own_fields(layer), layer.labeling()
    printed = list(filter(ROW_TEXT.fullmatch, fields))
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
    model = _detail_settings(name_format, fields)
    columns = max(len(list(filter(COLUMN_ALIGN.fullmatch, fields))) - 1, 1)
    for row in range(1, len(printed) + 1):
        first, *others = (_cell_rule(model, row, column, fields) for column in range(1, columns + 1))
        for rule in others:
            first.appendChild(rule)
        root.appendChild(first)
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
    return rule.settings() is not None and bool(_CELL_TEXT.match(rule.settings().fieldName))


def _detail_settings(name: QgsTextFormat, fields: list[str]) -> QgsPalLayerSettings:
    """What all cells share: the name's family, slant and halo, in a regular weight and a paler colour."""
    font, color = name.font(), name.color()
    settings = text_settings(
        Look(font.family(), name.size(), False, font.italic(), color, color, 0.0, False, False)
    )
    text = settings.format()
    text.setBuffer(name.buffer())
    settings.setFormat(text)
    settings.isExpression = True
    ground = QgsSymbolLayerUtils.encodeColor(QColor("black" if is_light(color) else "white"))
    own = f"coalesce(nullif(\"text_color\", ''), '{QgsSymbolLayerUtils.encodeColor(color)}')"
    paler = '"det_color"' if "det_color" in fields else f"color_mix_rgb({own}, '{ground}', {_PALER})"
    _define(settings, {_Key.Size: '"det_size"', _Key.Color: paler, _Key.MultiLineAlignment: ""})
    return settings


def _cell_rule(
    model: QgsPalLayerSettings, row: int, column: int, fields: list[str]
) -> QgsRuleBasedLabeling.Rule:
    settings = QgsPalLayerSettings(model)
    settings.fieldName = f'string_to_array("row{row}", char(9))[{column - 1}]'

    def of_column(part: str) -> str:
        across, own = f'"col0_{part}"', f'"col{column}_{part}"'
        if column > 1:
            return own
        return f'if(strpos("row{row}", char(9)) > 0, {own}, {across})' if "col1_dx" in fields else across

    expressions = {
        _Key.PositionX: f'{CENTRE_X} + {of_column("dx")} + {row - 1} * "det_dx"',
        _Key.PositionY: f'{CENTRE_Y} + {of_column("dy")} + {row - 1} * "det_dy"',
        _Key.Hali: of_column("hali"),
    }
    if f"row{row}_em" in fields:
        is_emphasised = f"substr(coalesce(\"row{row}_em\", ''), {column}, 1) = 'y'"
        plain = model.dataDefinedProperties().property(_Key.Color).asExpression()
        expressions[_Key.Color] = f'if({is_emphasised}, "det_stress", {plain})'
        expressions[_Key.Bold] = is_emphasised
        # An override of the weight would else set the text upright.
        expressions[_Key.Italic] = "TRUE" if model.format().font().italic() else ""
    _define(settings, expressions)
    title = (
        tr("Column {number}").format(number=column)
        if column > 1
        else tr("Detail, row {number}").format(number=row)
    )
    return _Rule(
        settings,
        0,
        0,
        f'length("row{row}") > 0' if column == 1 else f"length({settings.fieldName}) > 0",
        title,
    )


def _define(settings: QgsPalLayerSettings, expressions: dict[Any, str]) -> None:
    """An empty expression removes an override."""
    for key, expression in expressions.items():
        given = QgsProperty.fromExpression(expression) if expression else QgsProperty()
        settings.dataDefinedProperties().setProperty(key, given)


def _switch_halo(labeling: QgsRuleBasedLabeling, old: str, new: str) -> None:
    """Replace the expression that says where a halo is drawn, unless the user has another."""
    for rule in labeling.rootRule().descendants():
        if rule.settings() is None:
            continue
        # The buffer is a part of this copy, and QGIS crashes if that is freed first.
        text = rule.settings().format()
        if not (old or text.buffer().enabled()):
            continue
        properties = rule.settings().dataDefinedProperties()
        present = (
            properties.property(_Key.BufferDraw).asExpression()
            if properties.isActive(_Key.BufferDraw)
            else ""
        )
        if present == old:
            _define(rule.settings(), {_Key.BufferDraw: new})
