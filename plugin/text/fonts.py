"""The font that the labels are set in, and the measuring of text in it."""

from __future__ import annotations

import re
import unicodedata

from qgis.core import QgsStringUtils
from qgis.PyQt.QtGui import QFont, QFontInfo, QFontMetricsF, QPainterPath

from ..parameters.settings import Look

_EM_PIXELS = 1000
"""Large enough that whole pixels do not matter."""
_FIRST_COMBINING = "\u0300"
_SMALL_CAPITALS = ("SmallCaps", "AllSmallCaps")
_LATIN_INK = (0.8, 0.2)
_ACCENTED_INK = (0.94, 0.27)
"""From the baseline to the top of É, and to the foot of g where an export rounds it down."""
_LINE_PITCH = 1.15
"""From baseline to baseline. Many fonts ask for more, which would tear a wrapped label apart."""
_UNJOINED = re.compile("([\u3001-\u3029\u3041-\u3096\u30a1-\u30ff\u4e00-\u9fff\uac00-\ud7a3\uff01-\uff60]+)")
"""Chinese, Japanese and Korean characters that keep their widths in a line, which Qt is slow to shape."""
_IDEOGRAPHS, _AN_IDEOGRAPH = ("\u4e00", "\u9fff"), "\u56fd"
"""These are all equally wide."""
_SHORT_LINE = 16
"""Up to so many characters, a mixed line is shaped whole: a space in another font would show in its width."""


def real_family(family: str) -> str:
    """The family that Qt uses when it is asked for this one, or for none."""
    return QFontInfo(QFont(family) if family else QFont()).family()


def label_font(look: Look) -> QFont:
    """The labels' font, without a size."""
    font = QFont(look.font_family)
    font.setBold(look.bold)
    font.setItalic(look.italic)
    if look.typeface.weight is not None:
        font.setWeight(look.typeface.weight)
    if look.typeface.style:
        font.setStyleName(look.typeface.style)
    if look.typeface.stretch:
        font.setStretch(look.typeface.stretch)
    return font


def spaced(font: QFont, letter: float, word: float) -> QFont:
    """A copy of a font with this much more room between letters, and between words."""
    font = QFont(font)
    font.setLetterSpacing(QFont.SpacingType.AbsoluteSpacing, letter)
    font.setWordSpacing(word)
    return font


class Ruler:
    """Measures lines of text, in multiples of the font's size."""

    def __init__(self, look: Look) -> None:
        typeface = look.typeface
        font = spaced(
            label_font(look), typeface.letter_spacing * _EM_PIXELS, typeface.word_spacing * _EM_PIXELS
        )
        font.setPixelSize(_EM_PIXELS)
        if 0 < typeface.stretch < 100:
            # QGIS 3.40 does not save the stretch, so in a reopened project the text has its full width.
            font.setStretch(100)
        if getattr(typeface.capitals, "name", "") in _SMALL_CAPITALS:
            font.setCapitalization(QFont.Capitalization.SmallCaps)
        self._capitals = typeface.capitals if typeface.capitals_code else None
        self._font, self._metrics = font, QFontMetricsF(font)
        self._widths: dict[str, float] = {}
        self._inks: dict[str, tuple[float, float]] = {}
        self._lacking: dict[str, bool] = {}
        self.ascent = self._metrics.ascent() / _EM_PIXELS
        self.descent = self._metrics.descent() / _EM_PIXELS
        self.leading = max(self.ascent - _ACCENTED_INK[0], 0.0), max(self.descent - _ACCENTED_INK[1], 0.0)
        """What the font leaves empty above and below its Latin letters."""
        self.line_height = look.line_height or round(min(1.0, _LINE_PITCH / (self.ascent + self.descent)), 3)

    def width(self, line: str) -> float:
        """How far a line advances. Qt measures a colour emoji far too small, so each gets an em more."""
        if line not in self._widths:
            self._widths[line] = self._advance(line)
        return self._widths[line]

    def _advance(self, line: str) -> float:
        if line != _AN_IDEOGRAPH and len(line) == 1 and _IDEOGRAPHS[0] <= line <= _IDEOGRAPHS[1]:
            return self.width(_AN_IDEOGRAPH)
        runs = _UNJOINED.split(line)
        if len(runs) > 1 and len(line) > (_SHORT_LINE if any(runs[::2]) else 1):
            return sum(map(self.width, [*runs[::2], *"".join(runs[1::2])]))
        pictures = 0 if line.isascii() else sum(map(self.lacks, line))
        return float(self._metrics.horizontalAdvance(self._as_printed(line)) / _EM_PIXELS + pictures)

    def ink(self, line: str) -> tuple[float, float]:
        """How far a line reaches above its baseline, and below.

        Stacked accents may pass the font's ascent, and so may scripts that Qt borrows from another font.
        """
        line = self._as_printed(line)
        if not line or max(line) < _FIRST_COMBINING:
            return _LATIN_INK
        if len(runs := _UNJOINED.split(line)) > 1 and len(line) > _SHORT_LINE:
            # They all fill the same square, so a few of them will do.
            line = "".join(runs[1::2])[:_SHORT_LINE] + "".join(dict.fromkeys(runs[::2]))
        if line not in self._inks:
            bounds = self._outline(line).boundingRect()
            self._inks[line] = -bounds.top() / _EM_PIXELS, bounds.bottom() / _EM_PIXELS
        return self._inks[line]

    def lacks(self, char: str) -> bool:
        """Whether no installed font has an outline for a character. Colour emoji are mere pictures."""
        if char < _FIRST_COMBINING or unicodedata.category(char)[0] not in "LNPS":
            return False
        if char not in self._lacking:
            is_picture = not _UNJOINED.match(char) and self._outline(char).isEmpty()
            self._lacking[char] = is_picture or not self._metrics.inFontUcs4(ord(char))
        return self._lacking[char]

    def _as_printed(self, line: str) -> str:
        return line if self._capitals is None else QgsStringUtils.capitalize(line, self._capitals)

    def _outline(self, text: str) -> QPainterPath:
        path = QPainterPath()
        path.addText(0, 0, self._font, text)
        return path
