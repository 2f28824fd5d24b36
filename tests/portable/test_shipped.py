"""What `make dist` writes for Linux: it needs only an old glibc, and is one build throughout."""

import re
import zipfile

import pytest
from programs import SYMBOLS, build
from support import MODEL, ROAD, ROOT, run

SHIPPED = ROOT / "dist"
OLDEST_GLIBC = 28


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("archive")
    (archive,) = SHIPPED.glob("tguard-*-linux-*.tar.gz")
    run("tar", "-xf", archive, "-C", folder, "--strip-components=1")
    return folder


@pytest.mark.parametrize("file", ["bin/tguard", "lib/libtguard.so"])
def test_an_old_glibc_is_all_that_is_needed(prefix, file):
    needs = run("objdump", "-p", prefix / file).stdout
    assert max(map(int, re.findall(r"GLIBC_2\.(\d+)", needs))) <= OLDEST_GLIBC
    assert "libstdc++" not in needs


def test_only_the_listed_symbols_are_exported(prefix):
    rows = run("nm", "--defined-only", "-D", prefix / "lib/libtguard.so").stdout.splitlines()
    assert sorted(row.split()[2] for row in rows) == SYMBOLS


@pytest.mark.parametrize("static", [False, True])
def test_a_c_program_links_and_runs(prefix, tmp_path, static):
    program = build(prefix, tmp_path, ROOT / "tests/c/abi.c", static=static)
    run(program, MODEL, tmp_path / "out")


def test_the_command_proves_a_plan(prefix):
    sight = "--observer-height", 20, "--corridor", 200
    assert "optimal" in run(prefix / "bin/tguard", "solve", ROAD, "--dem", MODEL, *sight).stdout


def test_the_wheel_is_tagged_for_that_glibc_and_the_plugin_holds_its_library():
    (wheel,) = SHIPPED.glob("*manylinux*.whl")
    assert min(map(int, re.findall(r"manylinux_2_(\d+)", wheel.name))) <= OLDEST_GLIBC
    (plugin,) = SHIPPED.glob("tguard-qgis-linux-*.zip")
    with zipfile.ZipFile(wheel) as package, zipfile.ZipFile(plugin) as archive:
        bundled = archive.read("tguard_qgis/bundled/tguard/libtguard.so")
        assert bundled == package.read("tguard/libtguard.so")
