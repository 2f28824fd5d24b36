"""Builds the library and the command with Cargo, and puts them in the wheel."""

from __future__ import annotations

import os
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

LIBRARY = {"win32": "tguard.dll", "darwin": "libtguard.dylib"}.get(sys.platform, "libtguard.so")
COMMAND = "tguard.exe" if sys.platform == "win32" else "tguard"


class CargoHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        try:
            subprocess.run(["cargo", "build", "--release", "--locked"], cwd=root, check=True)
        except (OSError, subprocess.CalledProcessError) as cause:
            needs = "Rust, C++, CMake, libclang and sqlite3 (Debian: g++ cmake libclang-dev sqlite3)"
            raise SystemExit(f"building tguard needs {needs}: {cause}") from cause
        built = root / os.environ.get("CARGO_TARGET_DIR", "target") / "release"
        notices = built / "THIRD-PARTY-NOTICES.txt"
        subprocess.run([sys.executable, root / "packaging/notices.py", notices], check=True)
        build_data["force_include"][str(built / LIBRARY)] = f"tguard/{LIBRARY}"
        build_data["force_include"][str(notices)] = f"tguard/{notices.name}"
        build_data["shared_scripts"][str(built / COMMAND)] = COMMAND
        # No Python ABI is used, so the wheel is tied only to the platform.
        platform = sysconfig.get_platform().replace("-", "_").replace(".", "_")
        build_data.update(pure_python=False, tag=f"py3-none-{platform}")
