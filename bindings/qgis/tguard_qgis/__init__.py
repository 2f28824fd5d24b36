"""The tguard plugin for QGIS."""

from __future__ import annotations

from typing import Any


def classFactory(iface: Any) -> object:
    try:
        from . import library  # noqa: F401
    except ImportError as cause:
        from .missing import Missing

        return Missing(iface, str(cause))
    from .plugin import Plugin

    return Plugin(iface)
