"""Text wraps only where it must, and never between a number and its word."""

import pytest
from runs import places, run

pytestmark = pytest.mark.usefixtures("project")


@pytest.mark.parametrize(
    "narrowest",
    [
        "Hauptstraße 12",
        "Karl-|Marx-|Allee 12a",
        "10 Downing|Street",
        "Sherlock|Holmes|Museum,|221B Baker|Street",
        "Calle|Mayor, 12,|Madrid",
        "Unter|den|Linden 12–14,|10117 Berlin",
        "Ringstraße 7|1010 Wien",
        "Avenida|Corrientes 1234",
        "12 bis rue|Lepic",
        "Rathaus –|Markt 1",
        "John|F. Kennedy|Airport",
        "St. Mary's|Church",
        "Terminal B",
        "Pier No. 5",
        "Castle|of|Henry VIII",
        "улица|Ленина, д. 5",
        "Lines 1, 2, 3,|4,|5, 6",
    ],
)
def test_a_number_or_an_initial_stays_with_its_word(narrowest):
    text = narrowest.replace("-|", "-").replace("|", " ")
    assert run(places([(90, 60)], [text]), WRAP_WIDTH=1).values("BOXES", "text_shown") == [
        narrowest.replace("|", "\n")
    ]


@pytest.mark.parametrize(
    ("parameters", "lines"),
    [
        ({"SIDES": [1]}, 1),
        ({"SIDES": [1], "MAX_DEPTH": 60}, 1),
        ({"SIDES": [1], "MAX_DEPTH": 35}, 2),
        ({"SIDES": [0], "TEXT_ANGLE": 1}, 1),
        ({"SIDES": [0], "TEXT_ANGLE": 1, "FRAME_WIDTH": 32}, 2),
    ],
    ids=str,
)
def test_without_a_width_text_wraps_only_to_fit(parameters, lines):
    result = run(places([(90, 60)], ["Museum of Natural History 12"]), **parameters)
    assert [text.count("\n") + 1 for text in result.values("BOXES", "text_shown")] == [lines]
