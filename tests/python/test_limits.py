"""Input past a limit is refused within a cap on memory and processor time."""

import resource
import struct

import pytest
from support import COMMAND, LINE, MODEL, between, run


def cap():
    resource.setrlimit(resource.RLIMIT_DATA, (400 << 20, 400 << 20))
    resource.setrlimit(resource.RLIMIT_CPU, (20, 20))


def refusal(*arguments):
    return run(COMMAND, *arguments, status=2, preexec_fn=cap).stderr


def tiff(width, height, rows_per_strip):
    """A deflated, georeferenced header with one tiny strip."""
    tags = {
        256: width,
        257: height,
        258: 16,
        259: 8,
        262: 1,
        273: 8,
        277: 1,
        278: rows_per_strip,
        279: 8,
    }
    entries = [struct.pack("<HHII", tag, 4, 1, value) for tag, value in tags.items()]
    entries += [struct.pack("<HHII", 33550, 12, 3, 16), struct.pack("<HHII", 33922, 12, 6, 40)]
    numbers = struct.pack("<9d", 1, 1, 0, 0, 0, 0, 0, 0, 0)
    return (
        b"II*\0"
        + struct.pack("<I", 88)
        + bytes(8)
        + numbers
        + struct.pack("<H", len(entries))
        + b"".join(entries)
        + bytes(4)
    )


@pytest.mark.parametrize(
    "content, words",
    [
        (b'{"a":' * 1_000_000, "nested"),
        (b"[" * 1_000_000, "nested"),
        (b"<kml>" + b"<Folder>" * 1_000_000, "nested"),
        (b"1," * 5_000_000, "at most 10000 cells"),
        (b"99999999999\n0 0\n1 1\n", "promises"),
        (b"(" * 3_000_000 + b" " * 3_000_000 + b"x", "no row"),
        (b"a" + b" " * 3_000_000 + b"(m)", "no row"),
    ],
    ids=range(7),
)
def test_hostile_text(tmp_path, content, words):
    (tmp_path / "input").write_bytes(content)
    assert words in refusal("profile", tmp_path / "input")


def test_a_huge_file(tmp_path):
    with open(tmp_path / "huge.csv", "wb") as file:
        file.truncate(3 << 30)
    assert "1024 MiB" in refusal("solve", tmp_path / "huge.csv")


@pytest.mark.parametrize(
    "content, words",
    [
        (tiff(2**31, 2**31, 2**31), "limit of 256 MiB"),
        (tiff(1000, 2**31, 1), "claims"),
        (tiff(1000, 1000, 1000), "damaged"),
        (MODEL.read_bytes()[:100], "damaged"),
        (
            b"ncols 999999999\nnrows 999999999\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2",
            "promises",
        ),
    ],
    ids=range(5),
)
def test_hostile_rasters(tmp_path, content, words):
    (tmp_path / "model").write_bytes(content)
    line = between([(1, -1), (9, -9)])
    assert words in refusal("profile", "--dem", tmp_path / "model", *line, "--distance-unit", "m")


def test_too_many_samples_guards_or_candidates(tmp_path):
    line = "--dem", MODEL, *between(LINE)
    assert "samples" in refusal("profile", *line, "--step", 1e-5)
    assert "range" in refusal("solve", *line, "--max-range", 1e-5)
    bowl = tmp_path / "bowl.csv"
    bowl.write_text("".join(f"{x},{x * x + x * 7919 % 50_000}\n" for x in range(-20_000, 20_000)))
    assert "too large to discretize" in refusal("discretize", bowl)


def test_a_large_ordinary_table_fits(tmp_path):
    path = tmp_path / "large.csv"
    path.write_text(
        "d;z\r\n" + "".join(f'"{x},5";{x % 977},25\r\n' for x in range(1_000_000)), "utf-16"
    )
    assert "1000000 vertices" in run(COMMAND, "profile", path, preexec_fn=cap).stdout
