"""The Python and shell examples in the docs run, each page's in order."""

import os
import sys

import pytest
from support import COMMAND, ROOT, examples, run


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    return tmp_path


@pytest.mark.parametrize("page", examples("python"))
def test_python_examples(page, folder):
    assert run(sys.executable, "-c", "\n".join(examples("python")[page]), cwd=folder).stdout


@pytest.mark.parametrize("page", examples("console"))
def test_commands_print_what_the_docs_show(page, folder):
    environment = {**os.environ, "PATH": f"{COMMAND.parent}:{os.environ['PATH']}"}
    for block in examples("console")[page]:
        for step in ("\n" + block.replace("\\\n", "")).split("\n$ ")[1:]:
            command, *shown = step.strip().split("\n")
            printed = run("sh", "-c", command, cwd=folder, env=environment).stdout
            assert [
                row for row in shown if row.strip() not in printed and row.strip() != "..."
            ] == []
