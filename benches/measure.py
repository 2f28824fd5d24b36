"""Runs the command, measures it, and prints rows of Markdown."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, NamedTuple

ROOT = Path(__file__).resolve().parent.parent
COMMAND = Path(sys.executable).with_name("tguard")
MOST_RUNS = int(os.environ.get("TGUARD_RUNS", sys.maxsize))


class Run(NamedTuple):
    seconds: float
    megabytes: float
    result: dict[str, Any]
    phases: dict[str, float]


def once(*arguments: object, verb: str = "solve") -> Run:
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as log:
        command = [str(COMMAND), verb, *map(str, arguments), "--format", "json"]
        command += ["--timings"] if verb == "solve" else []
        start = time.perf_counter()
        _, status, usage = os.wait4(subprocess.Popen(command, stdout=out, stderr=log).pid, 0)
        seconds = time.perf_counter() - start
        out.seek(0)
        log.seek(0)
        notes = log.read()
        if status:
            sys.exit(f"{command} failed: {notes}")
        # A profile's result may be huge, and has its counts first. Few guards leave a short one.
        text = out.read(2_000_000)
        head = text if text.endswith("\n") else text.split(',"guards":')[0] + "}"
    pairs = (pair.split("=") for pair in notes.partition("timings:")[2].split())
    return Run(seconds, usage.ru_maxrss / 1024, json.loads(head), {k: float(v) for k, v in pairs})


def median(*arguments: object, runs: int = 5, verb: str = "solve") -> Run:
    done = [once(*arguments, verb=verb) for _ in range(min(runs, MOST_RUNS))]
    return sorted(done, key=lambda run: run.seconds)[len(done) // 2]


def elapsed(*command: object) -> float:
    """The seconds that any command takes."""
    start = time.perf_counter()
    subprocess.run([*map(str, command)], check=True, capture_output=True)
    return time.perf_counter() - start


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def table(title: str, *header: str) -> None:
    print(f"\n### {title}\n")
    row(*header)
    row(*["---"] * len(header))
