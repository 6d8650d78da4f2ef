"""The names that saved models, projects and scripts rely on. Add to these lists, but never change them."""

import enum
import inspect

import pytest
import runs
from qgis.core import QgsProcessingParameterDefinition

import solver

SOURCE = {"INPUT": "source", "LABEL": "expression"}
EXTENT = {"EXTENT": "extent", "FRAME_WIDTH": "number", "MAP_CRS": "crs", "DRAWN_ONLY": "boolean"}
LAYOUT = {
    "LAYOUT": "layout",
    "MAP": "layoutitem",
    "SET_NAME": "string",
    **dict.fromkeys(["DRAWN_ONLY", "AVOID_COORDINATES", "SAVE_PROJECT"], "boolean"),
    "FIT_OVERLAY": "boolean",
}
POSITIONS = {
    **dict.fromkeys(["SIDES", "LEADER_STYLE", "TEXT_ANGLE"], "enum"),
    **dict.fromkeys(["MAX_DEPTH", "SPACING", "DISTANCE"], "number"),
    "PLACEMENT": "enum",
    "AVOID": "multilayer",
    "SUBJECT": "source",
    **dict.fromkeys(["MAX_LEADER", "OFFSET"], "number"),
    "NUMBER_LEFTOVERS": "boolean",
}
LOOK = {
    "FONT": "string",
    **dict.fromkeys(["PRIORITY", "PIN_SIDE", "FONT_SIZE_EXPRESSION", "TEXT_COLOR_EXPRESSION"], "expression"),
    **dict.fromkeys(["FONT_SIZE", "WRAP_WIDTH", "CLEARANCE", "MARKER_RADIUS", "PADDING"], "number"),
    **dict.fromkeys(["NUMBERED_KEY", "BOLD", "ITALIC", "CASING", "OUTLINE", "USE_LAYER_FONT"], "boolean"),
    **dict.fromkeys(["TEXT_COLOR", "LINE_COLOR", "HALO_COLOR"], "color"),
    **dict.fromkeys(["LINE_WIDTH", "HALO"], "number"),
}
RICH = {
    **dict.fromkeys(["DETAIL", "PICTURE", "EMPHASIS", "LINE_COLOR_EXPRESSION"], "expression"),
    **dict.fromkeys(["DETAIL_SIZE", "PICTURE_WIDTH"], "number"),
    **dict.fromkeys(["DETAIL_COLOR", "EMPHASIS_COLOR"], "color"),
    "LINE_COLOR_FROM_SYMBOL": "boolean",
    "LEADER_END": "enum",
}
LAYERS = ["LEADERS", "BOXES", "UNLABELED", "FRAME", "KEY", "CLOSE_CALL_POINTS"]
NUMBERS = ["LABELED_COUNT", "UNLABELED_COUNT", "CLOSE_CALLS"]
SHARED = {**SOURCE, **LOOK, **RICH, **dict.fromkeys(LAYERS, "sink")}
REVISING = {"KEEP": "enum", "FEATURE_KEY": "expression"}
PARAMETERS = {
    "labelextent": {**SHARED, **EXTENT, **POSITIONS, **REVISING, "PREVIOUS": "vector"},
    "labellayoutmap": {**SHARED, **LAYOUT, **POSITIONS, **REVISING},
    "connectboxes": {**SHARED, **EXTENT, "SLOTS": "source", "PORTS": "enum", "LEADER_STYLE": "enum"},
}
REQUIRED = {"INPUT", "EXTENT", "LAYOUT", "SLOTS"}
DEFAULTS = {"SIDES": [0, 1, 2, 3], "FONT_SIZE": 8, "LEADER_STYLE": 0, "TEXT_ANGLE": 0, "PORTS": 0}
DEFAULTS |= {"WRAP_WIDTH": 0, "CLEARANCE": 0.5, "FRAME_WIDTH": 160, "DRAWN_ONLY": True, "SAVE_PROJECT": False}
DEFAULTS |= {"PLACEMENT": 0, "MAX_LEADER": None, "HALO": None, "NUMBER_LEFTOVERS": False, "KEEP": 0}
OPTIONS = {
    "PLACEMENT": ["In the margins", "On the map", "On the map, then in the margins", "Around the subject"],
    "KEEP": ["Earlier positions and hand edits", "Only hand edits", "Nothing: start afresh"],
    "SIDES": ["Top", "Right", "Bottom", "Left"],
    "LEADER_STYLE": ["One bend", "Straight", "Two bends", "Diagonal"],
    "TEXT_ANGLE": ["Automatic", "Horizontal", "Slanted", "Upright"],
    "LEADER_END": ["At the marker's edge", "In a dot", "In an arrow"],
    "PORTS": ["Middle of the edge", "Sliding"],
}
FIELDS = {
    "LEADERS": "source_id label_text label_side line_trim case_trim dot_size name",
    "BOXES": "source_id label_text label_side label_no "
    "text_shown text_size text_angle text_align text_dx text_dy text_color box_rule "
    "label_place label_fixed label_hide label_pin "
    "run_frame run_box run_source run_leader run_rest run_text name",
    "UNLABELED": "source_id label_text reason name",
    "FRAME": "scale width_mm height_mm top_mm right_mm bottom_mm left_mm",
    "KEY": "number label_text source_id",
    "CLOSE_CALL_POINTS": "source_id label_text near other_id other_text gap_mm",
}

SIGNATURES = {
    "label_all": "instance, *, progress=, shortcuts=",
    "label_most": "instance, *, budget=, progress=, shortcuts=",
    "place_labels": "labels, page, options=, *, markers=, progress=",
    "place_sets": "sets, *, progress=",
    "SetToPlace": "labels, page, options=, markers=",
    "connect_boxes": "labels, page, boxes, options=, *, sliding=, markers=, progress=",
    "shortlist": "points, priorities, page, pitch, pins=, where=",
    "Instance": "width, height, sites, ports",
    "Leader": "site, port, points",
    "Labeling": "leaders, length, count_bound, length_bound",
    "Label": "site, sizes, priority=, pin=, radius=, outline=, path=, stand_in=, earlier=, head=",
    "Drag": "label, labels, page, options=, *, markers=",
    "Dragged": "leader, yielding, fixed, markers",
    "Earlier": "corners=, leader=, fixed=, site=",
    "Avoid": "lines, width=, filled=, text=",
    "Page": "width, height, sides=, paper=, obstacles=, reserved=, max_depth=, avoid=, subject=, outline=",
    "Options": "leader_style=, text_angle=, clearance=, marker_radius=, spacing=, distance=, line_width=, "
    "where=, offset=, max_leader=",
    "Box": "label, side, corners, angle, align, size, shared, slot=, head=, place=, stand_in=",
    "Route": "label, side, points",
    "Placement": "boxes, leaders, dropped, margins, room, text_angle, close_calls, "
    "length, length_bound, count_bound, close_call_places=, fell_back=, strained=, on_markers=",
    "CloseCall": "label, other, kind, at, gap",
    "Frame": "width, height",
}
ENUMS = {
    "LeaderStyle": {"ONE_BEND": 0, "STRAIGHT": 1, "TWO_BENDS": 2, "DIAGONAL": 3},
    "TextAngle": {"AUTOMATIC": 0, "HORIZONTAL": 1, "SLANTED": 2, "UPRIGHT": 3},
    "Where": {"MARGINS": 0, "MAP": 1, "MAP_THEN_MARGINS": 2, "AROUND": 3},
    "Place": {
        "MARGIN": "margin",
        "BESIDE": "beside",
        "INSIDE": "inside",
        "CALLOUT": "callout",
        "RING": "ring",
    },
    "Reason": {
        "NO_ROOM": "no room",
        "BLOCKED": "blocked",
        "TOO_LARGE": "too large",
        "PINNED": "pinned",
        "COVERED": "covered",
    },
}
VALUES = ["SIDES", "MAX_LABELS", "MAX_FRAME_MM", "Array", "Point", "Rect"]
ERRORS = ["SolverError", "InputError", "BoxError", "LimitError", "CancelledError", "DrawingError"]


def test_the_algorithms_keep_their_ids(provider):
    assert {each.id() for each in provider.algorithms()} == {
        f"boundarylabeling:{name}" for name in PARAMETERS
    }


@pytest.mark.parametrize("name", PARAMETERS)
def test_an_algorithm_keeps_its_parameters_and_outputs(provider, name):
    algorithm = provider.algorithm(name)
    assert {each.name(): each.type() for each in algorithm.parameterDefinitions()} == PARAMETERS[name]
    assert [each.name() for each in algorithm.outputDefinitions()] == LAYERS + NUMBERS


@pytest.mark.parametrize("name", PARAMETERS)
def test_a_parameter_keeps_its_default_and_the_order_of_its_options(provider, name):
    for parameter in provider.algorithm(name).parameterDefinitions():
        key, default = parameter.name(), parameter.defaultValue()
        is_optional = parameter.flags() & QgsProcessingParameterDefinition.Flag.FlagOptional
        assert (default is None and not is_optional) == (key in REQUIRED), key
        if key in DEFAULTS:
            assert default == DEFAULTS[key], key
        if parameter.type() == "enum":
            assert parameter.options() == OPTIONS[key]


def test_the_outputs_keep_their_fields(project):
    run = runs.run(runs.places([(20, 30)]), KEY=runs.MEMORY, CLOSE_CALL_POINTS=runs.MEMORY)
    assert {name: " ".join(run.layer(name).fields().names()) for name in LAYERS} == FIELDS


def test_the_solver_keeps_its_names():
    assert set(solver.__all__) == {*SIGNATURES, *ENUMS, *ERRORS, *VALUES}
    assert solver.SIDES == ("top", "right", "bottom", "left")
    assert all(issubclass(getattr(solver, name), solver.SolverError) for name in ERRORS)
    for name, members in ENUMS.items():
        assert issubclass(getattr(solver, name), enum.Enum)
        assert {each.name: each.value for each in getattr(solver, name)} == members


@pytest.mark.parametrize("name", SIGNATURES)
def test_the_solver_keeps_its_signatures(name):
    parts = []
    for parameter in inspect.signature(getattr(solver, name)).parameters.values():
        if parameter.kind is parameter.KEYWORD_ONLY and "*" not in parts:
            parts.append("*")
        parts.append(parameter.name + "=" * (parameter.default is not parameter.empty))
    assert ", ".join(parts) == SIGNATURES[name]
