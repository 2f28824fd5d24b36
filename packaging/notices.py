"""Writes the licence notices of everything that is linked into tguard: notices.py FILE

If FILE lies in the folder of a Cargo target, the notices are for that target.
"""

from __future__ import annotations

import json
import re
import subprocess
import sys
import tarfile
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
MINGW = Path("/usr/share/doc/mingw-w64-common/copyright")
NOTICE = re.compile(r"(licen[cs]e|copying|notice|unlicense|third_party_notices)", re.IGNORECASE)


def output(*command: str) -> str:
    return subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout.decode()


def linked(target: str) -> list[dict[str, Any]]:
    """The crates that end up in the binaries: no build tools, test tools or macros."""
    tree = output(
        "cargo",
        "tree",
        "--locked",
        "-e",
        "normal,no-proc-macro",
        "--prefix",
        "none",
        "--target",
        target,
    )
    used = {tuple(row.split()[:2]) for row in tree.splitlines()[1:]}
    metadata = output(
        "cargo", "metadata", "--locked", "--format-version=1", "--filter-platform", target
    )
    packages = json.loads(metadata)["packages"]
    return [package for package in packages if (package["name"], "v" + package["version"]) in used]


def main() -> None:
    entries = ["The Rust standard library: MIT OR Apache-2.0"]
    holders: dict[str, list[str]] = {}
    target = Path(sys.argv[1]).parent.parent.name
    if target not in output("rustc", "--print", "target-list").split():
        target = output("rustc", "-vV").split("host: ")[1].split()[0]
    elif "windows" in target:
        entries.append("libstdc++ and libgcc: GPL-3.0 WITH GCC-exception-3.1")
        holders[MINGW.read_text(encoding="utf-8")] = ["The MinGW-w64 runtime and winpthreads"]
    else:
        entries.append("libc++ and libunwind: Apache-2.0 WITH LLVM-exception")
    for package in linked(target):
        name, folder = (
            f"{package['name']} {package['version']}",
            Path(package["manifest_path"]).parent,
        )
        authors = ", ".join(author.split(" <")[0] for author in package["authors"])
        entries.append(f"{name}: {package['license']}" + (f", by {authors}" if authors else ""))
        # HiGHS and the code that it bundles keep their notices in folders of their own.
        files = folder.rglob("*") if package["name"] == "highs-sys" else folder.iterdir()
        for file in sorted(f for f in files if f.is_file() and NOTICE.match(f.name)):
            text = file.read_text(encoding="utf-8", errors="replace").strip()
            holders.setdefault(text, []).append(f"{name}, {file.relative_to(folder).as_posix()}")
        # PROJ is packed inside its crate.
        for packed in folder.glob("PROJSRC/*.tar.gz"):
            with tarfile.open(packed) as archive:
                member = archive.extractfile(packed.name.removesuffix(".tar.gz") + "/COPYING")
                holders[member.read().decode() if member else "MIT"] = [f"{name}, {packed.name}"]
    parts = [
        "tguard contains the following software. The CRS definitions in PROJ come from the\n"
        "EPSG Geodetic Parameter Dataset, which is owned by IOGP and used under its terms of use,\n"
        "and from ESRI (Apache-2.0), IGN and IAU. SQLite is in the public domain.",
        "\n".join(entries),
        *("=" * 79 + "\n" + "\n".join(names) + "\n\n" + text for text, names in holders.items()),
    ]
    Path(sys.argv[1]).write_text("\n\n".join(parts) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
