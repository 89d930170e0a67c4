"""Sums and products, written as plain text or as LaTeX."""

from __future__ import annotations

import dataclasses
import re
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


_LETTER = re.compile(r"(\$\.)([0-9]+)|([^\W\d_])_?([^\W_]*)")
_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi - pi rho - "
    "sigma tau upsilon phi chi psi omega"
)
_COMMANDS = {chr(0x3B1 + k): name for k, name in enumerate(_GREEK.split()) if name != "-"}
_COMMANDS["\N{SCRIPT SMALL L}"] = "ell"


def is_letter(name: str) -> bool:
    """Tell whether a name is a letter with or without an index, or one of Magma's $.1 and $.2."""
    return _LETTER.fullmatch(name) is not None


def letter_text(name: str, notation: Notation) -> str:
    """Write a letter exactly as the daemon does."""
    match = _LETTER.fullmatch(name)
    if match is None:
        raise ValueError(f"{name!r:.60} is not a letter")
    stem, index = match[1] or match[3], match[2] or match[4]
    if notation is not LATEX:
        return name if len(index) < 2 or index.isdigit() else f"{stem}_{{{index}}}"
    if match[1]:
        return "\\" + name
    return _latex_characters(stem) + (f"_{{{_latex_characters(index)}}}" if index else "")


def _latex_characters(text: str) -> str:
    def written(c: str) -> str:
        if c in _COMMANDS:
            return f"\\{_COMMANDS[c]} "
        return c if c.isascii() else rf"\mathrm{{U{{+}}{ord(c):04X}}}"

    return "".join(map(written, text)).strip()


def juxtaposed(number: str, letters: str) -> str:
    """Write a positive number times some letters. A space keeps 2e1 from being a float."""
    if letters and number == "1":
        return letters
    return f"{number} {letters}" if letters.startswith(("e", "E")) else number + letters


def form_text(form: Sequence[int], notation: Notation, unknowns: Sequence[str] = "XY") -> str:
    """Write a form, or with one unknown a polynomial, exactly as the daemon does."""
    word = "".join(unknowns)
    apart = notation is LATEX or len(word.encode()) > 2 or word in ("eq", "Eq", "in")
    letters = [letter_text(name, notation) for name in unknowns]
    terms: list[str] = []
    for k, coefficient in enumerate(form):
        if coefficient == 0:
            continue
        degrees = zip(letters, (len(form) - 1 - k, k), strict=False)
        monomial = (" " if apart else "").join(notation.power(x, n) for x, n in degrees if n)
        negative, positive = ("- ", "+ ") if terms else ("-", "")
        sign = negative if coefficient < 0 else positive
        terms.append(sign + juxtaposed(digits(abs(coefficient)), monomial))
    return " ".join(terms) or "0"


def substituted_text(substitution: Sequence[int], notation: Notation) -> str:
    """Write F(aX + bY, cX + dY) for the substitution (a, b, c, d)."""
    return f"F({form_text(substitution[:2], notation)}, {form_text(substitution[2:], notation)})"


def product_text(rhs: int, powers: Sequence[str], signed: bool, notation: Notation) -> str:
    """Write a right side exactly as the daemon does."""
    sign = (r"\pm " if notation is LATEX else "±") if signed else ""
    factors = list(powers)
    if signed and rhs < 0:
        factors.insert(0, f"({digits(rhs)})")
    elif powers and rhs == -1:
        sign = "-"
    elif rhs != 1:
        factors.insert(0, digits(rhs))
    return sign + notation.product(factors)


def set_text(sides: Sequence[int], powers: Sequence[str], signed: bool, notation: Notation) -> str:
    """Write ∈ and a set of right sides exactly as the daemon does."""
    members = ", ".join(map(digits, sides))
    if notation is LATEX:
        return (r"\in \pm " if signed else r"\in ") + notation.product(
            [rf"\{{{members}\}}", *powers]
        )
    return ("∈ ±" if signed else "∈ ") + notation.product([f"{{{members}}}", *powers])
