"""The problems that ``solve_many`` takes. The daemon says what a dict's keys stand for."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from ._equation import Equation
from ._errors import InputError, InputTypeError, Json
from ._request import describe, equation_params, is_on, prime_list
from ._session import Session

_SWITCHES = ("signed", "coprime_leading", "non_primitive", "one_variable", "assume_grh")
_PARTS = {"id", "equation", "form", "primes", "rhs", *_SWITCHES}
_MAX_DEPTH = 32


class ProblemReader:
    """Turns problems into parameters. A problem's own arguments replace the shared ones."""

    def __init__(
        self,
        session: Session,
        shared: Json,
        columns: Mapping[str, str | Iterable[str]] | None,
        ignore: str | Iterable[str],
    ) -> None:
        if not isinstance(columns, Mapping | None):
            raise InputTypeError("columns must be a dict such as {'rhs': 'm'}")
        self._session = session
        self._shared = shared
        self._columns = {str(part): _names(keys) for part, keys in (columns or {}).items()}
        self._ignore = _names(ignore)
        self._readings: dict[tuple[str, ...], Json] = {}

    def params(self, problem: Any) -> Json:
        if isinstance(getattr(problem, "equation", None), Equation):
            own = {"form": problem.equation}
        elif isinstance(problem, Mapping):
            own = self._arguments(problem)
        elif isinstance(problem, tuple) and len(problem) in (2, 3):
            # No form that can be solved has so few coefficients.
            own = dict(zip(("form", "primes", "rhs"), problem, strict=False))
        elif (row := _labelled(problem)) and (self._columns or self._names_a_part(row)):
            own = self._arguments(row)
        else:
            own = {"form": problem}
        return equation_params(**(self._shared | own))

    def _names_a_part(self, row: Mapping[Any, Any]) -> bool:
        """Tell a table's row from a list of coefficients that happen to have names."""
        reading = self._reading(tuple(map(_key, row)))
        return bool(reading["sources"]) or not all(
            key[:1].isalpha() and (len(key) == 1 or key[1:].lstrip("_").isdigit())
            for key in map(_key, row)
        )

    def _arguments(self, problem: Mapping[Any, Any]) -> Json:
        pairs = list(_flattened(problem, "", 0))
        paths = tuple(path for path, _ in pairs)
        own = self._parts(paths, [value for _, value in pairs])
        if own.get("form") is None:
            raise InputError('give one of the keys "form" and "equation"')
        return own

    def _parts(self, paths: tuple[str, ...], values: list[Any]) -> Json:
        reading = self._reading(paths)
        if reading["doubts"]:
            raise InputError(
                f"the key {reading['doubts'][0]}: rename it, or say what it is, "
                "as in columns={'rhs': 'm'} or ignore=['m']"
            )
        own: Json = {}
        for source in reading["sources"]:
            if source["part"] == "id":
                continue
            part = "form" if source["part"] == "equation" else source["part"]
            key = paths[source["positions"][0]]
            value = _joined(source, key, [values[i] for i in source["positions"]])
            if own.get(part) is None:
                own[part] = value
            elif value is not None and self._meaning(part, value) != self._meaning(part, own[part]):
                raise InputError(f"{part} is given twice, the second time by {key!r}")
        return own

    def _reading(self, paths: tuple[str, ...]) -> Json:
        if not self._columns and not self._ignore and set(paths) <= _PARTS:
            # The proper names need no rule, and so work with a daemon that has none.
            sources = [{"part": p, "positions": [i], "negated": False} for i, p in enumerate(paths)]
            return {"sources": sources, "doubts": []}
        if paths not in self._readings:
            params = {"keys": paths, "columns": self._columns, "ignore": self._ignore}
            self._readings[paths] = self._session.call("readKeys", params)
        return self._readings[paths]

    def _meaning(self, part: str, value: Any) -> Any:
        """Return something that is the same for two values only if they give the same part."""
        alone: Json = {"form": [], "primes": None, "rhs": None, part: value}
        params = equation_params(**alone)
        if part != "form":
            return params
        return Equation._from_wire(self._session.call("parseEquation", params))


def _names(names: str | Iterable[str]) -> list[str]:
    return list(map(_key, names)) if _is_collection(names) else [_key(names)]


def _is_collection(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str)


def _key(key: Any) -> str:
    return key if isinstance(key, str) else describe(key)


def _labelled(problem: Any) -> Mapping[Any, Any] | None:
    """Return a named tuple, or a pandas Series with named entries, as a dict."""
    if isinstance(problem, tuple) and hasattr(problem, "_asdict"):
        return dict(problem._asdict())
    is_series = type(problem).__name__ == "Series" and hasattr(problem, "to_dict")
    if is_series and any(isinstance(label, str) for label in problem.index):
        return dict(problem.to_dict())
    return None


def _flattened(record: Mapping[Any, Any], prefix: str, depth: int) -> Iterator[tuple[str, Any]]:
    """Yield each value with its path, as the daemon's ``readKeys`` takes it."""
    if depth == _MAX_DEPTH:
        raise InputError(f"the dict is nested more than {_MAX_DEPTH} deep")
    for key, value in record.items():
        path = prefix + _key(key)
        if isinstance(value, Mapping) and value:
            yield from _flattened(value, f"{path}.", depth + 1)
            continue
        yield path, value
        if isinstance(value, (list, tuple)):
            merged = {k: v for item in value if isinstance(item, Mapping) for k, v in item.items()}
            yield from _flattened(merged, f"{path}[].", depth + 1)


def _joined(source: Json, key: str, values: list[Any]) -> Any:
    """Return a part as ``solve`` takes it."""
    if source["part"] == "primes":
        given = [value for value in values if value is not None]
        primes = [p for value in given for p in prime_list(_as_list(value))]
        return primes if given else None
    if len(values) > 1:
        return values
    if source["negated"] and values[0] is not None:
        return not is_on(key, values[0])
    return values[0]


def _as_list(primes: Any) -> Any:
    # A string stays, to be refused: "23" might be 2 and 3.
    return primes if isinstance(primes, Iterable) else [primes]
