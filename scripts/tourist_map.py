"""The gallery's tourist map: sights and places to eat, as two sets of labels. The town is invented."""

import numpy as np
from invented import add_legend, add_scale_bar, add_text, areas, label, lines, markers, new_map, text_format
from qgis.core import QgsLabeling, QgsPalLayerSettings, QgsVectorLayerSimpleLabeling
from shapely.geometry import LineString, Point, box
from shapely.ops import unary_union

EXTENT = (0, 0, 1000, 800)
STREETS = {
    "Rampart Road": [(-40, 640), (250, 705), (560, 720), (820, 670), (1040, 590)],
    "High Street": [(-40, 470), (230, 505), (500, 520), (760, 490), (1040, 430)],
    "The Quay": [(-40, 275), (200, 335), (470, 320), (740, 265), (1040, 285)],
    "Orchard Road": [(-40, 60), (240, 115), (520, 95), (780, 50), (1040, 65)],
    "Mill Lane": [(95, 840), (150, 620), (190, 335), (215, 110), (200, -40)],
    "Abbey Street": [(330, 840), (345, 610), (369, 326)],
    "Bridge Street": [(570, 840), (545, 560), (560, 310), (535, 95), (545, -40)],
    "Salt Lane": [(800, 840), (745, 580), (721, 280)],
    "Ferry Road": [(985, 840), (905, 540), (880, 270), (850, 52), (860, -40)],
}
LANES = [
    [(153, 598), (345, 612), (546, 622), (753, 590), (905, 538)],
    [(178, 420), (360, 425), (552, 415), (727, 380), (888, 360)],
    [(250, 705), (262, 508), (280, 338)],
    [(450, 719), (448, 520), (465, 321)],
    [(665, 706), (645, 510), (640, 285)],
    [(-40, 555), (60, 570), (153, 598)],
    [(55, 483), (75, 308)],
    [(370, 104), (380, -40)],
    [(700, 60), (690, -40)],
]
RIVER = [(-60, 195), (200, 255), (470, 240), (740, 185), (1060, 205)]
PARKS = [(80, 700), (690, 640), (300, 170), (700, 120)]
"""A point in each block that is green."""
SIGHTS = [
    ("Town Hall", "Landmark", "High Street", 482),
    ("Clock Tower", "Landmark", "Bridge Street", 305),
    ("Corn Exchange", "Landmark", "High Street", 880),
    ("North Gate", "Landmark", "Rampart Road", 660),
    ("Water Mill", "Landmark", "Mill Lane", 690),
    ("Customs House", "Landmark", "The Quay", 830),
    ("Guildhall", "Landmark", "High Street", 280),
    ("Salt Museum", "Museum", "Salt Lane", 402),
    ("Boat Museum", "Museum", "The Quay", 370),
    ("Town Gallery", "Museum", "Abbey Street", 397),
    ("Printing Museum", "Museum", "Ferry Road", 235),
    ("Weavers' House", "Museum", "Mill Lane", 195),
    ("Railway Museum", "Museum", "Orchard Road", 790),
    ("Abbey", "Church", "Abbey Street", 185),
    ("Market Church", "Church", "Salt Lane", 205),
    ("Bridge Chapel", "Church", "Bridge Street", 680),
    ("Orchard Church", "Church", "Orchard Road", 170),
]
TABLES = [
    ("The Anchor", "Restaurant", "The Quay", 670),
    ("The Granary", "Restaurant", "High Street", 160),
    ("Three Herons", "Restaurant", "Ferry Road", 445),
    ("The Old Forge", "Restaurant", "Rampart Road", 930),
    ("Cider House", "Restaurant", "Orchard Road", 400),
    ("Little Kettle", "Café", "Bridge Street", 460),
    ("Quay Bakery", "Café", "The Quay", 90),
    ("Rose Tea Room", "Café", "Rampart Road", 250),
    ("Ferry Café", "Café", "Ferry Road", 740),
]
"""Name, kind, street, and metres along that."""


def smooth(path):
    """With its corners cut off."""
    points = np.array(path, dtype=float)
    for _ in range(3):
        cuts = np.stack([0.75 * points[:-1] + 0.25 * points[1:], 0.25 * points[:-1] + 0.75 * points[1:]], 1)
        points = np.vstack([points[:1], cuts.reshape(-1, 2), points[-1:]])
    return LineString(points)


def places(rows, colours, **symbol):
    """Odd numbers stand on a street's left, and even ones on its right."""
    found = []
    for index, (name, kind, street, metres) in enumerate(rows):
        here, ahead = (
            np.array(smooth(STREETS[street]).interpolate(metres + step).coords[0]) for step in (0, 1)
        )
        is_left = street == "The Quay" or index % 2 == 0
        aside = np.array([[0, -1], [1, 0]]) @ (ahead - here) * (24 if is_left else -24)
        found.append((here + aside, name, kind, f"{metres // 20 * 2 + is_left} {street}"))
    return markers(found, "name:string,kind:string,address:string", colours, **symbol)


def ground():
    """From the top down."""
    streets, river = [smooth(each) for each in STREETS.values()], smooth(RIVER).buffer(36)
    lanes = [LineString(each).buffer(4) for each in LANES]
    open_ground = unary_union([river.buffer(6), *(each.buffer(10) for each in streets), *lanes])
    blocks = [each for each in box(*EXTENT).buffer(30).difference(open_ground).geoms if each.area > 900]
    green = [each for each in blocks if any(each.contains(Point(park)) for park in PARKS)]
    built = [each for each in blocks if each not in green]
    paths = [each.coords for each in streets]
    named = lines("Street", paths, list(STREETS), color="white", width="20", line_width_unit="MapUnit")
    names = QgsPalLayerSettings()
    names.fieldName, names.placement = "name", QgsPalLayerSettings.Placement.Curved
    names.lineSettings().setPlacementFlags(QgsLabeling.LinePlacementFlag.OnLine)
    names.setFormat(text_format(5.5, "#77705f"))
    named.setLabeling(QgsVectorLayerSimpleLabeling(names))
    named.setLabelsEnabled(True)
    return [
        named,
        areas("Park", [each.exterior.coords for each in green], color="#dbe8c6", outline_style="no"),
        areas("Houses", [each.exterior.coords for each in built], color="#efe7d8", outline_style="no"),
        areas("River", [river.exterior.coords], color="#c9e0ee", outline_style="no"),
    ]


def labeled_tourist_map():
    """The layout, and the results of its two runs."""
    sights = places(SIGHTS, {"Landmark": "#b2432b", "Museum": "#1f5f99", "Church": "#6b3f8f"}, size="2.6")
    tables = places(TABLES, {"Restaurant": "#1d6b4a", "Café": "#9a6700"}, name="square", size="2.1")
    item = new_map((240, 188), (37, 17, 166, 132.8), EXTENT, [sights, tables, *ground()], "white")
    layout = item.layout()
    add_text(layout, "A day in the old town", (12, 168, 80, 9), 15, bold=True)
    add_text(layout, "The town and its addresses are invented.", (12, 176.5, 80, 5), 8)
    add_legend(layout, [sights, tables], (102, 169, 80, 12), 3)
    add_scale_bar(item, (190, 172), 100, 2)
    shared = {"DETAIL": "address", "LINE_COLOR_FROM_SYMBOL": True, "LINE_WIDTH": 0.2}
    return layout, [
        label(item, INPUT=sights, SET_NAME="Sights", BOLD=True, FONT_SIZE=8.5, TEXT_ANGLE=1, **shared),
        label(item, INPUT=tables, SET_NAME="Food", ITALIC=True, FONT_SIZE=7.5, PLACEMENT=1, **shared),
    ]
