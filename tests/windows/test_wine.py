"""What we ship for Windows, under Wine."""

import json
import os
import re
import shutil
import subprocess
import sys
import zipfile

import pytest
from support import MODEL, ROAD, ROOT, SHARED, TARGET, flags_of, reference_route, run, table, tguard

TOOLS = "x86_64-w64-mingw32"
WINE = {**os.environ, "WINEPREFIX": str(TARGET / "wine"), "WINEDEBUG": "-all", "LC_ALL": "C.UTF-8"}
PART_OF_WINDOWS = (
    r"(kernel32|msvcrt|ntdll|shell32|advapi32|bcrypt(primitives)?|userenv|ws2_32"
    r"|api-ms-win-core-.*)\.dll"
)


@pytest.fixture(scope="module")
def tree(tmp_path_factory):
    # Wine's services would hold the pipes of each run open, so they start once and without any.
    (TARGET / "wine").mkdir(exist_ok=True)
    for start in (["wineserver", "-p"], ["wine", "wineboot"]):
        subprocess.run(start, env=WINE, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    shim = TARGET / "wine/drive_c/windows/system32/bcryptprimitives.dll"
    if not shim.exists():
        run(
            f"{TOOLS}-gcc-posix", "-shared", ROOT / "tests/windows/prng.c", "-ladvapi32", "-o", shim
        )
    (path,) = (ROOT / "dist").glob("tguard-[0-9]*-windows-x86_64.zip")
    folder = tmp_path_factory.mktemp("unpacked")
    shutil.unpack_archive(path, folder)
    yield folder / path.stem
    run("wineserver", "-k", env=WINE)


@pytest.fixture
def command(tree):
    return lambda *arguments, **more: run(
        "wine", tree / "bin/tguard.exe", *arguments, env=WINE, **more
    )


def test_the_binaries_need_only_windows_and_export_only_the_c_abi(tree):
    for name in ("tguard.exe", "tguard.dll"):
        headers = run(f"{TOOLS}-objdump", "-p", tree / "bin" / name).stdout
        needed = re.findall(r"DLL Name: (\S+)", headers)
        assert (
            needed
            and [dll for dll in needed if not re.fullmatch(PART_OF_WINDOWS, dll.lower())] == []
        )
    names = headers.split("[Ordinal/Name Pointer] Table")[1].split("\n\n")[0]
    assert re.findall(r"\] (\S+)", names) == (ROOT / "packaging/symbols.txt").read_text().split()


def test_the_wheel_and_the_plugin_hold_the_dll_and_the_notices(tree):
    (wheel,) = (ROOT / "dist").glob("*-win_amd64.whl")
    for path, folder in (
        (wheel, "tguard"),
        (ROOT / "dist/tguard-qgis-windows-x86_64.zip", "tguard_qgis/bundled/tguard"),
    ):
        with zipfile.ZipFile(path) as archive:
            assert archive.read(f"{folder}/tguard.dll") == (tree / "bin/tguard.dll").read_bytes()
            assert b"winpthreads" in archive.read(f"{folder}/THIRD-PARTY-NOTICES.txt")


@pytest.mark.parametrize("compiler, source", [("gcc", "abi.c"), ("g++", "wrapper.cpp")])
def test_the_c_and_cpp_tests(tree, tmp_path, compiler, source):
    program, model = tree / "bin/test.exe", shutil.copy(MODEL, tmp_path / "a model.tif")
    flags = ["-std=c++17"] * (compiler == "g++") + ["-static", f"-I{tree}/include", "-o", program]
    run(
        f"{TOOLS}-{compiler}-posix", ROOT / "tests/c" / source, tree / "lib/libtguard.dll.a", *flags
    )
    run("wine", program, model, tmp_path / "the result.json", env=WINE)


def test_the_commands_own_tests(tree):
    printed = run(
        ROOT / "packaging/cross.sh",
        "windows",
        "test",
        "--test",
        "suite",
        "command::",
        env=WINE,
        cwd=ROOT,
        timeout=3000,
    )
    assert re.search(r"test result: ok\. [1-9]", printed.stdout)


def test_blanks_other_scripts_and_an_existing_output(command, tmp_path):
    folder = tmp_path / "Höhen модель 地形"
    folder.mkdir()
    model, road = (
        shutil.copy(MODEL, folder / "ύψος 1.tif"),
        shutil.copy(ROAD, folder / "道 路.geojson"),
    )
    problem, out = (
        (road, "--dem", model, "--corridor", 200, "--observer-height", 20),
        folder / "план 1.json",
    )
    out.write_text("older")
    command("solve", *problem, "-o", out)
    assert json.loads(out.read_text())["count"] == tguard("solve", *problem)["count"]
    command("verify", *problem, "--solution", out)
    assert "is an input" in command("solve", *problem, "-o", road, status=2).stderr
    assert len(list(folder.iterdir())) == 3


@pytest.mark.skipif(not SHARED.exists(), reason="needs the reference cases")
def test_the_reference_counts(command, tmp_path):
    cases = []
    for row in table("data/routes/expected.csv"):
        model, lines, sight = reference_route(row)
        cases.append(
            (
                row,
                lines,
                "--dem",
                model,
                "--sight",
                "3d",
                *sight,
                *flags_of(row, "elevation_unit", "corridor"),
            )
        )
    sys.path.insert(0, str(SHARED / "reference"))
    import terrains

    for index, row in enumerate(table("reference/expected.csv")):
        if int(row["n"]) <= 100_000:
            points, path = (
                terrains.generate(row["class"], int(row["n"]), int(row["seed"])),
                tmp_path / f"{index}.csv",
            )
            path.write_text("distance,elevation\n" + "".join(f"{x},{y}\n" for x, y in points))
            cases.append(
                (
                    row,
                    path,
                    *flags_of(
                        row, "guards", "cover", "observer_height", "target_height", "max_range"
                    ),
                )
            )
    for row, *arguments in cases:
        result = json.loads(command("solve", *arguments, "--format", "json", timeout=60).stdout)
        assert (result["status"], result["count"]) == ("optimal", int(row["optimum"])), row
