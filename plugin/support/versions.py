"""What differs between QGIS 3.22 and 4."""

from __future__ import annotations

from typing import Any

from qgis.core import Qgis, QgsField
from qgis.PyQt import QtGui, QtWidgets
from qgis.PyQt.QtCore import QT_VERSION_STR, QMetaType, QVariant
from qgis.PyQt.QtGui import QFontDatabase

_IS_QT_5 = QT_VERSION_STR.startswith("5.")

if _IS_QT_5:
    QUndoCommand: Any = QtWidgets.QUndoCommand  # Qt 5 only
else:
    QUndoCommand = QtGui.QUndoCommand

if Qgis.QGIS_VERSION_INT >= 33800:
    _TYPES = {
        "text": QMetaType.Type.QString,
        "integer": QMetaType.Type.LongLong,
        "real": QMetaType.Type.Double,
        "boolean": QMetaType.Type.Bool,
    }
else:
    _TYPES = {
        "text": QVariant.String,  # noqa: QGS402  # Qt 5 only
        "integer": QVariant.LongLong,  # noqa: QGS402  # Qt 5 only
        "real": QVariant.Double,  # noqa: QGS402  # Qt 5 only
        "boolean": QVariant.Bool,  # noqa: QGS402  # Qt 5 only
    }


def make_field(name: str, kind: str) -> QgsField:
    """A field of "text", "integer", "real" or "boolean" values."""
    return QgsField(name, _TYPES[kind])


def type_name(field: QgsField) -> str:
    """Qt's name for the type of a field's values, such as "QString" or "QVariantMap"."""
    code = field.type()
    return bytes(QMetaType(int(getattr(code, "value", code))).name() or b"").decode()


def font_families() -> list[str]:
    """The installed fonts. Qt 6 has no instances of the font database."""
    if _IS_QT_5:
        return QFontDatabase().families()  # Qt 5 only
    return QFontDatabase.families()


def is_null(value: Any) -> bool:
    """Whether a value is NULL, which is a QVariant on Qt 5 and None on Qt 6."""
    return value is None or (isinstance(value, QVariant) and value.isNull())
