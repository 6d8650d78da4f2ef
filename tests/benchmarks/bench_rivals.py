"""The same real pages through this plugin, QGIS's own labeling, adjustText and textalloc.

The pages go side by side into build/rivals/, or into the folder that is given.
"""

import statistics
import sys
import tempfile
from importlib.metadata import version
from itertools import combinations
from pathlib import Path

from matplotlib.font_manager import findfont
from osgeo import gdal
from PIL import Image, ImageDraw, ImageFont
from qgis.core import Qgis, QgsFillSymbol, QgsSingleSymbolRenderer, QgsVectorLayer
from rival_labelers import ADJUST_SECONDS, LABELERS
from rival_pages import FONT, FONT_SIZE, MARGIN_MM, real_pages
from shapely.geometry import LineString, Point, Polygon

from qgis_app import ROOT, start_plugin, world_map

DPI = 110
SHOWN = ("Boundary Labeling", "QGIS callouts", "adjustText", "textalloc")
SLACK_MM = 0.3
"""A text's box has some white in it, so only what reaches farther in than this counts."""


def judge(page, drawing):
    boxes = [Polygon(corners).buffer(-SLACK_MM) for corners in drawing.boxes]
    leaders = [LineString(points) for points in drawing.leaders]
    dots = [Point(point) for point in page.points]
    return [
        f"{len(boxes)} of {len(dots)}",
        sum(one.intersects(other) for one, other in combinations(boxes, 2)),
        sum(any(box.intersects(dot) for box in boxes) for dot in dots),
        sum(one.crosses(other) or one.overlaps(other) for one, other in combinations(leaders, 2)),
        sum(any(line.intersection(box).length > 1 for box in boxes) for line in leaders),
        f"{statistics.median([line.length for line in leaders] or [0]):.0f}",
        f"{drawing.seconds:.2f}",
    ]


def side_by_side(page, drawings, path):
    land = QgsVectorLayer(world_map("states_provinces"))
    fill = {"color": "#f6f1e3", "outline_color": "#d9cdb0", "outline_width": "0.12"}
    land.setRenderer(QgsSingleSymbolRenderer(QgsFillSymbol.createSimple(fill)))
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "layer.png"
        page.render([land], DPI).renderedImage().save(str(file))
        ground = Image.open(file).convert("RGBA")
        (width, height), margin = ground.size, round(MARGIN_MM * DPI / 25.4)
        frame = (margin, margin, width - margin, height - margin)
        paper = Image.new("RGBA", ground.size, "white")
        ImageDraw.Draw(paper).rectangle(frame, "#e3eef3")
        paper.alpha_composite(ground, frame[:2], frame)
        ImageDraw.Draw(paper).rectangle(frame, outline="#6b7478")

        head, sheet = 50, Image.new("RGBA", (2 * width, 2 * (height + 50)), "white")
        for place, name in enumerate(SHOWN):
            x, y = place % 2 * width, place // 2 * (height + head)
            drawings[name].save_picture(file, DPI)
            sheet.paste(paper, (x, y + head))
            sheet.alpha_composite(Image.open(file).convert("RGBA"), (x, y + head))
            title = f"{name}: {len(drawings[name].boxes)} of {len(page.names)} labels"
            ImageDraw.Draw(sheet).text(
                (x + margin, y + 14), title, "black", ImageFont.truetype(findfont(FONT), 28)
            )
    sheet.convert("RGB").quantize(128, dither=Image.Dither.NONE).save(path, optimize=True)


def main(folder):
    start_plugin()
    # The world map's own metadata has dates that GDAL warns of.
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    folder.mkdir(parents=True, exist_ok=True)
    print(f"QGIS {Qgis.version()}, adjustText {version('adjustText')}, textalloc {version('textalloc')}.")
    print(f"{FONT} at {FONT_SIZE} pt. Every labeler may use the frame and a margin of {MARGIN_MM} mm.")
    print("Timed: the plugin from processing.run to written files, and QGIS labeling and drawing at 300 dpi")
    print(f"(medians of three); the others placing only, once. adjustText may take {ADJUST_SECONDS} s.\n")
    print(
        "| Page | Labeler | Placed | Overlaps | Points under text | Crossings | Leaders through text ", end=""
    )
    print("| Median leader (mm) | Seconds | Times QGIS |\n|---|---" + "|--:" * 8 + "|")
    for page in real_pages():
        drawings = {name: labeler(page) for name, labeler in LABELERS.items()}
        for name, drawing in drawings.items():
            ratio = f"{drawing.seconds / drawings['QGIS callouts'].seconds:.1f}"
            print(
                "| " + " | ".join(map(str, [page.title, name, *judge(page, drawing), ratio])) + " |",
                flush=True,
            )
        side_by_side(page, drawings, folder / f"{page.title.lower().replace(' ', '-')}.png")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else ROOT / "build" / "rivals")
