"""The font that the labels are set in, and the measuring of text in it."""

from __future__ import annotations

from qgis.PyQt.QtGui import QFont, QFontInfo, QFontMetricsF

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
        self._metrics = QFontMetricsF(font)
        self._widths: dict[str, float] = {}
        self.ascent = self._metrics.ascent() / _EM_PIXELS
        self.descent = self._metrics.descent() / _EM_PIXELS

    def width(self, line: str) -> float:
        """How far a line advances."""
        if line not in self._widths:
            self._widths[line] = self._metrics.horizontalAdvance(line) / _EM_PIXELS
        return self._widths[line]

    def overshoot(self, line: str) -> tuple[float, float]:
        """How far a line's ink reaches above the font's ascent, and below its descent.

        Stacked accents do, and so do scripts that Qt borrows from another font.
        """
        if not line or max(line) < _FIRST_COMBINING:
            return 0.0, 0.0
        ink = self._metrics.tightBoundingRect(line)
        return (
            max(0.0, -ink.top() / _EM_PIXELS - self.ascent),
            max(0.0, ink.bottom() / _EM_PIXELS - self.descent),
        )
