"""The gallery's site plan: a table of soil results at each borehole. The site and its data are invented."""

import numpy as np
from invented import (
    add_legend,
    add_north_arrow,
    add_scale_bar,
    add_text,
    areas,
    block,
    disc,
    label,
    lines,
    markers,
    new_map,
)

WITHIN, OVER = "Borehole within all limits", "Borehole over a limit"
LIMITS = {"Arsenic": 40, "Lead": 450, "Nickel": 180, "Benzene": 2, "Diesel": 1000}
USUAL = {"Arsenic": 11, "Lead": 70, "Nickel": 28, "Benzene": 0.12, "Diesel": 90}
SOURCES = {
    "Arsenic": (40, 100),
    "Lead": (48, 92),
    "Nickel": (60, 110),
    "Benzene": (182, 48),
    "Diesel": (170, 56),
}
BOREHOLES = [
    *((24, 118), (52, 106), (78, 124), (112, 131), (150, 128), (196, 133), (214, 108), (176, 98), (134, 93)),
    *((96, 88), (58, 79), (22, 84), (27, 52), (19, 27), (62, 24), (98, 38), (128, 23), (150, 57), (171, 36)),
    *((190, 63), (212, 42), (205, 80)),
]


def results(place, rng):
    """A borehole's table, and whether it exceeds a limit."""
    rows, exceeds = ["mg/kg\t0.5 m\t2.0 m"], False
    for name, limit in LIMITS.items():
        plume = 3 * limit * np.exp(-((np.hypot(*np.subtract(place, SOURCES[name])) / 24) ** 2))
        values = (USUAL[name] + plume) * rng.lognormal(0, 0.35, 2) * (1, 0.45)
        values = values.round(1 if limit < 100 else 0)
        cells = ["<0.1" if each < 0.1 else f"{each:,.{int(limit < 100)}f}" for each in values]
        rows.append("\t".join([name, *cells]))
        exceeds |= bool((values > limit).any())
    return "\n".join(rows), OVER if exceeds else WITHIN


def borehole_layer(places):
    rng = np.random.default_rng(4)
    rows = [(place, f"BH-{number:02}", *results(place, rng)) for number, place in enumerate(places, 1)]
    fields = "name:string,results:string(0),kind:string"
    return markers(rows, fields, {WITHIN: "#3d4f5c", OVER: "#b2182b"}, size="2.4")


def ground():
    """From the top down."""
    fence = [(10, 18), (222, 14), (226, 142), (120, 142), (12, 130)]
    hall = [(68, 97), (126, 97), (126, 120), (90, 120), (90, 112), (68, 112)]
    halls = [
        hall,
        block(30, 90, 42, 112),
        block(142, 104, 190, 121),
        block(38, 33, 84, 56),
        block(106, 32, 136, 52),
    ]
    tanks = [disc(x, y, 5.5) for x, y in ((166, 50), (180, 50), (194, 50), (184, 34), (198, 34))]
    canal = [(x, 5 - x / 55 + 2 * np.sin(x / 45)) for x in range(-20, 260, 4)]
    roads = [
        [(-20, 68), (198, 72)],
        [(112, 70.4), (112, 97)],
        [(90, 70), (90, 44), (84, 44)],
        [(160, 71.3), (160, 104)],
    ]
    return [
        lines("Site boundary", [[*fence, fence[0]]], color="#7a6a4f", width="0.4", line_style="dash dot"),
        areas("Building", halls, color="#d9d2c5", outline_color="#a59c8a", outline_width="0.2"),
        areas("Fuel tank", tanks, color="#f0d9a8", outline_color="#b99a55", outline_width="0.2"),
        lines("Road", roads, color="white", width="6", line_width_unit="MapUnit", capstyle="flat"),
        areas("Canal", [[*canal, (260, -30), (-20, -30)]], color="#cfe3ee", outline_color="#9dc0d4"),
        areas("Yard", [fence], color="#f1eee6", outline_style="no"),
    ]


def site_plan(places=BOREHOLES):
    """The map item of an A3 layout, and the parameters that label it."""
    boreholes, below = borehole_layer(places), ground()
    item = new_map((420, 297), (50, 40, 320, 196), (-6, -2, 242, 150), [boreholes, *below], "#e9efe0")
    layout, limits = item.layout(), ", ".join(f"{name.lower()} {limit:,}" for name, limit in LIMITS.items())
    add_text(layout, "Former works: soil results by depth", (20, 272, 190, 9), 15, bold=True)
    note = f"Bold red values exceed these limits, in mg/kg: {limits}."
    add_text(layout, f"{note}\nThe site, its results and the limits are invented.", (20, 281, 190, 10), 8)
    add_legend(layout, [boreholes, *below[:3], below[4]], (215, 276, 110, 12), 3)
    add_scale_bar(item, (330, 278), 10, 4)
    add_north_arrow(layout, (393, 274, 12, 12))
    pairs = ", ".join(f"'{name}', {limit}" for name, limit in LIMITS.items())
    job = {"INPUT": boreholes, "DETAIL": "results", "EMPHASIS": f"@cell_value > map({pairs})[@row_name]"}
    return item, {**job, "BOLD": True, "DETAIL_COLOR": "#333333", "LINE_COLOR_FROM_SYMBOL": True}


def labeled_site_plan():
    """The layout, and the results of its run."""
    item, job = site_plan()
    job |= {"FONT_SIZE": 8.5, "DETAIL_SIZE": 7.5, "LINE_WIDTH": 0.2, "SPACING": 2, "DISTANCE": 3}
    return item.layout(), [label(item, **job, LEADER_STYLE=3)]
