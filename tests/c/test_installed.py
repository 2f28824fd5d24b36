"""C and C++ programs, built outside the checkout against the installed tree."""

import json
import re
import shlex
import shutil
import tarfile

import pytest
from programs import SYMBOLS, build
from support import DIST, LINE, MODEL, PROVED, ROOT, between, examples, run, tguard

VALGRIND = ["valgrind", "-q", "--error-exitcode=9", "--leak-check=full", "--fair-sched=yes"]
VALGRIND.append(f"--suppressions={ROOT}/tests/c/valgrind.supp")
TOPICS = ["planning", "regions", "links"]
PROGRAMS = ["abi.c", *(f"{topic}.{language}" for topic in TOPICS for language in ("c", "cpp"))]


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    stage = tmp_path_factory.mktemp("stage")
    run("make", "-C", ROOT, "install", f"DESTDIR={stage}", "PREFIX=/opt/tguard")
    return stage / "opt/tguard"


def test_only_the_listed_symbols_are_exported(prefix):
    for arguments in (["-D", prefix / "lib/libtguard.so"], ["-g", prefix / "lib/libtguard.a"]):
        rows = run("nm", "--defined-only", *arguments).stdout.splitlines()
        assert sorted(row.split()[2] for row in rows if len(row.split()) == 3) == SYMBOLS
    header = (prefix / "include/tguard.h").read_text()
    assert sorted(set(re.findall(r"^\w.*?\b(tguard_\w+)\(", header, re.MULTILINE))) == SYMBOLS


def test_every_function_is_tested_and_wrapped():
    # C++ gets its texts as strings, and has results write themselves.
    unused = {"tests/c/*.c": set(), "bindings/cpp/**/*.hpp": {"tguard_text_write"}}
    for pattern, expected in unused.items():
        text = "".join(path.read_text() for path in ROOT.glob(pattern))
        assert set(SYMBOLS) - set(re.findall(r"\w+", text)) == expected, pattern


@pytest.mark.parametrize("source", PROGRAMS)
def test_a_program_is_clean_under_valgrind(prefix, tmp_path, source):
    program = build(prefix, tmp_path, ROOT / "tests/c" / source)
    done = run(*VALGRIND, program, MODEL, tmp_path / "scratch")
    assert done.stdout + done.stderr == ""


@pytest.mark.parametrize("lines, corridor, curvature, count", PROVED)
def test_known_optima_are_proved(prefix, tmp_path, lines, corridor, curvature, count):
    program = build(prefix, tmp_path, ROOT / "tests/c/prove.c")
    plan = json.loads(run(program, MODEL, lines, corridor, int(curvature)).stdout)
    assert (plan["status"], plan["count"], plan["lower_bound"]) == ("optimal", count, count)


def test_the_wrapper_and_eight_threads_are_clean_under_valgrind(prefix, tmp_path):
    program = build(prefix, tmp_path, ROOT / "tests/c/wrapper.cpp")
    run(program, MODEL)
    run(*VALGRIND, program, MODEL)


@pytest.mark.parametrize("source", ["abi.c", "wrapper.cpp"])
def test_static_linking_through_pkg_config(prefix, tmp_path, source):
    run(build(prefix, tmp_path, ROOT / "tests/c" / source, static=True), MODEL, tmp_path / "out")


@pytest.mark.parametrize("language, source", [("C", "abi.c"), ("CXX", "wrapper.cpp")])
def test_cmake_finds_both_libraries(prefix, tmp_path, language, source):
    for name in (source, "expect.h", "expect.hpp"):
        shutil.copy(ROOT / "tests/c" / name, tmp_path)
    (tmp_path / "CMakeLists.txt").write_text(f"""
        cmake_minimum_required(VERSION 3.16)
        project(user {language})
        set(CMAKE_CXX_STANDARD 17)
        find_package(tguard 0.1 REQUIRED)
        foreach(kind tguard static)
          add_executable(with_${{kind}} {source})
          target_link_libraries(with_${{kind}} tguard::${{kind}} m pthread)
        endforeach()""")
    run("cmake", "-S", tmp_path, "-B", tmp_path / "build", f"-DCMAKE_PREFIX_PATH={prefix}")
    run("cmake", "--build", tmp_path / "build", "-j2")
    for kind in ("tguard", "static"):
        run(tmp_path / f"build/with_{kind}", MODEL, tmp_path / "out")


def test_a_grid_from_gdal_gives_the_commands_answer(prefix, tmp_path):
    flags = shlex.split(run("gdal-config", "--cflags").stdout.replace("-I", "-isystem "))
    flags += shlex.split(run("gdal-config", "--libs").stdout)
    program = build(prefix, tmp_path, ROOT / "examples/gdal_grid.cpp", *flags)
    expected = tguard("solve", "--dem", MODEL, *between(LINE), "--observer-height", 10)
    summary = run(program, MODEL, *LINE[0], *LINE[1]).stdout
    assert f"{expected['count']} guards, optimal" in summary
    assert expected["guards"][0]["distance_exact"] in summary


@pytest.mark.parametrize("language", ["c", "cpp"])
def test_the_examples_in_the_docs(prefix, tmp_path, language):
    blocks = [block for page in examples(language).values() for block in page]
    assert blocks
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    for index, block in enumerate(blocks):
        source = tmp_path / f"example{index}.{language}"
        source.write_text(block)
        assert (
            "guards"
            in run(build(prefix, tmp_path, source), "examples/data/ridge.csv", cwd=tmp_path).stdout
        )


def test_the_cmake_example_in_the_docs(prefix, tmp_path):
    (tmp_path / "CMakeLists.txt").write_text(examples("cmake")["c.md"][0])
    (tmp_path / "main.c").write_text(examples("c")["c.md"][0])
    run("cmake", "-S", tmp_path, "-B", tmp_path / "build", f"-DCMAKE_PREFIX_PATH={prefix}")
    run("cmake", "--build", tmp_path / "build")


def test_the_archive_has_the_tree_and_the_notices(tmp_path):
    (path,) = DIST.glob("tguard-*.tar.gz")
    with tarfile.open(path) as archive:
        names = {name.split("/", 1)[-1]: name for name in archive.getnames()}
        notices = archive.extractfile(names["THIRD-PARTY-NOTICES.txt"]).read().decode()
    assert {"bin/tguard", "include/tguard.hpp", "lib/libtguard.so.0", "LICENSE-MIT"} <= set(names)
    assert "HiGHS/LICENSE" in notices and "num-rational" in notices and "cbindgen" not in notices
