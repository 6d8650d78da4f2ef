"""Turns the manual's Markdown into HTML. Qt's own reader loses code spans and the headings' anchors."""

from __future__ import annotations

import html
import re
from collections.abc import Callable, Iterator

_FENCE = re.compile(r"^ *```\w*\n(.*?)^ *```$", re.DOTALL | re.MULTILINE)
_ITEM = re.compile(r"^ *(?:-|\d+\.) ", re.MULTILINE)
_CELL_END = re.compile(r"(?<!\\)\|")
_INLINE = re.compile(
    r"`(?P<code>[^`]+)`"
    r"|\\(?P<escaped>[^\w\s])"
    r"|(?P<image>!?)\[(?P<caption>[^]]*)\]\((?P<target>[^)\s]+)\)"
    r"|\*\*(?P<strong>.+?)\*\*"
    r"|\*(?P<em>\w[^*]*)\*"
    r"|(?P<special>[<>&])",
    re.DOTALL,
)


class Page:
    """One page: headings, paragraphs, flat lists, tables and fenced code."""

    def __init__(self, text: str, name: str, address: Callable[[str], str]) -> None:
        """The name begins the page's anchors. ``address`` says where a link leads in the result."""
        self._text, self._name, self._address = text, name, address

    def title(self) -> str:
        """The first heading, as HTML."""
        return self._inline(self._text.partition("\n")[0].lstrip("# "))

    def html(self) -> str:
        """The whole page."""
        return "\n".join(self._blocks())

    def _blocks(self) -> Iterator[str]:
        for index, part in enumerate(_FENCE.split(self._text)):
            if index % 2:
                yield f"<pre>{html.escape(part)}</pre>"
            else:
                yield from (self._block(each.strip()) for each in part.split("\n\n") if each.strip())

    def _block(self, text: str) -> str:
        if heading := re.match(r"(#+) (.*)\n?", text):
            level, slug = len(heading[1]), re.sub(r"[^\w -]", "", heading[2].lower()).replace(" ", "-")
            rest = text[heading.end() :]
            title = f'<h{level} id="{self._name}.{slug}">{self._inline(heading[2])}</h{level}>'
            return title + (self._block(rest) if rest else "")
        if text.startswith("|"):
            head, _, *rows = text.splitlines()
            return f"<table>{self._row(head, 'th')}{''.join(self._row(row, 'td') for row in rows)}</table>"
        if _ITEM.match(text):
            items = "".join(f"<li>{self._inline(item)}</li>" for item in _ITEM.split(text)[1:])
            first = re.match(r"\d+", text)
            return f'<ol start="{first[0]}">{items}</ol>' if first else f"<ul>{items}</ul>"
        return f"<p>{self._inline(text)}</p>"

    def _row(self, line: str, tag: str) -> str:
        cells = (cell.strip().replace("\\|", "|") for cell in _CELL_END.split(line.strip())[1:-1])
        return "<tr>" + "".join(f"<{tag}>{self._inline(cell)}</{tag}>" for cell in cells) + "</tr>\n"

    def _inline(self, text: str) -> str:
        return _INLINE.sub(self._span, text)

    def _span(self, found: re.Match[str]) -> str:
        if found["code"]:
            return f"<code>{html.escape(found['code'])}</code>"
        if found["target"]:
            address = html.escape(self._address(found["target"]))
            if found["image"]:
                return f'<img src="{address}" alt="{html.escape(found["caption"])}">'
            caption = self._inline(found["caption"])
            return f'<a href="{address}">{caption}</a>' if address else caption
        for tag in ("strong", "em"):
            if found[tag]:
                return f"<{tag}>{self._inline(found[tag])}</{tag}>"
        return html.escape(found["escaped"] or found["special"])
