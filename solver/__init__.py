"""Boundary labeling: names in and around a frame, with leaders that never cross.

``place_labels`` chooses where labels of real sizes stand, and ``place_sets`` does so for several sets at
once. ``connect_boxes`` fills boxes that are given.
``label_all`` and ``label_most`` solve the problem of Kindermann et al., Multi-Sided Boundary Labeling.
Lengths are paper millimetres, from the frame's bottom left corner.
"""

from .errors import BoxError, CancelledError, DrawingError, InputError, LimitError, SolverError
from .geometry.frame import SIDES, Array, Frame, Point, Rect
from .model import (
    MAX_FRAME_MM,
    MAX_LABELS,
    Avoid,
    Box,
    CloseCall,
    Earlier,
    Label,
    LeaderStyle,
    Options,
    Page,
    Place,
    Placement,
    Reason,
    Route,
    TextAngle,
    Where,
)
from .place import place_labels
from .ports.model import Instance, Labeling, Leader
from .ports.solve import label_all, label_most
from .prepare.shortlist import shortlist
from .revising.dragging import Drag, Dragged
from .sets.model import SetToPlace
from .sets.place import place_sets
from .slots.connect import connect_boxes

__all__ = [
    "MAX_FRAME_MM",
    "MAX_LABELS",
    "SIDES",
    "Array",
    "Avoid",
    "Box",
    "BoxError",
    "CancelledError",
    "CloseCall",
    "Drag",
    "Dragged",
    "DrawingError",
    "Earlier",
    "Frame",
    "InputError",
    "Instance",
    "Label",
    "Labeling",
    "Leader",
    "LeaderStyle",
    "LimitError",
    "Options",
    "Page",
    "Place",
    "Placement",
    "Point",
    "Reason",
    "Rect",
    "Route",
    "SetToPlace",
    "SolverError",
    "TextAngle",
    "Where",
    "connect_boxes",
    "label_all",
    "label_most",
    "place_labels",
    "place_sets",
    "shortlist",
]
