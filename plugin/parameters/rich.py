"""The parameters of labels that hold more than a name, and of their leaders' colours and ends."""

from __future__ import annotations

from qgis.core import (
    QgsProcessingParameterBoolean,
    QgsProcessingParameterColor,
    QgsProcessingParameterEnum,
)
from qgis.PyQt.QtGui import QColor

from ..messages.translation import tr
from .definitions import FONT_SIZES, Parameter, advanced, explained, expression, number, optional

DETAIL, PICTURE = "DETAIL", "PICTURE"


def rich_parameters() -> list[Parameter]:
    """In the dialog's order."""
    contents = [
        explained(
            expression(DETAIL, tr("Detail under the name")),
            tr(
                "Smaller, lighter lines, such as an address. Tabs, written '\\t', make them a table in an "
                "outlined box, with the name as its header."
            ),
        ),
        explained(
            expression(PICTURE, tr("Picture under the name")),
            tr("The path of an image or SVG file, perhaps from the project's folder. NULL for none."),
        ),
    ]
    return [advanced(optional(each)) for each in (*contents, *_content_looks(), *_line_looks())]


def _content_looks() -> list[Parameter]:
    return [
        explained(
            number("DETAIL_SIZE", tr("Detail size (points)"), None, *FONT_SIZES),
            tr("Not set, it is four fifths of each name's size."),
        ),
        explained(
            QgsProcessingParameterColor("DETAIL_COLOR", tr("Detail colour"), None, False, True),
            tr("Not set, it is a paler shade of each name's colour."),
        ),
        explained(
            expression("EMPHASIS", tr("Emphasise the detail where")),
            tr(
                "A condition for each cell or line of the detail, such as @cell_value > 50. It may use "
                "fields, @cell_value, @cell_text, @row_name, @row_values, @column_name and @column_number."
            ),
        ),
        explained(
            QgsProcessingParameterColor("EMPHASIS_COLOR", tr("Emphasis colour"), QColor("#b2182b"), False),
            tr("Emphasised text is also bold, so that it stands out in black and white."),
        ),
        explained(
            number("PICTURE_WIDTH", tr("Picture width (mm)"), 15, 0.5, 1000),
            tr("On paper. The height follows from the picture's shape."),
        ),
    ]


def _line_looks() -> list[Parameter]:
    ends = [tr("At the marker's edge"), tr("In a dot"), tr("In an arrow")]
    return [
        explained(
            expression("LINE_COLOR_EXPRESSION", tr("Line colour by feature")),
            tr("For leaders and outlines. If NULL, the symbol's colour or the line colour applies."),
        ),
        explained(
            QgsProcessingParameterBoolean("LINE_COLOR_FROM_SYMBOL", tr("Line colour from the symbol"), False),
            tr("Leaders and outlines take the colour in which the layer draws their feature."),
        ),
        explained(
            QgsProcessingParameterEnum("LEADER_END", tr("Leaders end"), ends, False, 0),
            tr("At their feature. One that has no marker gets a dot, unless arrows are chosen."),
        ),
    ]
