"""The lines under a name, as rows of cells, and the numbers in them."""

from __future__ import annotations

import re
from typing import NamedTuple

from qgis.PyQt.QtCore import QLocale

from .lines import is_blank, paragraphs, raw_lines

_DIGITS = r"(?:\d+(?:[.,'’ \u00a0\u202f]\d+)*|[.,]\d+)"
_QUANTITY = re.compile(
    rf"(?P<bound>[<≤]?)[=>≥~≈±]*\s*(?P<sign>[-+−]?)[$€£¥]?\s?(?P<digits>{_DIGITS})(?P<power>[eE][-+]?\d+)?"
    rf"(?P<range>(?:\s?[-–/:]\s?{_DIGITS})*)(?:\s?[^\s\d,.-]\S{{0,5}})?"
)
"""Such as 1,200, -3.5e-2, <0.01, 0.5–1.0, or 12 with a short unit or a laboratory's flag after it."""
_GROUPED = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
"""A thousand and more in some countries, and a fraction in others."""


class Cell(NamedTuple):
    """A line of the detail, or a part of one between tabs."""

    text: str
    emphasised: bool = False


Rows = tuple[tuple[Cell, ...], ...]


def split_cells(detail: str) -> list[list[str]]:
    """The cells of each line, without blank lines before and after."""
    lines = raw_lines(detail)
    shown = [index for index, line in enumerate(lines) if not is_blank(line)]
    kept = lines[shown[0] : shown[-1] + 1] if shown else []
    return [[paragraphs(cell)[0] for cell in line.split("\t")] for line in kept]


def is_quantity(text: str) -> bool:
    """Whether a cell reads as a number, and so lines up on the right."""
    return bool(_QUANTITY.fullmatch(text))


def value_of(text: str) -> float | None:
    """The number in a cell. None for words, for a range or a date, and for "less than" a number."""
    found = _QUANTITY.fullmatch(text)
    if found is None or found["bound"] or found["range"]:
        return None
    digits = re.sub(r"[^\d.,]", "", found["digits"])
    marks = re.findall("[.,]", digits)
    has_fraction = bool(marks) and marks.count(marks[-1]) == 1
    if _GROUPED.fullmatch(digits):
        # Expressions print a plain number with a point everywhere, and format_number() as the locale does.
        has_fraction = marks[0] in (".", QLocale().decimalPoint())
    whole, _, fraction = digits.rpartition(marks[-1]) if has_fraction else (digits, "", "")
    size = float(f"0{re.sub('[.,]', '', whole)}.{fraction}{found['power'] or ''}")
    return -size if found["sign"] in ("-", "−") else size
