"""Bad input is refused with the item named, and long calls can be cancelled."""

import math
from dataclasses import fields, replace

import numpy as np
import pytest
from instances import planted, scattered

from solver import (
    SIDES,
    BoxError,
    CancelledError,
    InputError,
    Instance,
    Label,
    LimitError,
    Options,
    Page,
    SolverError,
    connect_boxes,
    label_all,
    label_most,
    place_labels,
    shortlist,
)

LABEL = Label((5, 5), [(10, 3)])


@pytest.mark.parametrize(
    ("sites", "ports", "kind", "indices", "words"),
    [
        ([(1, 1), (11, 1)], [], "site", (1,), "Site 1 at .* outside"),
        ([(math.nan, 1)], [], "site", (0,), "Site 0 .* finite"),
        (["12"], [], "site", (0,), "Site 0"),
        ([], [("top", 1), ("north", 2)], "port", (1,), "Port 1.*unknown side"),
        ([], [("top", math.inf)], "port", (0,), "Port 0.*finite"),
        ([], [("top", (4, 2))], "port", (0,), "lower end first"),
        ([], [("left", 9)], "port", (0,), "off its side"),
        ([], [("top", 2), ("left", 2), ("top", 2)], "port", (0, 2), "Ports 0 and 2 overlap"),
        ([], [("top", (1, 5)), ("top", (4, 6))], "port", (0, 1), "overlap on the top"),
    ],
)
def test_a_bad_instance_names_the_item(sites, ports, kind, indices, words):
    with pytest.raises(InputError, match=words) as caught:
        Instance(10, 8, sites, ports)
    assert (caught.value.kind, caught.value.indices) == (kind, indices)
    assert isinstance(caught.value, (SolverError, ValueError))


@pytest.mark.parametrize(
    ("label", "page", "options", "error", "words"),
    [
        (Label((20, 5), [(10, 3)]), Page(10, 10), Options(), InputError, "Label 0 .* not in the frame"),
        (Label((5, 5), []), Page(10, 10), Options(), InputError, "at least one size"),
        (Label((5, 5), [(10, 3)], math.nan), Page(10, 10), Options(), InputError, "NaN"),
        (Label((5, 5), [(10, 3)], radius=-1), Page(10, 10), Options(), InputError, "radius of -1"),
        (Label((5, 5), [(10, 3)], pin="up"), Page(10, 10), Options(), InputError, "'up'"),
        (LABEL, Page(10, 10, sides=()), Options(), InputError, "No side"),
        (LABEL, Page(10, 0), Options(), InputError, "above 0"),
        (LABEL, Page(10, 1e6), Options(), LimitError, "longer than"),
        (LABEL, Page(10, 10), Options(clearance=-1), InputError, "clearance is -1"),
    ],
)
def test_a_bad_placement_names_the_cause(label, page, options, error, words):
    with pytest.raises(error, match=words):
        place_labels([label], page, options)


@pytest.mark.parametrize(
    ("box", "fault", "indices"),
    [
        ((4, 8, 7, 12), "inside", (1,)),
        ((11, 11, 14, 14), "corner", (1,)),
        ((2, 11, 5, 13), "overlap", (0, 1)),
        ((0, 14, 3, 16), "hidden", (1, 0)),
    ],
)
def test_a_box_that_can_take_no_leader_is_named(box, fault, indices):
    with pytest.raises(BoxError) as caught:
        connect_boxes([LABEL], Page(10, 10), [(0, 11, 3, 13), box])
    assert (caught.value.fault, caught.value.indices) == (fault, indices)


def test_whole_numbers_one_bare_size_and_no_priority_mean_what_they_say():
    plain = place_labels([Label((5.0, 5.0), [(18.0, 3.0)])], Page(40.0, 30.0), Options(clearance=1.0))
    assert place_labels([Label((5, 5), (18, 3), None)], Page(40, 30), Options(clearance=1)) == plain


ODD = [None, "7", "top", b"x", -1, 0, 1, True, 2.5, math.nan, math.inf, -math.inf, 10**400, 1e300, 1e-300, 1j]
ODD += [
    (),
    (1,),
    (3, 4),
    [(3, 4)],
    [(1, 2, 3)],
    [(1, 2, 3, 4)],
    [None],
    ["a", "b"],
    {},
    {"top": "x"},
    object(),
]
ODD += [
    np.array(3),
    np.array([3, 4]),
    np.array([[3, 4]]),
    np.float32(2),
    np.int64(1),
    (1, 2, 30, 40),
    range(2),
]


def with_one_odd_value(value):
    """The arguments of a call, with each argument and each field in turn replaced."""
    good = {"labels": [LABEL, Label((15, 9), [(8, 3)])], "page": Page(40, 30), "options": Options()}
    good |= {"markers": [(7, 7)], "progress": None}
    yield from ({**good, name: value} for name in good)
    yield from ({**good, "labels": [replace(LABEL, **{field.name: value})]} for field in fields(Label))
    for name in ("page", "options"):
        yield from (
            {**good, name: replace(good[name], **{field.name: value})} for field in fields(good[name])
        )


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("value", ODD, ids=lambda value: type(value).__name__)
def test_any_value_anywhere_is_accepted_or_refused_with_an_input_error(value):
    boxes = [(0, 31, 9, 34)]
    calls = [(place_labels, arguments) for arguments in with_one_odd_value(value)]
    calls += [(connect_boxes, {**arguments, "boxes": boxes}) for arguments in with_one_odd_value(value)]
    calls.append((connect_boxes, {"labels": [LABEL], "page": Page(40, 30), "boxes": value}))
    good = {"points": [(1, 1)], "priorities": [0], "page": Page(40, 30), "pitch": 3, "pins": None, "where": 1}
    calls += [(shortlist, {**good, name: value}) for name in good]
    refused = 0
    for call, arguments in calls:
        try:
            assert not getattr(call(**arguments), "fell_back", False)
        except InputError:
            refused += 1
    assert refused


def test_a_negative_budget_is_refused():
    with pytest.raises(InputError, match="budget"):
        label_most(Instance(1, 1, [], []), budget=-1)


CALLS = {
    "label_all": lambda progress: label_all(planted(0, SIDES, 60), progress=progress),
    "label_most": lambda progress: label_most(scattered(0, SIDES, 20, 20), progress=progress),
    "place_labels": lambda progress: place_labels(
        [Label(site, [(15, 3)]) for site in scattered(0, SIDES, 30, 4).sites],
        Page(120, 120),
        progress=progress,
    ),
}


@pytest.mark.parametrize("call", CALLS)
def test_progress_rises_to_one_and_can_cancel(call):
    shares = []
    CALLS[call](shares.append)
    assert shares == sorted(shares) and shares[0] >= 0 and shares[-1] == 1
    answers = iter([False, False, True])
    with pytest.raises(CancelledError):
        CALLS[call](lambda share: next(answers))
