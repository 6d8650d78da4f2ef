"""`Instance`, `label_all` and `label_most` take any kind of number and sequence, and refuse the rest."""

import math
from decimal import Decimal
from fractions import Fraction
from itertools import count

import numpy as np
import pytest

from solver import InputError, Instance, LimitError, label_all, label_most

GOOD = {"width": 10.0, "height": 8.0, "sites": [(1.0, 2.0)], "ports": [("top", 3.0), ("left", (1.0, 2.0))]}
INSTANCE = Instance(**GOOD)
NO_NUMBERS = [
    *(None, "3", b"3", "", [], [3], {}, object(), len, math.nan, Decimal("sNaN"), 3j, np.complex64(3)),
    *(np.array([3.0]), np.array("3"), np.ones((2, 2)), np.ma.masked, 10**5000),
]
NO_PAIRS = [*NO_NUMBERS, 3, "12", b"\1\2", {1, 2}, {1: 1, 2: 2}, (1, 2, 3), count()]


def assert_refused(words, kind, indices, call, *args, **options):
    with pytest.raises(InputError, match=words) as caught:
        call(*args, **options)
    assert (caught.value.kind, caught.value.indices) == (kind, indices)
    assert len(str(caught.value)) < 300


def instance(**changes):
    return Instance(**{**GOOD, **changes})


@pytest.mark.parametrize("real", [int, np.int8, np.uint64, np.float32, np.array, Decimal, Fraction])
@pytest.mark.parametrize("sequence", [tuple, list, iter, lambda values: np.array(values, dtype=object)])
def test_any_kind_of_number_and_sequence_gives_the_same_plain_instance(real, sequence):
    sites = sequence([sequence([real(1), real(2)])])
    ports = iter([sequence([np.str_("top"), real(3)]), ["left", sequence([real(1), real(2)])]])
    assert repr(Instance(real(10), real(8), sites, ports)) == repr(INSTANCE)
    assert label_most(INSTANCE, budget=real(1), shortcuts=real(1)) == label_most(INSTANCE)


@pytest.mark.parametrize("name", ["width", "height"])
def test_a_bad_frame_is_refused(name):
    for bad in [*NO_NUMBERS, 0, -1, math.inf]:
        assert_refused("The frame is .* above 0", "frame", (), instance, **{name: bad})
    for extreme in (5e-324, 1e308):
        with pytest.raises(LimitError, match="choose a unit"):
            instance(**{name: extreme})


@pytest.mark.parametrize("kind", ["site", "port"])
def test_what_is_no_list_is_refused(kind):
    for bad in (None, 3, "", "top", b"12", object(), np.array(3)):
        assert_refused(f"The {kind}s are .* list", kind, (), instance, **{f"{kind}s": bad})


def test_a_bad_site_is_named():
    for bad in [*NO_PAIRS, *((1, y) for y in NO_NUMBERS), (math.inf, 1), list(range(10_000))]:
        assert_refused("Site 1 is .* two finite numbers", "site", (1,), instance, sites=[(1, 1), bad])


def test_a_bad_port_is_named():
    positions = [*NO_NUMBERS, {1, 2}, (1, 2, 3), *((1, end) for end in NO_NUMBERS)]
    sides = [*NO_NUMBERS, 0, "Top", ["top"], np.array(["top", "left"])]
    for bad in [*NO_PAIRS, {"top", 1}, *(("top", at) for at in positions), *((side, 1) for side in sides)]:
        assert_refused("Port 1, ", "port", (1,), instance, ports=[("left", 1), bad])


@pytest.mark.parametrize("call", [label_all, label_most])
def test_a_bad_instance_or_option_is_named(call):
    for bad in (None, GOOD, tuple(GOOD.values()), Instance):
        assert_refused("The instance is", "option", (), call, bad)
    for bad in (0, True, "print", [], lambda: None, lambda share, text: None):
        assert_refused("progress is", "option", (), call, INSTANCE, progress=bad)
    for bad in [*NO_NUMBERS, "False", 2]:
        assert_refused("shortcuts is", "option", (), call, INSTANCE, shortcuts=bad)


def test_a_bad_budget_is_named():
    for bad in [*NO_NUMBERS, -1e-9, -math.inf]:
        assert_refused("The budget is", "option", (), label_most, INSTANCE, budget=bad)


def test_a_compiled_function_may_follow_the_progress():
    shares = set()
    label_most(INSTANCE, progress=shares.add)
    assert max(shares) == 1
