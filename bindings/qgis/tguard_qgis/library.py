"""The tguard package: the plugin's own copy if it has one, and otherwise the installed one."""

from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING or not Path(__file__).with_name("bundled").is_dir():
    import tguard
else:
    from .bundled import tguard

__all__ = ["tguard"]
