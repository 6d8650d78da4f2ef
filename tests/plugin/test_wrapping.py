"""Text wraps only where it must, and never between a number and its word."""

import pytest
from qgis.core import QgsProcessingException
from qgis.PyQt.QtGui import QFont, QFontMetricsF
from runs import UNIT, places, run, scatter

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


@pytest.mark.parametrize(
    "phrase",
    ["東京都庁の展望室は、四十五階にあります。", "서울 시청 앞 광장 12번지 ", "北京 (Beijing) 2024年"],
)
def test_a_long_east_asian_text_is_measured_as_qt_sets_it_and_wraps_to_its_width(phrase):
    result = run(places([(90, 60)], [phrase * 40]), WRAP_WIDTH=70, SIDES=[1], PADDING=0, FONT_SIZE=8)
    (box,) = result["BOXES"]
    font = QFont("DejaVu Sans")
    font.setPixelSize(1000)
    lines = box["text_shown"].split("\n")
    printed = max(map(QFontMetricsF(font).horizontalAdvance, lines)) / 1000 * 8 * 25.4 / 72
    assert "".join(lines).replace(" ", "") == phrase.replace(" ", "") * 40
    assert 50 < printed < box.geometry().boundingBox().width() / UNIT < 1.1 * printed


def test_a_crowd_of_illegible_labels_is_refused_and_a_few_are_not():
    with pytest.raises(QgsProcessingException, match=r"too small to read in print .* at least 2 pt"):
        run(places(scatter(600)), FONT_SIZE=0.5)
    assert run(places(scatter(5)), FONT_SIZE=0.5).results["LABELED_COUNT"] == 5
