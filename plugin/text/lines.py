"""Where text may be broken into lines."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable

from qgis.PyQt.QtCore import QTextBoundaryFinder

_BREAK = re.compile("\r\n|[\n\r\v\f\x85\u2028\u2029]")
_AFTER_HYPHEN = re.compile(r"(?<=[^\W\d][-\u2010\u2013])(?=[^\W\d])")
_CONTROL = re.compile("[\x00-\x1f\x7f]")


def is_blank(text: str) -> bool:
    """Whether a text would print nothing."""
    return all(char.isspace() or unicodedata.category(char) in ("Cc", "Cf") for char in text)


def paragraphs(text: str) -> list[str]:
    """The lines that the text itself asks for, without blank ones before and after."""
    lines = [_CONTROL.sub(" ", line).strip() for line in _BREAK.split(text)]
    return "\n".join(lines).strip("\n").split("\n")


def words(paragraph: str) -> list[str]:
    """The pieces between which a line may end, each with the spaces that follow it.

    These are the places after a space, and those that Unicode's line breaking rules allow beside a wide
    character, so that no line of Japanese starts with a full stop.
    """
    units = paragraph.encode("utf-16-le", "surrogatepass")
    finder = QTextBoundaryFinder(QTextBoundaryFinder.BoundaryType.Line, paragraph)
    pieces: list[str] = []
    start = 0
    while (end := finder.toNextBoundary()) > start:
        piece = units[2 * start : 2 * end].decode("utf-16-le", "surrogatepass")
        if pieces and not (pieces[-1][-1].isspace() or _is_wide(pieces[-1][-1]) or _is_wide(piece[0])):
            pieces[-1] += piece
        else:
            pieces.append(piece)
        start = end
    return pieces


def wrap(pieces: list[str], width: float, measure: Callable[[str], float]) -> list[str]:
    """The fewest lines of at most this width, made as even as they can be.

    A word that is too wide is broken after its hyphens. If it has none, it stands alone.
    """
    pieces = [
        part
        for piece in pieces
        for part in (_AFTER_HYPHEN.split(piece) if measure(piece.rstrip()) > width else [piece])
    ]
    full = [measure(piece) for piece in pieces]
    bare = [measure(piece.rstrip()) for piece in pieces]
    starts = _line_starts(full, bare, width)
    if len(starts) > 1:
        low, high = 0.0, width
        for _ in range(12):
            middle = (low + high) / 2
            trial = _line_starts(full, bare, middle)
            if len(trial) > len(starts):
                low = middle
            else:
                high, starts = middle, trial
    return ["".join(pieces[start:end]).rstrip() for start, end in zip(starts, [*starts[1:], len(pieces)])]


def _line_starts(full: list[float], bare: list[float], width: float) -> list[int]:
    starts, used = [0], 0.0
    for index, (with_spaces, alone) in enumerate(zip(full, bare)):
        if used and used + alone > width:
            starts.append(index)
            used = 0.0
        used += with_spaces
    return starts


def _is_wide(char: str) -> bool:
    return unicodedata.east_asian_width(char) in ("W", "F")
