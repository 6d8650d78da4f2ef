"""Sets a name with its detail and its picture, one under the other, and gives the box that holds them."""

from __future__ import annotations

import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from ...solver import TextAngle
from ..parameters.settings import MM_PER_POINT, Settings, Typeface
from .details import Cell, Rows, is_quantity
from .fonts import Ruler
from .lines import paragraphs, words, wrap
from .typesetter import ALLOWANCE, MAP_LINES, Block, Typesetter, narrower

if TYPE_CHECKING:
    from ..reading.contents import Contents

_DETAIL_SHARE = 0.8
"""Of the name's size: the least step down that reads as meant."""
_DETAIL_PITCH = 1.25
"""From baseline to baseline, in multiples of the size. Rows of figures need more air than a wrapped name."""
_COLUMN_GAP, _TABLE_INSET, _TABLE_AIR, _PICTURE_GAP = 1.1, 0.55, 0.15, 0.25
"""In multiples of the detail's size: between columns; inside the outline, sideways and up; over a picture."""
_CARD_GAP = 0.25
"""The same, under a detail without an outline: it must be nearer to its own name than to the next."""
_TABLE_SPACING_MM = 1.0
"""Outlines that are nearer than this run together."""


@dataclass(frozen=True)
class Column:
    """Where the cells of a table's column line up."""

    align: str
    edge: float
    """From the card's inset."""
    drift: float
    """The share of a wider box's spare room that comes before that edge."""


@dataclass(frozen=True)
class Card(Block):
    """A block whose ``lines`` are the name, with more under it."""

    head: float
    """The height of the name's part."""
    rows: Rows
    """One without tabs has a single cell, which runs across the columns."""
    columns: tuple[Column, ...]
    detail_size: float
    """In points."""
    detail_foot: float
    """Of the first row."""
    picture: tuple[float, float] | None
    """Its width and height."""
    picture_foot: float
    """Both feet are measured from the bottom of the box."""
    spare: float
    """By how much the name or the picture is wider than the columns."""

    @property
    def is_table(self) -> bool:
        return bool(self.columns)

    @property
    def pitch(self) -> float:
        """From row to row."""
        return _DETAIL_PITCH * self.detail_size * MM_PER_POINT

    def printed(self) -> str:
        return super().printed() + "".join(cell.text for row in self.rows for cell in row)


class Composer(Typesetter):
    """Sets labels that may hold more than a name."""

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self._look, self._rich = settings.look, settings.rich

    @functools.cached_property
    def _rulers(self) -> list[Ruler]:
        """For the detail, by whether it is emphasised."""
        return [Ruler(replace(self._look, bold=is_bold, typeface=Typeface())) for is_bold in (False, True)]

    def cards(self, text: str, size: float, contents: Contents, narrowest: float | None) -> list[Block]:
        """As :meth:`blocks`. Tables and pictures keep their width, and nothing is wrapped to less."""
        if not (contents.rows or contents.picture):
            return self.blocks(text, size, narrowest)
        name = [words(line) for line in paragraphs(text)]
        cards = [self._card(name, size, contents, self._wrap_width or math.inf)]
        most_lines = _line_count(cards[0]) + MAP_LINES * self._on_map
        while True:
            last = cards[-1]
            must_shrink = narrowest is not None and last.width > narrowest
            if not (must_shrink or self._on_map):
                break
            inner, em = last.width - 2 * last.inset, size * MM_PER_POINT
            step = inner - narrower(inner / em, len(last.printed())) * em
            # The step shrinks near the goal, so that the first setting to fit has no needless line.
            step = min(step, last.width - (narrowest or 0.0)) if must_shrink else step
            card = self._card(name, size, contents, inner - step)
            if card.width >= last.width or (not must_shrink and _line_count(card) > most_lines):
                break
            cards.append(card)
        return list(cards)

    def _card(self, name: Sequence[Sequence[str]], size: float, contents: Contents, widest: float) -> Card:
        """With the text wrapped to a width in millimetres."""
        detail_size = self._rich.detail_size or _DETAIL_SHARE * size
        em, is_table, width = detail_size * MM_PER_POINT, contents.is_table, self._rich.picture_width
        picture = None if contents.picture is None else (width, width * contents.picture.aspect)
        columns, table_width = self._table(contents.rows, em) if is_table else ([], 0.0)
        rigid = max(table_width, picture[0] if picture else 0.0)
        widest = max(widest, rigid)
        rows = self._wrapped_rows(contents.rows, widest / em / ALLOWANCE)
        across = self._width([row[0] for row in rows if len(row) == 1]) * em
        title = self.block(self._wrapped(name, widest / (size * MM_PER_POINT) / ALLOWANCE), size)

        inset = max(title.inset, self._padding + _TABLE_INSET * em * is_table)
        inner = max(title.width - 2 * title.inset, rigid, across)
        air = _TABLE_AIR * em * is_table
        bottom = self._padding + (air if is_table else _CARD_GAP * em)
        picture_foot = inset if is_table else bottom
        floor = picture_foot + picture[1] + _PICTURE_GAP * em if picture else bottom
        first_foot, text_height = self._rows_height(rows)
        body = floor + text_height * em
        if is_table:
            body += self._padding + air
        elif rows:
            # Close under the name, so that the two read as one label.
            body -= title.foot + self._rulers[0].leading[0] * em
        return Card(
            lines=title.lines,
            width=inner + 2 * inset,
            height=body + title.height + air,
            inset=inset,
            foot=body + title.foot + air / 2,
            head=title.height + air,
            rows=rows,
            columns=tuple(columns),
            detail_size=detail_size,
            detail_foot=floor + first_foot * em,
            picture=picture,
            picture_foot=picture_foot,
            spare=inner - table_width,
        )

    def _wrapped_rows(self, rows: Rows, width: float) -> Rows:
        """Lines without tabs are wrapped, to a width in multiples of the detail's size."""
        wrapped: list[tuple[Cell, ...]] = []
        for row in rows:
            if len(row) > 1 or self._width(row) <= width * ALLOWANCE:
                wrapped.append(row)
            else:
                lines = wrap(words(row[0].text), width, self._rulers[row[0].emphasised].width)
                wrapped += [(row[0]._replace(text=line),) for line in lines]
        return tuple(wrapped)

    def _table(self, rows: Rows, em: float) -> tuple[list[Column], float]:
        """The columns that tabs make, and the width of them all."""
        columns, start, count = [], 0.0, max(map(len, rows))
        for index in range(count):
            cells = [row[index] for row in rows if len(row) > max(index, 1)]
            width, drift = self._width(cells) * em, index / (count - 1)
            is_right = _holds_numbers(cells, is_first=not index)
            columns.append(Column("right" if is_right else "left", start + width * is_right, drift))
            start += width + _COLUMN_GAP * em * (width > 0)
        return columns, max(start - _COLUMN_GAP * em, 0.0)

    def _width(self, cells: Sequence[Cell]) -> float:
        return ALLOWANCE * max((self._rulers[each.emphasised].width(each.text) for each in cells), default=0)

    def _rows_height(self, rows: Rows) -> tuple[float, float]:
        """From the bottom to the first row's descent, and to the top, in multiples of the size."""
        if not rows:
            return 0.0, 0.0
        ruler = self._rulers[0]
        above = max(0.0, *(ruler.ink(cell.text)[0] - ruler.ascent for cell in rows[0]))
        below = max(0.0, *(ruler.ink(cell.text)[1] - ruler.descent for cell in rows[-1]))
        foot = below + (len(rows) - 1) * _DETAIL_PITCH
        return foot, foot + ruler.descent + ruler.ascent + above


def suited_to(settings: Settings, contents: Sequence[Contents]) -> Settings:
    """With tables kept apart, and tables and pictures level unless the user asks for them turned."""
    if settings.numbered:
        return settings
    if any(each.is_table for each in contents):
        settings = replace(settings, spacing=max(settings.spacing, _TABLE_SPACING_MM))
    if settings.text_angle == TextAngle.AUTOMATIC and any(each.is_table or each.picture for each in contents):
        settings = replace(settings, text_angle=TextAngle.HORIZONTAL)
    return settings


def _holds_numbers(cells: Sequence[Cell], is_first: bool) -> bool:
    """Headings and words such as "n.d." go with a column's numbers. The first column mostly has names."""
    kinds = [is_quantity(cell.text) for cell in cells if cell.text]
    return 2 * sum(kinds) >= len(kinds) if is_first else any(kinds)


def _line_count(card: Card) -> int:
    return len(card.lines) + len(card.rows)
