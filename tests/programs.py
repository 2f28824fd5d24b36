"""Builds C and C++ programs against an installed tree."""

import os
import shlex

from support import ROOT, run

WARNINGS = ["-Wall", "-Wextra", "-Werror", "-pedantic"]
SYMBOLS = (ROOT / "packaging/symbols.txt").read_text().split()


def build(prefix, folder, source, *more, static=False):
    environment = {**os.environ, "PKG_CONFIG_PATH": str(prefix / "lib/pkgconfig")}
    query = ["pkg-config", "--cflags", "--libs", "tguard", *["--static"] * static]
    flags = shlex.split(run(*query, env=environment).stdout)
    if static:
        flags[flags.index("-ltguard")] = "-l:libtguard.a"
    compiler = ["cc", "-std=c99"] if source.suffix == ".c" else ["c++", "-std=c++17", "-pthread"]
    program = folder / source.stem
    run(
        *compiler,
        *WARNINGS,
        "-g",
        source,
        *flags,
        *more,
        "-lm",
        f"-Wl,-rpath,{prefix}/lib",
        "-o",
        program,
    )
    assert ("libtguard.so.0" in run("readelf", "-d", program).stdout) != static
    return program
