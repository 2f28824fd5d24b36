"""Writes the plugin's two zips, from the wheel in FOLDER: qgis_zips.py FOLDER PLATFORM"""

from __future__ import annotations

import sys
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

ROOT = Path(__file__).resolve().parent.parent
PLUGIN = ROOT / "bindings/qgis/tguard_qgis"


def add_plugin(archive: ZipFile, version: str) -> None:
    for file in sorted(PLUGIN.rglob("*")):
        if file.suffix in (".py", ".svg", ".txt"):
            text = file.read_text(encoding="utf-8").replace("@VERSION@", version)
            archive.writestr(file.relative_to(PLUGIN.parent).as_posix(), text)
    licences = [(ROOT / name).read_text() for name in ("LICENSE-MIT", "LICENSE-APACHE")]
    archive.writestr(f"{PLUGIN.name}/LICENSE", "\n\n".join(["MIT OR Apache-2.0", *licences]))


def main() -> None:
    folder, platform = Path(sys.argv[1]), sys.argv[2]
    (wheel,) = folder.glob("tguard-*.whl")
    version = wheel.name.split("-")[1]
    with ZipFile(folder / "tguard-qgis.zip", "w", ZIP_DEFLATED) as archive:
        add_plugin(archive, version)
    with ZipFile(folder / f"tguard-qgis-{platform}.zip", "w", ZIP_DEFLATED) as archive:
        add_plugin(archive, version)
        with ZipFile(wheel) as package:
            for name in package.namelist():
                if name.startswith("tguard/") and not name.endswith("/"):
                    archive.writestr(f"{PLUGIN.name}/bundled/{name}", package.read(name))


if __name__ == "__main__":
    main()
