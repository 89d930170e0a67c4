"""Sums and products, written as plain text or as LaTeX."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable, Sequence

from ._integers import digits


@dataclasses.dataclass(frozen=True)
class Notation:
    """The templates of one way of writing."""

    theta: str
    times: str
    raised: str
    fraction: str
    prime_ideal: str

    def power(self, base: str, exponent: int | str) -> str:
        if exponent == 1:
            return base
        return self.raised.format(base, exponent if isinstance(exponent, str) else digits(exponent))

    def product(self, factors: Iterable[str]) -> str:
        return self.times.join(factors) or "1"

    def terms(self, coefficients: Sequence[int], variable: str) -> list[str]:
        """Write a polynomial's terms, all but the first with a sign: ["x^2", "- 3"]."""
        terms: list[str] = []
        for position, coefficient in enumerate(coefficients):
            if coefficient == 0:
                continue
            degree = len(coefficients) - 1 - position
            size = "" if abs(coefficient) == 1 and degree else digits(abs(coefficient))
            negative, positive = ("- ", "+ ") if terms else ("-", "")
            power = self.power(variable, degree) if degree else ""
            terms.append((negative if coefficient < 0 else positive) + size + power)
        return terms or ["0"]


# The substitution (a, b, c, d) that changes nothing.
IDENTITY = (1, 0, 0, 1)

TEXT = Notation("θ", " * ", "{}^{}", "({})/{}", "P{}_{}")
LATEX = Notation(
    r"\theta",
    r" \cdot ",
    "{}^{{{}}}",
    r"\frac{{1}}{{{1}}}({0})",
    r"\mathfrak{{p}}_{{{},{}}}",
)


def form_text(form: Sequence[int], notation: Notation) -> str:
    """Write a form in X and Y exactly as the daemon does."""
    adjacent = " " if notation is LATEX else ""
    terms: list[str] = []
    for k, coefficient in enumerate(form):
        if coefficient == 0:
            continue
        degrees = {"X": len(form) - 1 - k, "Y": k}
        monomial = adjacent.join(notation.power(letter, n) for letter, n in degrees.items() if n)
        size = "" if abs(coefficient) == 1 and monomial else digits(abs(coefficient))
        negative, positive = ("- ", "+ ") if terms else ("-", "")
        terms.append((negative if coefficient < 0 else positive) + size + monomial)
    return " ".join(terms) or "0"


def substituted_text(substitution: Sequence[int], notation: Notation) -> str:
    """Write F(aX + bY, cX + dY) for the substitution (a, b, c, d)."""
    return f"F({form_text(substitution[:2], notation)}, {form_text(substitution[2:], notation)})"


def equation_text(
    form: Sequence[int], rhs: int, primes: Sequence[int], signed: bool, notation: Notation
) -> str:
    """Write an equation exactly as the daemon does."""
    plus_minus, exponent = (r"\pm ", "z_{{{}}}") if notation is LATEX else ("±", "z{}")
    sign = plus_minus if signed else ""
    factors = [notation.power(digits(p), exponent.format(i)) for i, p in enumerate(primes, 1)]
    if signed and rhs < 0:
        factors.insert(0, f"({digits(rhs)})")
    elif primes and rhs == -1:
        sign = "-"
    elif rhs != 1:
        factors.insert(0, digits(rhs))
    return f"{form_text(form, notation)} = {sign}{notation.product(factors)}"
