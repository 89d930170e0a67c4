"""Immutable values that are read from the wire by their type annotations.

A new type of the protocol needs only a frozen dataclass derived from Record, with
``repr=False``, whose fields are named as its keys.
"""

from __future__ import annotations

import dataclasses
import functools
import types
import typing
from collections.abc import Callable
from decimal import Decimal
from typing import Any, TypeVar

from ._integers import digits, integer

_R = TypeVar("_R", bound="Record")
_Reader = Callable[[Any], Any]


@dataclasses.dataclass(frozen=True, repr=False)
class Record:
    @classmethod
    def _from_wire(cls: type[_R], wire: Any) -> _R:
        """Read a JSON object. Unknown keys are ignored, and an absent key takes the default."""
        record: type = cls
        return cls(**{name: read(wire[key]) for name, key, read in _fields(record) if key in wire})

    def _to_wire(self) -> Any:
        """Return the JSON object, for a request. Integers are text, which any size can be."""
        record: type = type(self)
        values = {key: getattr(self, name) for name, key, _ in _fields(record)}
        return {key: _wire(value) for key, value in values.items() if value is not None}

    def __repr__(self) -> str:
        fields = [field.name for field in dataclasses.fields(self) if field.repr]
        shown = ", ".join(f"{name}={_repr(getattr(self, name))}" for name in fields)
        return f"{type(self).__name__}({shown})"


def wire_key(key: str) -> dict[str, str]:
    """Return the metadata of a field whose name differs from its key."""
    return {"key": key}


@functools.cache
def _fields(record: type) -> list[tuple[str, str, _Reader]]:
    hints = typing.get_type_hints(record)
    return [
        (field.name, field.metadata.get("key", field.name), _reader(hints[field.name]))
        for field in dataclasses.fields(record)
        if not field.name.startswith("_")
    ]


def _reader(hint: Any) -> _Reader:
    origin, arguments = typing.get_origin(hint), typing.get_args(hint)
    if origin in (types.UnionType, typing.Union):
        read = _reader(arguments[0])
        return lambda wire: None if wire is None else read(wire)
    if origin in (tuple, list):
        read = _reader(arguments[0])
        return lambda wire: origin(map(read, _expect(list, wire)))
    if origin is None and isinstance(hint, type) and issubclass(hint, Record):
        return hint._from_wire
    if hint in (str, bool):
        return functools.partial(_expect, hint)
    plain: dict[Any, _Reader] = {int: integer, float: float, Decimal: Decimal}
    return plain.get(hint, lambda wire: wire)


def _wire(value: object) -> Any:
    if isinstance(value, Record):
        return value._to_wire()
    if isinstance(value, tuple):
        return [_wire(item) for item in value]
    return digits(value) if type(value) is int else value


def _expect(kind: type, wire: Any) -> Any:
    if not isinstance(wire, kind):
        raise TypeError(f"expected a {kind.__name__}, but found {wire!r:.60}")
    return wire


def _repr(value: object) -> str:
    if type(value) is int:
        return digits(value)
    if type(value) is list:
        return f"[{', '.join(map(_repr, value))}]"
    if type(value) is tuple:
        return f"({', '.join(map(_repr, value))}{',' if len(value) == 1 else ''})"
    return repr(value)
