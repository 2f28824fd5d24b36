"""Writes the plugin's two zips, beside WHEEL: qgis_zips.py WHEEL PLATFORM

The plugin repository needs the variables TGUARD_EMAIL, TGUARD_REPOSITORY and TGUARD_TRACKER.
"""

from __future__ import annotations

import os
import sys
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

ROOT = Path(__file__).resolve().parent.parent
PLUGIN = ROOT / "bindings/qgis/tguard_qgis"
CONTACTS = ("email", "repository", "tracker")


def contacts() -> dict[str, str]:
    """The metadata that only the publisher knows. A % is doubled, as QGIS's reader expects."""
    given = {key: os.environ.get(f"TGUARD_{key.upper()}", "") for key in CONTACTS}
    return {
        key: " ".join(text.split()).replace("%", "%%")
        for key, text in given.items()
        if text.strip()
    }


def add_plugin(archive: ZipFile, version: str) -> None:
    for file in sorted(PLUGIN.rglob("*")):
        if file.suffix in (".py", ".svg", ".txt"):
            text = file.read_text(encoding="utf-8").replace("@VERSION@", version)
            if file.name == "metadata.txt":
                text += "".join(f"{key}={value}\n" for key, value in contacts().items())
            archive.writestr(file.relative_to(PLUGIN.parent).as_posix(), text)
    licences = [(ROOT / name).read_text("utf-8") for name in ("LICENSE-MIT", "LICENSE-APACHE")]
    archive.writestr(f"{PLUGIN.name}/LICENSE", "\n\n".join(["MIT OR Apache-2.0", *licences]))


def main() -> None:
    wheel, platform = Path(sys.argv[1]), sys.argv[2]
    folder, version = wheel.parent, wheel.name.split("-")[1]
    if unset := [f"TGUARD_{key.upper()}" for key in CONTACTS if key not in contacts()]:
        print(f"To publish the plugin in the QGIS repository, set {', '.join(unset)}.")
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
