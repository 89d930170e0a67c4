"""What the methods that do long work return. A new one needs a line here."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ._curves import CurveList, read_curves
from ._elliptic import CurveTable, read_table
from ._errors import InputError, Json
from ._result import Result, read_result
from ._session import Session

_KINDS: dict[str, tuple[type, Callable[[Json, Session], Any]]] = {
    "solve": (Result, read_result),
    "smooth": (Result, read_result),
    "ellipticCurves": (CurveTable, read_table),
    "curves": (CurveList, read_curves),
}


def read_answer(method: str, wire: Json, origin: Session) -> Any:
    """Read what a method returned."""
    if method not in _KINDS:
        raise InputError(f"the results of {method!r:.40} need a newer thuemahler")
    return _KINDS[method][1](wire, origin)


def method_of(answers: list[Any]) -> str | None:
    """Return a method that gives answers of this type, or None unless they all have one such."""
    for method, (kind, _) in _KINDS.items():
        if all(isinstance(answer, kind) for answer in answers):
            return method
    return None
