"""Reading what callers pass: any kind of real number and of sequence will do, and nothing else."""

from __future__ import annotations

import inspect
import math
import reprlib
from collections.abc import Iterator, Mapping, Set
from itertools import islice
from typing import Any

import numpy as np

from .errors import InputError
from .work import Progress

_TEXT = (str, bytes, bytearray)


def number(value: Any) -> float:
    """NaN for anything but one real number."""
    if isinstance(value, np.ndarray):
        value = value[()]
    if isinstance(value, (*_TEXT, np.ndarray, np.complexfloating)):
        return math.nan
    try:
        return float(value)
    except (TypeError, ValueError, OverflowError):
        return math.nan


def items(values: Any) -> Iterator[Any] | None:
    """None for text, and for what has no items."""
    try:
        return None if isinstance(values, _TEXT) else iter(values)
    except TypeError:
        return None


def pair(values: Any) -> tuple[Any, Any] | None:
    """None unless there are just two items, in an order."""
    found = None if isinstance(values, (Set, Mapping)) else items(values)
    head = [] if found is None else list(islice(found, 3))
    return (head[0], head[1]) if len(head) == 2 else None


def finite_pair(values: Any) -> tuple[float, float] | None:
    """None unless these are two finite numbers."""
    first, second = map(number, pair(values) or (None, None))
    return (first, second) if math.isfinite(first) and math.isfinite(second) else None


def shown(value: Any) -> str:
    """A value for a message, cut short if it is long."""
    try:
        return reprlib.repr(value)
    except ValueError:
        return "a number too long to print"


def checked_progress(progress: Any) -> Progress:
    """None, or a function of one argument."""
    if progress is None or (callable(progress) and _takes_one_argument(progress)):
        return progress
    raise InputError(f"progress is {shown(progress)}; give a function that takes the share done, or None.")


def _takes_one_argument(function: Any) -> bool:
    try:
        signature = inspect.signature(function)
    except (TypeError, ValueError):
        # Compiled functions, such as Qt's, may not say what they take.
        return True
    try:
        signature.bind(0.0)
    except TypeError:
        return False
    return True
