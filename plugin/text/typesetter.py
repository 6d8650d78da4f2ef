"""Sets a text in lines, and gives the box that holds them."""

from __future__ import annotations

from dataclasses import dataclass

from ..parameters.settings import MM_PER_POINT, Settings
from .fonts import Ruler
from .lines import paragraphs, words, wrap

_ALLOWANCE = 1.03
"""Exports draw text a few percent wider, and its lines farther apart, depending on their resolution."""
_END_GAP = 0.25
"""Before and after a line, in multiples of the text size: what parts the text from its leader."""
_BLOCK_GAP = 0.15
"""Above and below a label of several lines. With the tight pitch, this shows which lines belong together."""
_NARROWING = 0.9
"""Each narrower setting is at most this share of the one before."""


@dataclass(frozen=True)
class Block:
    """Lines of text in their box. Lengths are millimetres."""

    lines: tuple[str, ...]
    width: float
    height: float
    inset: float
    """From either end of the box to the text."""
    foot: float
    """From the bottom of the box to the last line's descent."""


class Typesetter:
    """Sets texts in one font."""

    def __init__(self, settings: Settings) -> None:
        self._ruler = Ruler(settings.look)
        self._padding = settings.padding + settings.look.halo
        self._wrap_width = settings.wrap_width

    def block(self, lines: list[str], size: float) -> Block:
        """These very lines, at a size in points."""
        ruler, em = self._ruler, size * MM_PER_POINT
        inset = self._padding + _END_GAP * em
        apart = _BLOCK_GAP if len(lines) > 1 else 0.0
        head = self._padding + max(apart, ruler.ink(lines[0])[0] - ruler.ascent) * em
        foot = self._padding + max(apart, ruler.ink(lines[-1])[1] - ruler.descent) * em
        line = (ruler.ascent + ruler.descent) * em
        return Block(
            lines=tuple(lines),
            width=max(map(ruler.width, lines)) * em * _ALLOWANCE + 2 * inset,
            height=line * (1 + (len(lines) - 1) * ruler.line_height * _ALLOWANCE) + head + foot,
            inset=inset,
            foot=foot,
        )

    def blocks(self, text: str, size: float, narrowest: float | None = None) -> list[Block]:
        """The text as the user asked for it, then ever narrower, until its box is ``narrowest`` wide."""
        lines = paragraphs(text)
        if not self._wrap_width and narrowest is None:
            return [self.block(lines, size)]
        em = size * MM_PER_POINT
        pieces = [words(line) for line in lines]
        if self._wrap_width:
            lines = self._wrapped(pieces, self._wrap_width / em / _ALLOWANCE)
        blocks = [self.block(lines, size)]
        while narrowest is not None and blocks[-1].width > narrowest:
            widest = max(map(self._ruler.width, blocks[-1].lines))
            # The step shrinks near the goal, so that the first setting to fit has no needless line.
            goal = (narrowest - 2 * blocks[-1].inset) / em / _ALLOWANCE
            lines = self._wrapped(pieces, min(max(widest * _NARROWING, goal), widest * 0.995))
            if max(map(self._ruler.width, lines)) >= widest:
                break
            blocks.append(self.block(lines, size))
        return blocks

    def _wrapped(self, pieces: list[list[str]], width: float) -> list[str]:
        return [line for paragraph in pieces for line in wrap(paragraph, width, self._ruler.width)]
