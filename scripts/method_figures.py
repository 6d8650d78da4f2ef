"""Redraws the pictures of docs/method.md and docs/solver.md, from the solver's own answers."""

import itertools
import os
import re
import tempfile

import matplotlib.pyplot as plt
import numpy as np
from instances import scattered

from qgis_app import ROOT, load_package
from solver import SIDES, Instance, Label, Options, Page, TextAngle, label_all, label_most, place_labels
from solver.geometry.frame import Frame

IMAGES = ROOT / "docs" / "images"
COLOURS = dict(zip(SIDES, ("#b5341f", "#1f6f8b", "#8a6d00", "#4a7c3f")))
FRAME = Frame(100.0, 64.0)


def panels(*titles):
    figure, axes = plt.subplots(1, len(titles), figsize=(4.4 * len(titles), 3.5), squeeze=False)
    for each, title in zip(axes[0], titles):
        each.add_patch(plt.Rectangle((0, 0), *FRAME, fill=False, color="0.5", linewidth=0.8))
        each.set(aspect=1, xlim=(-12, FRAME.width + 12), ylim=(-12, FRAME.height + 12))
        each.set_title(title, size=10)
        each.axis("off")
    return figure, axes[0]


def save(figure, name):
    figure.savefig(IMAGES / f"method-{name}.png", dpi=140, bbox_inches="tight")


def draw_instance(axes, instance, leaders, bold=()):
    for index, (side, points) in enumerate(leaders):
        axes.plot(*zip(*points), color=COLOURS[side], linewidth=2.4 if index in bold else 0.9)
    for side, at in instance.ports:
        axes.plot(*FRAME.from_side(SIDES.index(side), at, 0), "s", color=COLOURS[side], markersize=3.5)
    axes.plot(*zip(*instance.sites), "k.", markersize=5)


def solved(instance):
    return [(instance.ports[leader.port][0], leader.points) for leader in label_most(instance).leaders]


def solvable(sides, each):
    """The first of some random instances that has about as many ports on each side, and a labeling."""
    for seed in itertools.count():
        instance = scattered(seed, sides, each * len(sides), each * len(sides))
        fewest = min(sum(side == wanted for side, _ in instance.ports) for wanted in sides)
        if fewest >= each - 1 and np.ptp(instance.sites) > 0.8 * instance.width and label_all(instance):
            scale = np.array(FRAME) / instance.width
            ports = [(side, at * scale[SIDES.index(side) % 2]) for side, at in instance.ports]
            return Instance(*FRAME, np.array(instance.sites) * scale, ports)
    raise AssertionError


def one_side():
    sites = [(8, 46), (20, 16), (31, 34), (68, 26), (80, 10), (92, 42)]
    instance = Instance(*FRAME, sites, [("top", x) for x in (27, 36, 45, 54, 63, 72)])
    in_order = [("top", FRAME.po_leader(0, site, at)) for site, (_, at) in zip(sites, instance.ports)]
    figure, axes = panels("Matched in order", "As short, with no crossing")
    draw_instance(axes[0], instance, in_order)
    draw_instance(axes[1], instance, solved(instance))
    save(figure, "one-side")


def corner():
    instance = solvable(SIDES[:2], 5)
    leaders = solved(instance)
    figure, (axes,) = panels("")
    draw_instance(axes, instance, leaders)
    # At each x, the staircase runs between the top's leaders to its left and the right's leaders.
    xs = np.linspace(0, FRAME.width, 400)
    top, right = ([points for side, points in leaders if side == wanted] for wanted in SIDES[:2])
    above = [min([FRAME.height, *(p[0][1] for p in top if max(p[0][0], p[-1][0]) >= x - 1)]) for x in xs]
    below = [max([0, *(max(p[0][1], p[-1][1]) for p in right if p[0][0] <= x + 1)]) for x in xs]
    axes.step([*xs, FRAME.width], [*np.add(above, below) / 2, FRAME.height], "k--", linewidth=1)
    save(figure, "corner")


def around():
    instance = solvable(SIDES, 4)
    leaders = solved(instance)
    depths = [FRAME.to_side(SIDES.index(side), *points[0])[1] for side, points in leaders]
    walls = {leaders[index][0]: index for index in np.argsort(depths)}
    figure, (axes,) = panels("")
    draw_instance(axes, instance, leaders, walls.values())
    save(figure, "around")


def placement():
    sites = np.random.default_rng(4).beta(2.5, 2.5, (24, 2)) * FRAME
    ports = [(side, (i + 0.5) / 6 * FRAME.length(k)) for k, side in enumerate(SIDES) for i in range(6)]
    instance = Instance(*FRAME, sites, ports)
    even = solved(instance)
    labels = [Label(site, [(9, 3)]) for site in instance.sites]
    free = place_labels(labels, Page(*FRAME), Options(text_angle=TextAngle.UPRIGHT))
    figure, axes = panels(
        f"Even ports: at most {len(even)} of 24", f"Labels that slide: {len(free.boxes)} of 24"
    )
    draw_instance(axes[0], instance, even)
    draw_instance(
        axes[1], Instance(*FRAME, sites, []), [(route.side, route.points) for route in free.leaders]
    )
    for box in free.boxes:
        axes[1].add_patch(plt.Polygon(box.corners, color=COLOURS[box.side], alpha=0.25, linewidth=0))
    save(figure, "placement")


def planets():
    """The first example of docs/solver.md draws its own picture."""
    load_package()
    text = (ROOT / "docs" / "solver.md").read_text(encoding="utf-8")
    with tempfile.TemporaryDirectory(dir=IMAGES) as folder:
        os.chdir(folder)
        exec(re.search(r"```python\n(.*?)```", text, re.DOTALL)[1], {})
        os.replace("planets.png", IMAGES / "solver-planets.png")
        os.chdir(ROOT)


if __name__ == "__main__":
    plt.switch_backend("Agg")
    for picture in (one_side, corner, around, placement, planets):
        picture()
