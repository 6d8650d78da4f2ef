"""Keeps a number or an initial on one line with the word that it belongs to."""

from __future__ import annotations

import re
import unicodedata

_LETTER = r"[^\W\d_]"
_NUMBER = re.compile(
    rf"[(\[]?(({_LETTER}{{0,2}}[.°-]?|[#№])\d[\d.,/–-]*({_LETTER}{{1,2}}\d*|bis|ter)?|[IVX]+|bis|ter)[.)\]]*[,;:]?"
)
"""Such as 12, 221B, 12-14, A7, No.5, (3), 5th or VIII."""
_POSTCODE = re.compile(r"\d{4,}")
_INITIAL = re.compile(rf"\(?({_LETTER}|{_LETTER}{{1,2}}\.|({_LETTER}\.-?)+|[Nn][°º]|№)\)?[,;:]?")
"""A lone letter, or an abbreviation such as St. or J.R.R."""
_PHRASE_ENDS = (",", ";", ":", "–", "—", "-", "/", "|", "·")


def tied(pieces: list[str]) -> list[str]:
    """The pieces of a line, joined wherever it should not be broken.

    Whether a house number goes with the word before it or after it depends on the country, so it keeps both,
    unless a comma or a dash parts it from one. An initial keeps the word after it.
    """
    if len(pieces) < 2:
        return pieces
    words = [piece.strip() for piece in pieces]
    is_number = [bool(_NUMBER.fullmatch(word)) for word in words]
    is_minor = [number or _is_initial(word) for number, word in zip(is_number, words)]
    ends_phrase = [word.endswith(_PHRASE_ENDS) for word in words[:-1]] + [True]

    def is_tied(index: int) -> bool:
        """To the piece before it."""
        if index >= 3 and sum(is_number[index - 3 : index + 2]) == 5:
            # Well inside a list of numbers, which would else be one long word.
            return False
        # As in "Calle Mayor, 12", nothing follows that it could belong to.
        is_last = is_minor[index] and all(is_minor[index : ends_phrase.index(True, index) + 1])
        if is_last or _is_punctuation(words[index]):
            return True
        if ends_phrase[index - 1]:
            return index == 1 and is_minor[0]
        if is_number[index - 1] and _POSTCODE.fullmatch(words[index]):
            return False
        return is_number[index] or is_minor[index - 1]

    joined = pieces[:1]
    for index in range(1, len(pieces)):
        if is_tied(index):
            joined[-1] += pieces[index]
        else:
            joined.append(pieces[index])
    return joined


def _is_initial(word: str) -> bool:
    """A Chinese character is a word, and has no capital."""
    return bool(_INITIAL.fullmatch(word)) and (word.lower() != word.upper() or word == "№")


def _is_punctuation(word: str) -> bool:
    return all(unicodedata.category(char)[0] == "P" for char in word)
