"""What goes into and comes out of a labeling with given ports."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, Union

from ..arguments import finite_pair, items, number, pair, shown
from ..errors import InputError, LimitError
from ..geometry.frame import SIDES, Frame, Point

Port = tuple[str, Union[float, tuple[float, float]]]
"""A side, and a position along it or the range in which the port may slide."""

_FRAME_RANGE = 1e-100, 1e100
"""The search multiplies lengths, and their products must stay within floating point."""


@dataclass(frozen=True, init=False)
class Instance:
    """A frame from (0, 0) to (width, height), sites in it, and ports on its sides.

    A port's position is x on the top and bottom, and y on the left and right.
    """

    width: float
    height: float
    sites: tuple[Point, ...]
    ports: tuple[Port, ...]

    def __init__(self, width: float, height: float, sites: Iterable[Any], ports: Iterable[Any]) -> None:
        frame = _frame(width, height)
        sites = tuple(_site(i, site, frame) for i, site in enumerate(_listed(sites, "site")))
        ports = tuple(_port(i, port, frame) for i, port in enumerate(_listed(ports, "port")))
        object.__setattr__(self, "width", frame.width)
        object.__setattr__(self, "height", frame.height)
        object.__setattr__(self, "sites", sites)
        object.__setattr__(self, "ports", ports)
        _refuse_overlaps(self.ports)


@dataclass(frozen=True)
class Leader:
    """Joins the site and the port with these indices. ``points`` run from the site to the port."""

    site: int
    port: int
    points: tuple[Point, ...]


@dataclass(frozen=True)
class Labeling:
    """Leaders that do not meet, in the order of their ports, and what is known of better ones."""

    leaders: tuple[Leader, ...]
    length: float
    count_bound: int
    """No labeling has more leaders."""
    length_bound: float
    """No labeling with as many leaders is shorter, even in the last digit."""

    @property
    def proved(self) -> bool:
        """Whether both bounds are met, to the hair's breadth that sliding ports keep from sites."""
        return len(self.leaders) == self.count_bound and self.length <= self.length_bound * (1 + 1e-4)


def port_range(port: Port) -> tuple[float, float]:
    """The first and the last position that a port may take."""
    return port[1] if isinstance(port[1], tuple) else (port[1], port[1])


def _frame(width: Any, height: Any) -> Frame:
    size, given = finite_pair((width, height)), f"The frame is {shown(width)} x {shown(height)}"
    if size is None or min(size) <= 0:
        raise InputError(f"{given}; give two finite numbers above 0.", "frame")
    least, most = _FRAME_RANGE
    if min(size) < least or max(size) > most:
        raise LimitError(
            f"{given}; choose a unit in which its sides are from {least:g} to {most:g}.", "frame"
        )
    return Frame(*size)


def _listed(values: Any, kind: str) -> Iterator[Any]:
    found = items(values)
    if found is None:
        raise InputError(f"The {kind}s are {shown(values)}; give a list of them, which may be empty.", kind)
    return found


def _site(index: int, site: Any, frame: Frame) -> Point:
    xy = finite_pair(site)
    if xy is None:
        raise InputError(
            f"Site {index} is {shown(site)}; give two finite numbers, x and y.", "site", (index,)
        )
    if not (0 <= xy[0] <= frame.width and 0 <= xy[1] <= frame.height):
        raise InputError(
            f"Site {index} at ({xy[0]:g}, {xy[1]:g}) is outside the frame of "
            f"{frame.width:g} x {frame.height:g}; move it or leave it out.",
            "site",
            (index,),
        )
    return xy[0], xy[1]


def _port(index: int, port: Any, frame: Frame) -> Port:
    def refusal(fault: str) -> InputError:
        return InputError(f"Port {index}, {shown(port)}, {fault}.", "port", (index,))

    parts = pair(port)
    if parts is None:
        raise refusal("must be a side and a position")
    side, where = parts
    if not isinstance(side, str) or side not in SIDES:
        raise refusal(f"has an unknown side; choose from {', '.join(SIDES)}")
    position = number(where)
    span = (position,) if math.isfinite(position) else finite_pair(where)
    if span is None or span[0] > span[-1]:
        raise refusal("needs a finite position, or a range with the lower end first")
    length = frame.length(SIDES.index(side))
    if span[0] < 0 or span[-1] > length:
        raise refusal(f"is off its side, which runs from 0 to {length:g}")
    return SIDES[SIDES.index(side)], span[0] if len(span) == 1 else (span[0], span[-1])


def _refuse_overlaps(ports: tuple[Port, ...]) -> None:
    ordered = sorted((port[0], port_range(port), index) for index, port in enumerate(ports))
    for (side, span, one), (next_side, next_span, other) in zip(ordered, ordered[1:]):
        if side == next_side and (next_span[0] < span[1] or next_span == span):
            one, other = sorted((one, other))
            message = f"Ports {one} and {other} overlap on the {side} side; move them apart."
            raise InputError(message, "port", (one, other))
