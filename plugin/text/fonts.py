"""The font that the labels are set in, and the measuring of text in it."""

from __future__ import annotations

import unicodedata

from qgis.PyQt.QtGui import QFont, QFontInfo, QFontMetricsF, QPainterPath

from ..settings import Look

_EM_PIXELS = 1000
"""Large enough that whole pixels do not matter."""
_FIRST_COMBINING = "\u0300"


def real_family(family: str) -> str:
    """The family that Qt uses when it is asked for this one, or for none."""
    return QFontInfo(QFont(family) if family else QFont()).family()


def label_font(look: Look) -> QFont:
    """The labels' font, without a size."""
    font = QFont(look.font_family)
    font.setBold(look.bold)
    font.setItalic(look.italic)
    return font


class Ruler:
    """Measures lines of text, in multiples of the font's size."""

    def __init__(self, look: Look) -> None:
        font = label_font(look)
        font.setPixelSize(_EM_PIXELS)
        self._font, self._metrics = font, QFontMetricsF(font)
        self._widths: dict[str, float] = {}
        self._lacking: dict[str, bool] = {}
        self.ascent = self._metrics.ascent() / _EM_PIXELS
        self.descent = self._metrics.descent() / _EM_PIXELS
        self.leading = max(self._metrics.leading(), 0.0) / _EM_PIXELS

    def width(self, line: str) -> float:
        """How far a line advances. Qt measures a colour emoji far too small, so each gets an em more."""
        if line not in self._widths:
            pictures = 0 if line.isascii() else sum(map(self.lacks, line))
            self._widths[line] = self._metrics.horizontalAdvance(line) / _EM_PIXELS + pictures
        return self._widths[line]

    def overshoot(self, line: str) -> tuple[float, float]:
        """How far a line's ink reaches above the font's ascent, and below its descent.

        Stacked accents do, and so do scripts that Qt borrows from another font.
        """
        if not line or max(line) < _FIRST_COMBINING:
            return 0.0, 0.0
        ink = self._outline(line).boundingRect()
        return (
            max(0.0, -ink.top() / _EM_PIXELS - self.ascent),
            max(0.0, ink.bottom() / _EM_PIXELS - self.descent),
        )

    def lacks(self, char: str) -> bool:
        """Whether no installed font has an outline for a character. Colour emoji are mere pictures."""
        if char < _FIRST_COMBINING or unicodedata.category(char)[0] not in "LNPS":
            return False
        if char not in self._lacking:
            self._lacking[char] = not self._metrics.inFontUcs4(ord(char)) or self._outline(char).isEmpty()
        return self._lacking[char]

    def _outline(self, text: str) -> QPainterPath:
        path = QPainterPath()
        path.addText(0, 0, self._font, text)
        return path
