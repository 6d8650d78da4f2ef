"""GDAL's failures as Python's."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

from osgeo import gdal


def call(path: Path, function: Callable[..., Any], *arguments: Any) -> Any:
    """Call GDAL about a file. A failure is an OSError, whether or not GDAL's own exceptions are on."""
    gdal.ErrorReset()
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    try:
        result = function(*arguments)
    except RuntimeError as error:
        raise OSError(None, cause(str(error)), str(path)) from error
    finally:
        gdal.PopErrorHandler()
    if gdal.GetLastErrorType() >= gdal.CE_Failure:
        raise OSError(None, cause(gdal.GetLastErrorMsg()), str(path))
    return result


def open_if_readable(path: Path) -> gdal.Dataset | None:
    """A vector file, for reading. None if it is missing or is none."""
    try:
        return call(path, gdal.OpenEx, str(path), gdal.OF_VECTOR)
    except OSError:
        return None


def table_name(path: Path, index: int) -> str | None:
    """The table that a source without a table's name stands for. None if that cannot be told."""
    file = open_if_readable(path)
    return file.GetLayer(index).GetName() if file is not None and index < file.GetLayerCount() else None


def cause(message: str) -> str:
    """The end of one of GDAL's messages, without the SQL that it quotes."""
    return message.rpartition("failed:")[2].rpartition("):")[2].strip()
