"""Bad input is refused with the item named, and long calls can be cancelled."""

import math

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
