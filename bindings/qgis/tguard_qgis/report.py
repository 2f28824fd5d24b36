"""The HTML report."""

from __future__ import annotations

import base64
import os
from html import escape
from typing import Union

from qgis.PyQt.QtCore import QIODevice, QSaveFile

from .library import tguard
from .wording import in_qgis_terms, remarks

Result = Union[tguard.Solution, tguard.Verification, tguard.Network]
_STYLE = (
    "body{font-family:sans-serif;max-width:1000px;margin:2em auto;color:#26303a}"
    "img{max-width:100%}td,th{padding:.2em 1em .2em 0;text-align:left}.error{color:#d7191c}"
)


def _table(rows: list[tuple[object, ...]], header: tuple[str, ...] = ()) -> str:
    cells = ["".join(f"<th>{name}</th>" for name in header)] if header else []
    cells += ["".join(f"<td>{escape(str(cell))}</td>" for cell in row) for row in rows]
    return "<table>" + "".join(f"<tr>{row}</tr>" for row in cells) + "</table>"


def _proof(result: tguard.Solution | tguard.Network, noun: str) -> list[tuple[object, ...]]:
    return [
        (noun, result.count),
        ("Proved lower bound", result.lower_bound),
        ("Status", result.status),
        ("Cost", result.cost),
        ("Stopped by", result.stopped and result.stopped.replace("_", " ")),
    ]


def _facts(result: Result) -> list[tuple[object, ...]]:
    facts: list[tuple[object, ...]]
    if isinstance(result, tguard.Network):
        facts = [("Answer", result.headline)]
        if result.to_dict()["settings"]["places"] != "given":
            facts += _proof(result, "Relays")
    else:
        facts = [("Seen", "all" if result.complete else f"{min(result.share, 0.9999):.2%}")]
    if isinstance(result, tguard.Solution):
        facts += _proof(result, "Observers")
        facts.append(("Observers that see 95%", result.count_for_95))
    if isinstance(result, tguard.Verification):
        facts.append(("Observers", len(result.guards)))
    return [fact for fact in facts if fact[1] is not None]


def _curve(solution: tguard.Solution) -> str:
    rows: list[tuple[object, ...]] = [
        (point.count, f"{point.share:.2%}", f"{point.seen:.1f}", f"{point.seen_bound:.1f}")
        for point in solution.curve
    ]
    return _table(rows, ("Observers", "Share", "Seen (m, cells, targets or weight)", "At most"))


class Report:
    def __init__(self, title: str) -> None:
        self.title = title
        self.parts: list[str] = []

    def add(self, title: str, result: Result) -> None:
        picture = base64.b64encode(result.render("svg").encode()).decode()
        self.parts += [
            f"<h2>{escape(title)}</h2>",
            _table(_facts(result)),
            f'<p><img alt="The plan" src="data:image/svg+xml;base64,{picture}"></p>',
        ]
        if isinstance(result, tguard.Solution) and result.curve:
            self.parts.append(_curve(result))
        items = "".join(f"<li>{escape(in_qgis_terms(text))}</li>" for text in remarks(result))
        if items:
            self.parts.append(f"<h3>Warnings</h3><ul>{items}</ul>")

    def add_failure(self, id: str, message: str) -> None:
        self.parts.append(
            f'<h2>Line {escape(id)}</h2><p class="error">{escape(in_qgis_terms(message))}</p>'
        )

    def write(self, path: str) -> None:
        head = f'<meta charset="utf-8"><title>{self.title}</title><style>{_STYLE}</style>'
        body = "\n".join([f"<h1>{self.title}</h1>", *self.parts])
        page = (
            f'<!DOCTYPE html>\n<html lang="en"><head>{head}</head><body>\n{body}\n</body></html>\n'
        )
        write_file(path, page)


def write_file(path: str, text: str) -> None:
    """Writes a file, whole or not at all."""
    file = QSaveFile(os.fspath(path))
    if not (
        file.open(QIODevice.OpenModeFlag.WriteOnly)
        and file.write(text.encode()) >= 0
        and file.commit()
    ):
        raise tguard.FileError(f"cannot write {path}: {file.errorString()}")
