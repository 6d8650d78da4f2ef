"""Sets a text in lines, and gives the box that holds them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ..parameters.settings import MM_PER_POINT, Settings
from .fonts import Ruler
from .lines import paragraphs, words, wrap

ALLOWANCE = 1.03
"""Exports draw text a few percent wider, and its lines farther apart, depending on their resolution."""
_END_GAP = 0.25
"""Before and after a line, in multiples of the text size: what parts the text from its leader."""
_MAP_END_GAP = 0.1
"""The same on the map, where room is dear and a name is read with the marker that it is close to."""
_BLOCK_GAP = 0.15
"""Above and below a label of several lines. With the tight pitch, this shows which lines belong together."""
_NARROWING = 0.9
"""Each narrower setting is at most this share of the one before."""
_PROSE, _PROSE_NARROWING, _PROSE_EMS = 500, 0.6, 60.0
"""A text of more characters is slow to set, so it takes larger steps, from the longest line that is read
with ease."""
MAP_LINES = 2
"""A name on the map gains at most this many lines, or it reads as a list."""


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

    def printed(self) -> str:
        """All of its text."""
        return "".join(self.lines)


def narrower(ems: float, characters: int) -> float:
    """The width of a text's next setting, in multiples of its size."""
    return ems * _NARROWING if characters <= _PROSE else min(ems * _PROSE_NARROWING, _PROSE_EMS)


class Typesetter:
    """Sets texts in one font."""

    def __init__(self, settings: Settings) -> None:
        self._ruler = Ruler(settings.look)
        self._padding = settings.text_gap
        self._wrap_width, self._on_map = settings.wrap_width, settings.on_map
        # A wider halo may be a background, which fills the font's whole line.
        is_tight = settings.on_map and settings.look.halo <= settings.padding
        self._spare = self._ruler.leading if is_tight else (0.0, 0.0)

    def block(self, lines: list[str], size: float) -> Block:
        """These very lines, at a size in points."""
        ruler, em = self._ruler, size * MM_PER_POINT
        inset = self._padding + (_MAP_END_GAP if self._on_map else _END_GAP) * em
        apart = _BLOCK_GAP if len(lines) > 1 else 0.0
        above, below = (apart - each for each in self._spare)
        head = self._padding + max(above, ruler.ink(lines[0])[0] - ruler.ascent) * em
        foot = self._padding + max(below, ruler.ink(lines[-1])[1] - ruler.descent) * em
        line = (ruler.ascent + ruler.descent) * em
        return Block(
            lines=tuple(lines),
            width=max(map(ruler.width, lines)) * em * ALLOWANCE + 2 * inset,
            height=line * (1 + (len(lines) - 1) * ruler.line_height * ALLOWANCE) + head + foot,
            inset=inset,
            foot=foot,
        )

    def blocks(self, text: str, size: float, narrowest: float | None = None) -> list[Block]:
        """The text as the user asked for it, then ever narrower, until its box is ``narrowest`` wide.

        On the map, settings of a line or two more follow.
        """
        lines = paragraphs(text)
        if not self._wrap_width and narrowest is None and not self._on_map:
            return [self.block(lines, size)]
        em = size * MM_PER_POINT
        pieces = [words(line) for line in lines]
        if self._wrap_width:
            lines = self._wrapped(pieces, self._wrap_width / em / ALLOWANCE)
        blocks = [self.block(lines, size)]
        while narrowest is not None and blocks[-1].width > narrowest:
            widest = max(map(self._ruler.width, blocks[-1].lines))
            # The step shrinks near the goal, so that the first setting to fit has no needless line.
            goal = (narrowest - 2 * blocks[-1].inset) / em / ALLOWANCE
            lines = self._wrapped(pieces, min(max(narrower(widest, len(text)), goal), widest * 0.995))
            if max(map(self._ruler.width, lines)) >= widest:
                break
            blocks.append(self.block(lines, size))
        return blocks + self._taller(blocks, pieces, size) if self._on_map else blocks

    def _taller(self, blocks: list[Block], pieces: Sequence[Sequence[str]], size: float) -> list[Block]:
        taller: list[Block] = []
        lines = list(blocks[-1].lines)
        while True:
            widest = max(map(self._ruler.width, lines))
            lines = self._wrapped(pieces, narrower(widest, sum(map(len, lines))))
            if len(lines) > len(blocks[0].lines) + MAP_LINES or max(map(self._ruler.width, lines)) >= widest:
                return taller
            taller.append(self.block(lines, size))

    def _wrapped(self, pieces: Sequence[Sequence[str]], width: float) -> list[str]:
        return [line for paragraph in pieces for line in wrap(paragraph, width, self._ruler.width)]
