"""The parameters that the algorithms share."""

from __future__ import annotations

from qgis.core import (
    QgsApplication,
    QgsProcessing,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterColor,
    QgsProcessingParameterEnum,
    QgsProcessingParameterExpression,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterNumber,
    QgsProcessingParameterString,
    QgsProcessingParameterVectorLayer,
)
from qgis.core import QgsProcessingParameterDefinition as Parameter
from qgis.PyQt.QtGui import QColor

from ..messages.translation import tr
from ..support.versions import font_families

INPUT, PLACEMENT, AVOID, SUBJECT = "INPUT", "PLACEMENT", "AVOID", "SUBJECT"
LABEL, USE_LAYER_FONT = "LABEL", "USE_LAYER_FONT"
PREVIOUS, KEEP, FEATURE_KEY = "PREVIOUS", "KEEP", "FEATURE_KEY"
FONT_SIZES = (0.5, 500.0)
"""The least and the greatest size of text, in points."""
_LONGEST_MM = 20_000.0


def advanced(parameter: Parameter) -> Parameter:
    """Move a parameter to the dialog's Advanced section."""
    parameter.setFlags(parameter.flags() | Parameter.Flag.FlagAdvanced)
    return parameter


def explained(parameter: Parameter, help_text: str) -> Parameter:
    """Give a parameter its tooltip, which is also its entry in the reference."""
    parameter.setHelp(help_text)
    return parameter


def number(
    name: str, title: str, default: float | None, least: float = 0.0, most: float = _LONGEST_MM
) -> Parameter:
    """A real number, shown with two decimals."""
    kind = QgsProcessingParameterNumber.Type.Double
    parameter = QgsProcessingParameterNumber(name, title, kind, default, False, least, most)
    parameter.setMetadata({"widget_wrapper": {"decimals": 2}})
    return parameter


def source_parameters() -> list[Parameter]:
    """The features and their text."""
    return [
        explained(
            QgsProcessingParameterFeatureSource(
                INPUT, tr("Layer to label"), [QgsProcessing.SourceType.TypeVectorAnyGeometry]
            ),
            tr("Usually points. A line or polygon gets a point on its part inside the frame."),
        ),
        explained(
            expression(LABEL, tr("Label text")),
            tr(
                "A field or an expression. Features with NULL, empty or blank text get no label. Not set, it "
                "is the text of the layer's own labels, in their font, or else the layer's display name."
            ),
        ),
    ]


def optional(parameter: Parameter) -> Parameter:
    """QGIS 3.22 refuses a saved model that lacks a parameter, unless that is optional."""
    parameter.setFlags(parameter.flags() | Parameter.Flag.FlagOptional)
    return parameter


def label_parameters() -> list[Parameter]:
    """Where labels go and what they look like, in the dialog's order."""
    where, *on_map = _map_parameters()
    rest = [_avoid_parameter(), _subject_parameter(), *on_map, *_revision_parameters()]
    rest += [*_placement_parameters(), *_look_parameters()]
    return [where, *_main_parameters(), *map(advanced, rest)]


def _revision_parameters() -> list[Parameter]:
    """What a run takes over from the one before."""
    polygons = [QgsProcessing.SourceType.TypeVectorPolygon]
    kept = [tr("Earlier positions and hand edits"), tr("Only hand edits"), tr("Nothing: start afresh")]
    return [
        explained(
            QgsProcessingParameterVectorLayer(PREVIOUS, tr("Earlier labels"), polygons, optional=True),
            tr("The Labels output of an earlier run, with your edits. This run may write to the same file."),
        ),
        explained(
            optional(QgsProcessingParameterEnum(KEEP, tr("Keep from the earlier labels"), kept, False, 0)),
            tr("Hand edits are boxes that were moved or fixed, retyped text, and hidden labels."),
        ),
        explained(
            expression(FEATURE_KEY, tr("Feature key")),
            tr(
                "A value that is each feature's own and lasts, by which an edit finds its feature again. "
                "Without one, two of a feature's id, position and text must stay the same."
            ),
        ),
    ]


def _map_parameters() -> list[Parameter]:
    """Whether labels stand on the map, and how."""
    places = [
        tr("In the margins"),
        tr("On the map"),
        tr("On the map, then in the margins"),
        tr("Around the subject"),
    ]
    parameters = [
        explained(
            QgsProcessingParameterEnum(PLACEMENT, tr("Placement"), places, False, 0),
            tr(
                "On the map, a name stands beside its point or inside its area, or else on a short leader. "
                "The third choice sends the names that are left to the margins. Around the subject, names "
                "stand in a ring."
            ),
        ),
        explained(
            number("MAX_LEADER", tr("Longest leader on the map (mm)"), None),
            tr("Not set, a name may go to any free space nearby. At 0, no name on the map has a leader."),
        ),
        explained(
            number("OFFSET", tr("Gap between a marker and its name (mm)"), 0.3, 0, 100),
            tr("For names that stand beside their points, from the marker's edge to the box."),
        ),
        explained(
            QgsProcessingParameterBoolean("NUMBER_LEFTOVERS", tr("Number the names that fit nowhere"), False),
            tr("Such a name becomes a number on the map. The Key output lists each number's text."),
        ),
    ]
    return [optional(parameter) for parameter in parameters]


def _avoid_parameter() -> Parameter:
    kind = QgsProcessing.SourceType.TypeVectorAnyGeometry
    return explained(
        QgsProcessingParameterMultipleLayers(AVOID, tr("Layers to keep off"), kind, optional=True),
        tr(
            "Names on the map keep off these points, lines and polygons as they print, and leaders off the "
            "markers. Of a polygon without a fill, only the outline counts."
        ),
    )


def _subject_parameter() -> Parameter:
    kind = QgsProcessing.SourceType.TypeVectorPolygon
    return explained(
        QgsProcessingParameterFeatureSource(SUBJECT, tr("Subject to stand around"), [kind], optional=True),
        tr(
            "For the placement around the subject. Not set, it is the outline of the labeled features. Of an "
            "atlas's coverage layer, each page takes its own feature."
        ),
    )


def expression(name: str, title: str) -> Parameter:
    """An optional expression on the features of the input."""
    return QgsProcessingParameterExpression(name, title, None, INPUT, True)


def _main_parameters() -> list[Parameter]:
    sides = [tr("Top"), tr("Right"), tr("Bottom"), tr("Left")]
    side_choice = QgsProcessingParameterEnum("SIDES", tr("Sides"), sides, True, [0, 1, 2, 3])
    side_choice.setMetadata({"widget_wrapper": {"useCheckBoxes": True, "columns": 4}})
    font = QgsProcessingParameterString("FONT", tr("Font family"), None, False, True)
    if QgsApplication.platform() != "qgis_process":
        font.setMetadata({"widget_wrapper": {"value_hints": font_families()}})
    styles = [tr("One bend"), tr("Straight"), tr("Two bends"), tr("Diagonal")]
    return [
        explained(side_choice, tr("The margins, or the sides of a ring, that may hold labels.")),
        explained(
            font,
            tr("The name of an installed font. Empty for the font of QGIS's interface."),
        ),
        explained(
            number("FONT_SIZE", tr("Text size (points)"), 8, *FONT_SIZES),
            tr("The size on paper, when the map is printed at its scale."),
        ),
        explained(
            expression("PRIORITY", tr("Priority")),
            tr("A number for each feature. When room runs out, higher ones are kept first. NULL is lowest."),
        ),
        explained(
            QgsProcessingParameterEnum("LEADER_STYLE", tr("Leader style"), styles, False, 0),
            tr(
                "For leaders to the margins or a ring. One bend: along the side, then straight out. "
                "Straight: one segment at any angle. Two bends: straight out, with both bends in the margin. "
                "Diagonal: slanted, then straight out."
            ),
        ),
    ]


def _placement_parameters() -> list[Parameter]:
    angles = [tr("Automatic"), tr("Horizontal"), tr("Slanted"), tr("Upright")]
    return [
        explained(
            QgsProcessingParameterEnum("TEXT_ANGLE", tr("Text angle at top and bottom"), angles, False, 0),
            tr(
                "In the margins. Horizontal text stands in staggered rows. Automatic turns the text only "
                "where that places clearly more labels."
            ),
        ),
        explained(
            number("WRAP_WIDTH", tr("Wrap text at (mm, 0 only to fit)"), 0),
            tr(
                "The widest line. At 0, text wraps only where it would not fit otherwise, or where that "
                "saves a leader on the map. A number or an initial stays with its word."
            ),
        ),
        explained(
            number("MAX_DEPTH", tr("Deepest margin (mm, 0 for no limit)"), 0),
            tr("No label reaches farther from the frame than this. Text is wrapped to fit."),
        ),
        explained(
            expression("PIN_SIDE", tr("Pin to side")),
            tr("'top', 'right', 'bottom' or 'left', in any letter case, or NULL for any side."),
        ),
        explained(
            QgsProcessingParameterBoolean("NUMBERED_KEY", tr("Print numbers, with the text in a key"), False),
            tr("Numbers the labels in reading order. The Key output lists each number's text."),
        ),
        explained(
            number("CLEARANCE", tr("Clearance around leaders (mm)"), 0.5, 0, 100),
            tr(
                "The gap to keep from other leaders and markers, where it can be had. A full page may hold "
                "a few labels fewer with a wide one. Leaders always keep off labeled markers, and 0.3 mm or "
                "twice the line width apart."
            ),
        ),
        explained(
            number("MARKER_RADIUS", tr("Marker radius (mm, 0 for as drawn)"), 0, 0, 100),
            tr(
                "Leaders start at the edge of their own marker, and keep off the others. At 0, each "
                "marker is measured as the layer draws it."
            ),
        ),
        explained(
            number("PADDING", tr("Padding in the boxes (mm)"), 0.2, 0, 100),
            tr("Room added on every side of the text."),
        ),
        explained(
            number("SPACING", tr("Spacing between boxes (mm)"), 0.2, 0, 1000),
            tr("The least gap between neighbouring boxes."),
        ),
        explained(
            number("DISTANCE", tr("Distance from the frame (mm)"), 1.5, 0, 1000),
            tr("The gap between the frame and the boxes in its margins."),
        ),
    ]


def _look_parameters() -> list[Parameter]:
    own_font = tr("Use the font and colour of the layer's own labels")
    return [
        explained(
            optional(QgsProcessingParameterBoolean(USE_LAYER_FONT, own_font, False)),
            tr(
                "Replaces the font with its style, capitals and spacing, the size and the text colour. "
                "Those labels may be switched off."
            ),
        ),
        explained(QgsProcessingParameterBoolean("BOLD", tr("Bold"), False), tr("Sets all text in bold.")),
        explained(
            QgsProcessingParameterBoolean("ITALIC", tr("Italic"), False), tr("Sets all text in italics.")
        ),
        explained(
            expression("FONT_SIZE_EXPRESSION", tr("Text size by feature (points)")),
            tr("Where this is NULL, the text size applies."),
        ),
        explained(
            QgsProcessingParameterColor("TEXT_COLOR", tr("Text colour"), QColor("#1a1a1a"), False),
            tr("The colour of the labels."),
        ),
        explained(
            expression("TEXT_COLOR_EXPRESSION", tr("Text colour by feature")),
            tr("Such as 'navy', '#b2182b' or color_rgb(0, 90, 50). If NULL, the text colour applies."),
        ),
        explained(
            optional(number("HALO", tr("Halo around the text (mm)"), None, 0, 20)),
            tr("How far it reaches beyond the letters. Not set, it is 0.2 mm where names stand on the map."),
        ),
        explained(
            QgsProcessingParameterColor("HALO_COLOR", tr("Halo colour"), None, False, True),
            tr("Not set, it is white, or nearly black around light text."),
        ),
        explained(
            QgsProcessingParameterColor("LINE_COLOR", tr("Line colour"), QColor("#404040"), False),
            tr("The colour of leaders and outlines."),
        ),
        explained(
            number("LINE_WIDTH", tr("Line width (mm)"), 0.15, 0, 20),
            tr("The width of leaders and outlines."),
        ),
        explained(
            QgsProcessingParameterBoolean("CASING", tr("Light casing under the leaders"), False),
            tr("Keeps leaders visible over imagery and dark maps."),
        ),
        explained(
            QgsProcessingParameterBoolean("OUTLINE", tr("Outline the boxes"), False),
            tr("Draws each box in white with a fine outline. Otherwise only the text shows."),
        ),
    ]
