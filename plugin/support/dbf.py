"""What the header of a shapefile's table says of its completeness."""

from __future__ import annotations

import struct
from pathlib import Path

_COUNTS = struct.Struct("<4xIHH")
"""Of records, of the header's bytes, and of a record's bytes."""


def whole_records(dbf: Path) -> int:
    """How many records the file really holds. A writer that ran out of room may leave a header of zeros."""
    with dbf.open("rb") as file:
        header = file.read(_COUNTS.size)
    count, start, length = _COUNTS.unpack(header) if len(header) == _COUNTS.size else (0, 0, 0)
    return min(count, max(dbf.stat().st_size - start, 0) // length) if length else 0
