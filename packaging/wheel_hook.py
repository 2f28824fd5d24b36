"""Builds the library and the command with Cargo, and puts them in the wheel.

With TGUARD_BUILT, they are taken from that folder instead.
"""

from __future__ import annotations

import os
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


def build(root: Path) -> Path:
    try:
        subprocess.run(["cargo", "build", "--release", "--locked"], cwd=root, check=True)
    except (OSError, subprocess.CalledProcessError) as cause:
        needs = "Rust, C++, CMake, libclang and sqlite3 (Debian: g++ cmake libclang-dev sqlite3)"
        raise SystemExit(f"building tguard needs {needs}: {cause}") from cause
    return root / os.environ.get("CARGO_TARGET_DIR", "target") / "release"


class CargoHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        built = Path(os.environ.get("TGUARD_BUILT") or build(root))
        # No Python ABI is used, so the wheel is tied only to the platform.
        platform = os.environ.get("TGUARD_PLATFORM") or sysconfig.get_platform()
        library, command = "libtguard.dylib" if "macosx" in platform else "libtguard.so", "tguard"
        if platform.startswith("win"):
            library, command = "tguard.dll", "tguard.exe"
        notices = built / "THIRD-PARTY-NOTICES.txt"
        subprocess.run([sys.executable, root / "packaging/notices.py", notices], check=True)
        build_data["force_include"][str(built / library)] = f"tguard/{library}"
        build_data["force_include"][str(notices)] = f"tguard/{notices.name}"
        build_data["shared_scripts"][str(built / command)] = command
        tag = platform.replace("-", "_").replace(".", "_")
        build_data.update(pure_python=False, tag=f"py3-none-{tag}")
