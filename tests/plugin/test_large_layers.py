"""Crowded frames, and the limits."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from page_check import check, numbered
from qgis.core import QgsExpression, qgsfunction
from runs import at, make_layer, places, run, scatter

pytestmark = pytest.mark.usefixtures("project")

COUNT = 21_000


@pytest.fixture(scope="module")
def crowd(provider):
    rows = [(at(*point), f"P{rank}", rank) for rank, point in enumerate(scatter(COUNT))]
    return make_layer(rows, "name:string,rank:integer")


def test_the_most_important_of_a_crowd_are_labeled_and_all_others_listed(crowd):
    result = run(crowd, PRIORITY="rank")
    check(result, numbered(scatter(COUNT)))
    ranks = set(result.values("BOXES", "rank"))
    assert len(ranks) > 100
    assert ranks >= set(range(COUNT - 30, COUNT))


def test_important_features_without_text_take_no_ones_place(crowd):
    result = run(crowd, LABEL="if(rank < 12, name, NULL)", PRIORITY="rank", UNLABELED=None)
    assert sorted(result.values("BOXES", "rank")) == list(range(12))
    assert result.results["UNLABELED_COUNT"] == COUNT - 12
    assert not result.log.warnings


@pytest.mark.parametrize("crs", ["EPSG:3857", "EPSG:4326"])
def test_features_far_outside_the_frame_never_reach_python(crowd, crs, monkeypatch):
    from boundary_labeling.plugin.reading import source

    read, original = [], source.Source.features
    monkeypatch.setattr(
        source.Source, "features", lambda *a: [read.append(f.id()) or f for f in original(*a)]
    )
    result = run(crowd, EXTENT="0,600,0,600 [EPSG:3857]", MAP_CRS=crs)
    assert result["BOXES"]
    assert len(set(read)) < 2 * (len(result["BOXES"]) + len(result["UNLABELED"]))


@pytest.mark.parametrize("label", ["counted(name)", "if(counted(rank) % 3, name, NULL)"])
def test_text_is_read_only_where_it_has_a_chance(crowd, label):
    evaluated = []

    @qgsfunction(args=1, group="tests", referenced_columns=[])
    def counted(values, feature, parent):
        evaluated.append(values[0])
        return values[0]

    try:
        result = run(crowd, LABEL=label, PRIORITY="rank", SIDES=[1], UNLABELED=None)
    finally:
        QgsExpression.unregisterFunction("counted")
    assert 0 < len(evaluated) < COUNT / 5
    assert result.results["LABELED_COUNT"] > 25
    assert min(result.values("BOXES", "rank")) > COUNT - 100


@pytest.mark.parametrize("count", [3, COUNT])
def test_geojson_with_a_byte_order_mark_is_read(tmp_path, count):
    features = [
        {
            "type": "Feature",
            "properties": {"name": f"P{i}"},
            "geometry": {"type": "Point", "coordinates": [i, 1]},
        }
        for i in range(count)
    ]
    collection = {"type": "FeatureCollection", "features": features}
    (tmp_path / "in.geojson").write_text(json.dumps(collection), encoding="utf-8-sig")
    result = run(str(tmp_path / "in.geojson"), EXTENT="-0.5,2.5,0,2 [EPSG:4326]")
    assert sorted(result.values("BOXES")) == ["P0", "P1", "P2"]


def test_a_wall_map_of_five_metres_is_real_use():
    points = scatter(60)
    assert len(check(run(places(points), FRAME_WIDTH=5000, FONT_SIZE=24)).boxes) == 60


PAST_THE_LIMITS = """
import resource
from qgis_app import start_plugin
start_plugin()
from qgis.core import QgsProcessingException
from runs import places, run, scatter

run(places(scatter(3)))
with open("/proc/self/statm") as sizes:
    cap = int(sizes.read().split()[0]) * resource.getpagesize() + 2**30
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
for layer, parameters in [
    (places(scatter(3)), {"FRAME_WIDTH": 1e9}),
    (places(scatter(3)), {"EXTENT": "0,1,0,1000000 [EPSG:3857]"}),
    (places([(9, 9)], ["word " * 2_000_000]), {"WRAP_WIDTH": 20}),
    (places(scatter(6_000)), {"FRAME_WIDTH": 20_000}),
    (places(scatter(30_000)), {"FRAME_WIDTH": 20_000, "FONT_SIZE": 2}),
]:
    try:
        run(layer, **parameters)
    except QgsProcessingException as error:
        print(" ".join(str(error).split()))
"""


def test_past_a_limit_the_refusal_is_clear_and_costs_little_memory_and_time():
    script = f"import sys; sys.path.insert(0, {str(Path(__file__).parents[1])!r})\n{PAST_THE_LIMITS}"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=False)
    lines = done.stdout.splitlines()
    assert len(lines) == 5, done.stdout + done.stderr
    width, height, text, *labels = lines
    assert "from 1 to 20000" in width
    assert "20000 mm" in height
    assert "feature 1 is too long" in text and "2000" in text
    assert all("limit is 5,000" in line for line in labels)
