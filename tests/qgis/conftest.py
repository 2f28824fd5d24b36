"""A fresh QGIS profile, into which the real window installs the zip."""

import json
import os
import shutil
import sys

import pytest
from support import DIST, LINE, MODEL, ROAD, ROOT, run

sys.path.append(str(ROOT / "tests/qgis"))


def collection(path, *features, crs=None):
    members = [
        {
            "type": "Feature",
            "properties": properties,
            "geometry": {"type": kind, "coordinates": points},
        }
        for kind, points, properties in features
    ]
    named = {"crs": {"type": "name", "properties": {"name": crs}}} if crs else {}
    path.write_text(json.dumps({"type": "FeatureCollection", **named, "features": members}))
    return path


def flags(parameters):
    return [f"--{name}={value}" for name, value in parameters.items()]


class Qgis:
    # Debian's wrapper script passes a flag that the program rejects.
    program = shutil.which("qgis_process.bin") or "qgis_process"

    def __init__(self, folder, archive):
        self.folder = folder
        other = [(-84.3, 36.2), (-84.2, 36.2)]
        collection(
            folder / "lines.geojson",
            ("LineString", LINE, {"name": "a"}),
            ("LineString", other, {"name": "b"}),
        )
        self.environment = {
            **os.environ,
            "HOME": str(folder),
            "QGIS_CUSTOM_CONFIG_PATH": str(folder),
            "PYTHONPATH": str(ROOT / "tests/qgis"),
            "DRIVE_FOLDER": str(folder),
            "DRIVE_ZIP": str(archive),
            "DRIVE_MODEL": str(MODEL),
            "DRIVE_ROAD": str(ROAD),
            "DRIVE_LEGS": str(ROOT / "tests/straight_legs.geojson"),
            # QGIS must find the system's Python, whatever comes first in the caller's PATH.
            "PATH": "/usr/bin:/bin",
        }
        # The welcome page would otherwise ask the network for news.
        settings = folder / "profiles/default/QGIS/QGIS3.ini"
        settings.parent.mkdir(parents=True)
        settings.write_text(
            "[core]\nNewsFeed\\httpsfeedqgisorg\\disabled=true\n[qgis]\ncheckVersion=false\nprojOpenAtLaunch=3\n"
        )
        script = ROOT / "tests/qgis/drive.py"
        run(
            "qgis",
            "--nologo",
            "--noversioncheck",
            "--profiles-path",
            folder,
            "--code",
            script,
            env=self.environment,
            timeout=900,
        )
        self.seen = json.loads((folder / "seen.json").read_text())

    def command(self, *arguments, status=0):
        return run(self.program, *arguments, status=status, env=self.environment, timeout=300)

    def process(self, algorithm, **parameters):
        printed = self.command("run", f"tguard:{algorithm}", "--json", *flags(parameters)).stdout
        return json.loads(printed[printed.index("{") :])

    def refusal(self, algorithm, **parameters):
        done = self.command("run", f"tguard:{algorithm}", *flags(parameters), status=1)
        assert "Traceback" not in done.stdout + done.stderr
        return done.stderr


@pytest.fixture(scope="session")
def archive():
    (found,) = DIST.glob("tguard-qgis-linux-*.zip")
    return found


@pytest.fixture(scope="session")
def qgis(tmp_path_factory, archive):
    return Qgis(tmp_path_factory.mktemp("qgis"), archive)


@pytest.fixture(scope="session")
def headless(tmp_path_factory, archive):
    from headless import Headless

    return Headless(tmp_path_factory.mktemp("headless"), archive)


@pytest.fixture
def bare_qgis(tmp_path):
    return Qgis(tmp_path, DIST / "tguard-qgis.zip")


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out.geojson"


@pytest.fixture
def layer(tmp_path):
    return lambda name, *features, crs=None: collection(
        tmp_path / f"{name}.geojson", *features, crs=crs
    )
