"""Tells text that was read in the wrong encoding."""

from __future__ import annotations

import re

_UNREADABLE = re.compile("[\ufffd\x80-\x84\x86-\x9f]")
"""What a decoder gives for bytes that mean nothing to it. U+0085 is a line break."""
_SWAPPED_ALPHABET = re.compile(r"\b(?:[À-ÖØ-öø-ÿ]{4,}|[A-Za-z]+(?:[бгджзийлфцчшщъыьэюя][a-z]{2,})+)\b")
"""A Cyrillic or Greek word read as Western, such as Ìîñêâà, or the reverse, such as Zьrich."""
_SINGLE_BYTE = ("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1257", "iso8859-2", "cp850", "cp437")
_DOUBLE_BYTE = ("cp932", "gbk")
_LATIN = "\x00-\x7f\xa0-\u017f\u01a0-\u01b0\u0218-\u021b\u1e00-\u1eff\u2010-\u203a"
_OTHER_LETTERS = "\u0386-\u03ce\u0400-\u045f\u0490-\u0491\u05d0-\u05ea\u0621-\u06d3\u0900-\u0e7f"
_EAST_ASIAN = "\u3000-\u9fff\uac00-\ud7a3"
_LIKELY = re.compile(f"[{_LATIN}{_OTHER_LETTERS}{_EAST_ASIAN}]+")
_OTHER_LETTER = re.compile(f"[{_OTHER_LETTERS}]")
"""A single one may be chance: two Ukrainian letters, or Ö before a quotation mark, have such bytes."""
_LIKELY_FROM_DOUBLE_BYTE = re.compile(f"[\x00-\x7f{_EAST_ASIAN}]+|(?=.*[A-Za-z]{{2}})[{_LATIN}]+")


def is_misread(text: str) -> bool:
    """Whether a text shows the marks of a wrong encoding, such as ZÃ¼rich."""
    if text.isascii():
        return False
    if _UNREADABLE.search(text) or _SWAPPED_ALPHABET.search(text):
        return True
    return any(_was_utf8(word) for word in re.split("[ \n]", text) if not word.isascii())


def _was_utf8(word: str) -> bool:
    """Whether a word's bytes in some code page are a likely word in UTF-8, which is hardly ever chance."""
    for code_page in (*_SINGLE_BYTE, *_DOUBLE_BYTE):
        raw = word.encode(code_page, "replace")
        meant = raw.decode("utf-8", "replace")
        if raw.count(b"?") > word.count("?") or meant.isascii():
            continue
        if code_page in _DOUBLE_BYTE:
            if _LIKELY_FROM_DOUBLE_BYTE.fullmatch(meant):
                return True
        elif _LIKELY.fullmatch(meant) and len(_OTHER_LETTER.findall(meant)) != 1:
            return True
    return False
