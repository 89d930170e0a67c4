"""An equation as the daemon understood it, and its solutions."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar

from ._errors import Json
from ._integers import digits, integer
from ._notation import LATEX, TEXT, Notation, form_text, letter_text, product_text, set_text
from ._optional import require
from ._question import Condition, Letters, Power, Range
from ._record import Record

_USUAL = Letters("X", "Y")


@dataclass(frozen=True, order=True, repr=False)
class Solution(Record):
    """F(x, y) = sign · rhs · ∏ primes[i]^exponents[i]. It unpacks as ``x, y``."""

    x: int
    y: int
    sign: int
    exponents: tuple[int, ...]
    # These are no fields, so that the four above stay all that a solution is made of.
    _names: ClassVar[Letters] = _USUAL
    _values: ClassVar[dict[str, int] | None] = None
    _value: ClassVar[int | None] = None

    @classmethod
    def _from_wire(cls, wire: Any) -> Solution:
        solution = super()._from_wire(wire)
        if "letters" in wire:
            values = {name: integer(value) for name, value in wire["letters"].items()}
            object.__setattr__(solution, "_values", values)
        if "value" in wire:
            object.__setattr__(solution, "_value", integer(wire["value"]))
        return solution

    @property
    def value(self) -> int | None:
        """F(x, y) if the equation has several right sides. ``Equation.value`` serves for any."""
        return self._value

    @property
    def letters(self) -> dict[str, int]:
        """The value of each letter in the exponents of the equation, as its author wrote it."""
        return dict(self._values or zip(self._names.exponents, self.exponents, strict=False))

    def __iter__(self) -> Iterator[int]:
        return iter((self.x, self.y))


@dataclass(frozen=True, repr=False)
class Equation(Record):
    """F(X, Y) = rhs · p1^z1 ··· pv^zv. ``form`` starts with the coefficient of X^d.

    ``one_variable`` makes Y = 1. ``powers``, if there are any, are what the powers of the primes
    must be the product of. ``conditions`` must all hold. ``letters`` are the author's.
    ``right_sides``, or else a ``range`` for |F|, take the place of ``rhs``, which is then 1.

    Get one from ``parse`` or from a result. It can be passed wherever a form can.
    """

    form: tuple[int, ...]
    rhs: int
    primes: tuple[int, ...]
    signed: bool
    coprime_leading: bool
    non_primitive: bool
    text: str = field(compare=False, repr=False)
    latex: str = field(compare=False, repr=False)
    one_variable: bool = field(default=False, repr=False)
    powers: tuple[Power, ...] = field(default=(), repr=False)
    conditions: tuple[Condition, ...] = field(default=(), repr=False)
    letters: Letters = field(default=_USUAL, compare=False, repr=False)
    right_sides: tuple[int, ...] = field(default=(), repr=False)
    range: Range | None = field(default=None, repr=False)
    # The letters of a plain equation change nothing, but those of any other say what it means.
    _roles: Letters | None = field(default=None, init=False, repr=False)

    @classmethod
    def _from_wire(cls, wire: Any) -> Equation:
        several = "right_sides" in wire or "range" in wire
        return super()._from_wire({"rhs": "1", **wire} if several else wire)

    def _to_wire(self) -> Any:
        wire = super()._to_wire()
        if not self.right_sides:
            del wire["right_sides"]
        return wire

    def __post_init__(self) -> None:
        if not self.powers and len(self.letters.exponents) != len(self.primes):
            exponents = tuple(f"z{i}" for i in range(1, len(self.primes) + 1))
            object.__setattr__(self, "letters", replace(self.letters, exponents=exponents))
        if not self._is_plain():
            object.__setattr__(self, "_roles", self.letters)

    def __setstate__(self, state: Json) -> None:
        self.__dict__.update(state)
        self.__post_init__()  # A pickle of version 0.1.0 has no letters.

    def __repr__(self) -> str:
        return super().__repr__() if self._is_plain() else f"<Equation: {self.statement}>"

    def __str__(self) -> str:
        return self._written(TEXT)

    def _latex_(self) -> str:
        return self._written(LATEX)

    @property
    def statement(self) -> str:
        """The whole question: the equation in its author's letters, and the conditions on gcds."""
        if self.letters.y is None:
            return str(self)
        x, y = (letter_text(name, TEXT) for name in self.letters.unknowns)
        if not self.non_primitive:
            gcds = f"gcd({x}, {y}) = 1"
        elif self.primes:
            gcds = f"gcd({x}, {y}, {TEXT.product(map(digits, self.primes))}) = 1"
        else:
            gcds = f"any gcd({x}, {y})"
        if self.coprime_leading:
            gcds += f", gcd({digits(abs(self.form[0]))}, {y}) = 1"
        return f"{self}, {gcds}"

    def _is_plain(self) -> bool:
        return not (self.one_variable or self.powers or self.conditions or self._has_several())

    def _has_several(self) -> bool:
        return bool(self.right_sides or self.range)

    def _sides(self, notation: Notation) -> str:
        powers = self.powers or [
            Power(p, letter, 1)
            for p, letter in zip(self.primes, self.letters.exponents, strict=True)
        ]
        left = form_text(self.form, notation, self.letters.unknowns)
        factors = [p._text(notation) for p in powers]
        if self.range:
            return self.range._text(left, notation)
        if self.right_sides:
            return f"{left} {set_text(self.right_sides, factors, self.signed, notation)}"
        return f"{left} = {product_text(self.rhs, factors, self.signed, notation)}"

    def _written(self, notation: Notation) -> str:
        parts = [self._sides(notation), *(c._text(notation) for c in self.conditions)]
        return (r",\quad " if notation is LATEX else ", ").join(parts)

    def _wire_text(self, notation: Notation) -> str:
        """Return ``text`` or ``latex``, which have the usual letters if the equation is plain."""
        return (replace(self, letters=_USUAL) if self._is_plain() else self)._written(notation)

    def _function(self, notation: Notation) -> str:
        unknowns = ", ".join(letter_text(name, notation) for name in self.letters.unknowns)
        return f"{'f' if self.one_variable else 'F'}({unknowns})"

    def _letter_values(self, solution: Solution) -> tuple[int, ...]:
        if not self.powers:
            return solution.exponents
        return tuple(solution.letters[name] for name in self.letters.exponents)

    def value(self, solution: Solution) -> int:
        """Return the value of both sides at one of the equation's solutions."""
        return self.right_side(solution) * self._cofactor(solution)

    def right_side(self, solution: Solution) -> int:
        """Return the c with F(x, y) = sign · c · ∏ p^z: ``rhs``, one of ``right_sides``, or |F|."""
        if not self._has_several():
            return self.rhs
        terms = (c * solution.x**i * solution.y**k for (i, k), c in self._terms().items())
        return int(sum(terms)) // self._cofactor(solution)

    def _cofactor(self, solution: Solution) -> int:
        powers = (p**z for p, z in zip(self.primes, solution.exponents, strict=True))
        return int(solution.sign * math.prod(powers))

    def to_sympy(self) -> Any:
        """Return F as a ``sympy.Poly`` in X and Y."""
        sympy = require("sympy")
        return sympy.Poly.from_dict(self._terms(), sympy.symbols("X Y"))

    def to_sage(self) -> Any:
        """Return F as an element of Sage's ``ZZ["X,Y"]``."""
        integers = require("sage.rings.integer_ring").ZZ
        return integers["X,Y"](self._terms())

    def _terms(self) -> dict[tuple[int, int], int]:
        degree = len(self.form) - 1
        return {(degree - k, k): c for k, c in enumerate(self.form) if c}
