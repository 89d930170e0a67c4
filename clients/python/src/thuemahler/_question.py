"""The parts that an equation has beyond its numbers: letters, powers, conditions and a range."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ._integers import digits
from ._notation import LATEX, Notation, is_letter, juxtaposed, letter_text
from ._record import Record

_RELATIONS = {
    "<": ("<", "<"),
    "<=": ("≤", r"\le"),
    ">": (">", ">"),
    ">=": ("≥", r"\ge"),
    "!=": ("≠", r"\ne"),
}
_CONGRUENCES = {"=": ("≡", r"\equiv"), "!=": ("≢", r"\not\equiv")}


def _require_letters(*names: str | None) -> None:
    """Letters go into LaTeX and Markdown, so nothing else may pass for one."""
    for name in names:
        if name is not None and not is_letter(name):
            raise ValueError(f"{name!r:.60} is not a letter")


@dataclass(frozen=True, repr=False)
class Letters(Record):
    """What the author called X, Y and the exponents. In one variable ``y`` is None."""

    x: str
    y: str | None = None
    exponents: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        _require_letters(self.x, self.y, *self.exponents)

    @property
    def unknowns(self) -> tuple[str, ...]:
        return (self.x,) if self.y is None else (self.x, self.y)


@dataclass(frozen=True, repr=False)
class Power(Record):
    """base^(slope · letter + shift), a factor of the right side."""

    base: int
    letter: str
    slope: int
    shift: int = 0

    def __post_init__(self) -> None:
        _require_letters(self.letter)

    def _to_wire(self) -> Any:
        return super()._to_wire() | {"slope": self.slope, "shift": self.shift}

    def _text(self, notation: Notation) -> str:
        exponent = juxtaposed(str(self.slope), letter_text(self.letter, notation))
        if self.shift:
            exponent += f" - {-self.shift}"
        if notation is not LATEX and (self.slope, self.shift) != (1, 0):
            exponent = f"({exponent})"
        return notation.power(digits(self.base), exponent)


@dataclass(frozen=True, repr=False)
class Condition(Record):
    """A letter compared with a ``value`` or an ``other`` letter, perhaps to a ``modulus``."""

    letter: str
    relation: str
    value: int | None = None
    other: str | None = None
    modulus: int | None = None

    def __post_init__(self) -> None:
        _require_letters(self.letter, self.other)
        known = _RELATIONS if self.modulus is None else _CONGRUENCES
        if self.relation not in known or (self.value is None) == (self.other is None):
            raise ValueError(f"the condition on {self.letter} is not whole")

    def _text(self, notation: Notation) -> str:
        latex = notation is LATEX
        letter = letter_text(self.letter, notation)
        right = letter_text(self.other, notation) if self.other else digits(self.value or 0)
        if self.modulus is None:
            return f"{letter} {_RELATIONS[self.relation][latex]} {right}"
        if (self.relation, self.modulus) == ("=", 2) and self.value in (0, 1):
            word = "odd" if self.value else "even"
            return rf"{letter} \text{{ {word}}}" if latex else f"{letter} {word}"
        modulus = rf"\pmod{{{digits(self.modulus)}}}" if latex else f"mod {digits(self.modulus)}"
        return f"{letter} {_CONGRUENCES[self.relation][latex]} {right} {modulus}"


@dataclass(frozen=True, repr=False)
class Range(Record):
    """least ≤ |F| ≤ most. If ``least`` is 0, the zeros of F are solutions."""

    least: int
    most: int

    def _text(self, form: str, notation: Notation) -> str:
        at_most = _RELATIONS["<="][notation is LATEX]
        lower = {0: "", 1: "0 < "}.get(self.least, f"{digits(self.least)} {at_most} ")
        return f"{lower}|{form}| {at_most} {digits(self.most)}"
