"""Where text may be broken into lines."""

from __future__ import annotations

import functools
import math
import operator
import re
import unicodedata
from bisect import bisect_right
from collections.abc import Callable, Sequence
from itertools import accumulate

from qgis.PyQt.QtCore import QTextBoundaryFinder

from .ties import tied

_BREAK = re.compile("\r\n|[\n\r\v\f\x85\u2028\u2029]")
_PLAIN_WORD = re.compile("[A-Za-z\u00c0-\u024f\u0400-\u04ff]+[0-9]* *")
"""Most words are of Latin or Cyrillic letters and perhaps a number, and Qt need not be asked about them."""
_BETWEEN_NUMBERS = re.compile(r"(?<=[\d,] )(?=\d)")
"""Qt takes a house number and the postcode after it for one number."""
_CONTROL = re.compile("[\x00-\x1f\x7f]")


def is_blank(text: str) -> bool:
    """Whether a text would print nothing."""
    return all(char.isspace() or unicodedata.category(char) in ("Cc", "Cf") for char in text)


def raw_lines(text: str) -> list[str]:
    """The text, cut at every kind of line break."""
    return _BREAK.split(text)


def paragraphs(text: str) -> list[str]:
    """The lines that the text itself asks for, without blank ones before and after."""
    lines = [_CONTROL.sub(" ", line).strip() for line in raw_lines(text)]
    return "\n".join(lines).strip("\n").split("\n")


@functools.lru_cache(maxsize=256)
def words(paragraph: str) -> Sequence[str]:
    """The pieces between which a line may end, each with the spaces that follow it.

    These are the places after a space, and those that Unicode's line breaking rules allow beside a Chinese
    or Japanese character, so that no line starts with a full stop. Korean is written with spaces.
    A number or an initial is no piece of its own.
    """
    pieces: list[str] = []
    for piece in _unbreakable(paragraph):
        if pieces and not (
            pieces[-1][-1].isspace() or _is_unspaced(pieces[-1][-1]) or _is_unspaced(piece[0])
        ):
            pieces[-1] += piece
        else:
            pieces.append(piece)
    return tuple(tied(pieces))


def wrap(pieces: Sequence[str], width: float, measure: Callable[[str], float]) -> list[str]:
    """The fewest lines of at most this width, made as even as they can be.

    A word that is too wide is broken where Unicode allows it: after a hyphen or a slash, or between Korean
    syllables. If there is no such place, it stands alone.
    """
    if width == math.inf:
        return ["".join(pieces)]
    bare = list(map(measure, map(str.rstrip, pieces)))
    if max(bare, default=0.0) > width:
        pieces = [
            part
            for piece, alone in zip(pieces, bare)
            for part in (tied(_unbreakable(piece)) if alone > width else [piece])
        ]
        bare = list(map(measure, map(str.rstrip, pieces)))
    begins = [0.0, *accumulate(map(measure, pieces))]
    ends = list(map(operator.add, begins, bare))
    starts = _line_starts(begins, ends, width)
    if 1 < len(starts) < len(pieces):
        low, high = 0.0, width
        for _ in range(12):
            middle = (low + high) / 2
            trial = _line_starts(begins, ends, middle)
            if len(trial) > len(starts):
                low = middle
            else:
                high, starts = middle, trial
    return ["".join(pieces[start:end]).rstrip() for start, end in zip(starts, [*starts[1:], len(pieces)])]


def _line_starts(begins: list[float], ends: list[float], width: float) -> list[int]:
    """Given where each piece would begin and end in one long line."""
    starts = [0]
    while (start := bisect_right(ends, begins[starts[-1]] + width, starts[-1] + 1)) < len(ends):
        starts.append(start)
    return starts


def _unbreakable(text: str) -> list[str]:
    """The text, cut at every place where Unicode's rules let a line end."""
    if _PLAIN_WORD.fullmatch(text):
        return [text]
    units = text.encode("utf-16-le", "surrogatepass")
    finder = QTextBoundaryFinder(QTextBoundaryFinder.BoundaryType.Line, text)
    pieces, start = [], 0
    while (end := finder.toNextBoundary()) > start:
        pieces += _BETWEEN_NUMBERS.split(units[2 * start : 2 * end].decode("utf-16-le", "surrogatepass"))
        start = end
    return pieces


def _is_unspaced(char: str) -> bool:
    return unicodedata.east_asian_width(char) in ("W", "F") and not "\uac00" <= char <= "\ud7a3"
