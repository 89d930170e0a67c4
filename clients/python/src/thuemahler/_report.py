"""Proof reports."""

from __future__ import annotations

from pathlib import Path

from . import _session
from ._daemon import PathLike
from ._errors import InputError, Json

_MARK = rb"\author{A proof report by thuemahler"
_HEAD_BYTES = 64 << 10


class Report(str):
    """The source of a LaTeX document: a theorem, with an account of its proof.

    ``path`` is the file to which it was written, if any.
    """

    path: Path | None = None

    def __repr__(self) -> str:
        if self.path is None:
            return super().__repr__()
        return f"<Report: written to {self.path}; pdflatex typesets it>"


def fetch_report(origin: _session.Session | None, params: Json, path: PathLike | None) -> Report:
    report = Report(_session.home(origin).call("report", params)["latex"])
    if path is not None:
        target = Path(path).expanduser()
        _require_replaceable(target)
        target.write_text(report, encoding="utf-8")
        report.path = target
    return report


def _require_replaceable(path: Path) -> None:
    """Refuse unless the file is new, empty, a report, or a .tex file that is no document."""
    suffix = path.suffix.lower()
    if suffix in (".pdf", ".dvi", ".ps"):
        raise InputError("the report is LaTeX source: name a .tex file, and run pdflatex on it")
    if not path.is_file():
        return
    with path.open("rb") as file:
        head = file.read(_HEAD_BYTES)
    is_other = rb"\documentclass" in head or b"\0" in head or head.startswith((b"%PDF", b'{"'))
    if head and _MARK not in head and (is_other or suffix != ".tex"):
        raise InputError(
            f"{path} is not a proof report, and was left as it is: "
            "choose another name, or remove it"
        )
