"""The last commit, installed from Git as users would."""

import sys

from support import ROOT, run

PROFILE = ROOT / "examples/data/ridge.csv"


def test_pip(tmp_path):
    run(sys.executable, "-m", "venv", tmp_path)
    run(tmp_path / "bin/pip", "install", f"git+{ROOT.as_uri()}", timeout=None)
    code = "import sys, tguard; print(tguard.solve(tguard.Profile.read(sys.argv[1])).status)"
    assert run(tmp_path / "bin/python", "-c", code, PROFILE, cwd=tmp_path).stdout == "optimal\n"
    assert "guards, optimal" in run(tmp_path / "bin/tguard", "solve", PROFILE).stdout


def test_cargo(tmp_path):
    run("cargo", "install", "--git", ROOT.as_uri(), "--root", tmp_path, cwd=tmp_path, timeout=None)
    assert "guards, optimal" in run(tmp_path / "bin/tguard", "solve", PROFILE).stdout
