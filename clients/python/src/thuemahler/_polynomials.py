"""Polynomials of SymPy, Sage and cypari2 as coefficient lists.

None of these libraries is imported unless one of its objects is at hand.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import Any

from ._errors import InputError
from ._integers import SAFE_BITS, digits

# Far beyond the daemon's limit. It only keeps x**(10**9) from becoming a list.
_MAX_DEGREE = 100_000

# A term is the exponent of each variable, and the coefficient.
_Terms = Iterable[tuple[Sequence[int], object]]


class Coefficients(list[object]):
    """Those of a polynomial, with the names of its variables, X first."""

    variables: list[str]


def _is(value: object, library: str, *classes: str) -> bool:
    return any(
        base.__name__ in classes and base.__module__.partition(".")[0] == library
        for base in type(value).__mro__
    )


def is_disguised_as_integer(value: Any) -> bool:
    """Tell whether ``operator.index`` would take a residue or a rounded number for an integer."""
    if _is(value, "cypari2", "Gen"):
        return bool(value.type() != "t_INT")
    if _is(value, "sage", "Expression") and value.is_numeric():
        value = value.pyobject()
    return isinstance(value, float) or _is(
        value, "sage", "FiniteRingElement", "RealNumber", "RealDoubleElement"
    )


def relation_text(value: Any) -> str | None:
    """Return the text of a symbolic equation, or None for anything else."""
    if _is(value, "sympy", "Equality"):
        return f"{_sympy_text(value.lhs)} = {_sympy_text(value.rhs)}"
    if _is(value, "sympy", "Relational"):
        return f"{_sympy_text(value.lhs)} {value.rel_op} {_sympy_text(value.rhs)}"
    if _is(value, "sage", "Expression") and value.is_relational():
        return str(value)
    return None


def coefficients(value: Any) -> list[object] | None:
    """Return a polynomial's coefficients, that of X^d first, or None for anything else.

    X is the first generator of the polynomial's ring, or without a ring the first variable
    in the alphabet. A polynomial f(x) in one variable stands for Y^d·f(X/Y).
    """
    if _is(value, "sympy", "Expr", "Poly", "PolyElement") and not hasattr(value, "shape"):
        return _from_sympy(value)
    if _is(value, "sage", "Polynomial", "MPolynomial"):
        return _from_sage(value)
    if _is(value, "sage", "Expression"):
        return _from_sage_expression(value)
    if _is(value, "cypari2", "Gen") and value.type() not in ("t_VEC", "t_COL", "t_VECSMALL"):
        return _from_pari(value)
    return None


def _from_sympy(value: Any) -> list[object]:
    import sympy

    if _is(value, "sympy", "PolyElement"):
        value = sympy.Poly.from_dict(dict(value), value.ring.symbols, domain=value.ring.domain)
    if isinstance(value, sympy.Poly):
        _require_characteristic_zero(value.domain.characteristic())
    else:
        variables = sorted(value.free_symbols, key=str)
        _require_one_or_two(variables)
        try:
            value = sympy.Poly(value, *variables)
        except sympy.PolynomialError:
            raise InputError(f"the form {_sympy_text(value):.200} is not a polynomial") from None
    return _dense(value.gens, value.terms())


def _sympy_text(expression: Any) -> str:
    """Return ``str(expression)``, which refuses long integers. Symbols stand in for them."""
    import sympy

    texts: list[str] = []

    def stand_in(number: int) -> Any:
        if number.bit_length() < SAFE_BITS:
            return sympy.Integer(number)
        texts.append(digits(abs(number)))
        return sympy.sign(number) * sympy.Symbol(f"<{len(texts) - 1}>")

    fractions = {n: stand_in(n.p) / stand_in(n.q) for n in expression.atoms(sympy.Rational)}
    if not texts:
        return str(expression)
    return re.sub(
        r"<(\d+)>", lambda found: texts[int(found[1])], str(expression.xreplace(fractions))
    )


def _from_sage(value: Any) -> list[object]:
    ring = value.parent()
    _require_characteristic_zero(ring.characteristic())
    if _is(ring.base_ring().zero(), "sage", "Polynomial", "MPolynomial"):
        value = ring.flattening_morphism()(value)
    terms = [
        (tuple(exponents) if isinstance(exponents, Iterable) else (exponents,), coefficient)
        for exponents, coefficient in value.dict().items()
    ]
    return _dense(value.parent().gens(), terms)


def _from_sage_expression(value: Any) -> list[object]:
    variables = sorted(value.variables(), key=str)
    _require_one_or_two(variables)
    if not all(value.is_polynomial(variable) for variable in variables):
        raise InputError(f"the form {value} is not a polynomial")
    terms: list[tuple[tuple[int, ...], Any]] = [((), value.expand())]
    for variable in variables:
        terms = [
            ((*exponents, int(exponent)), coefficient)
            for exponents, part in terms
            for coefficient, exponent in part.coefficients(variable)
        ]
    return _dense(variables, [(e, c.pyobject() if c.is_numeric() else c) for e, c in terms])


def _from_pari(value: Any) -> list[object]:
    if value.type() != "t_POL":
        raise InputError(f"the form {value} is not a polynomial")
    variables = sorted(value.variables(), key=str)
    _require_one_or_two(variables)
    terms: list[tuple[tuple[int, ...], Any]] = [((), value)]
    for variable in variables:
        if any(part.type() in ("t_RFRAC", "t_SER") for _, part in terms):
            raise InputError(f"the form {value} is not a polynomial")
        terms = [
            ((*exponents, k), part.polcoef(k, variable))
            for exponents, part in terms
            if part != 0
            for k in range(int(part.poldegree(variable)) + 1)
        ]
    return _dense(variables, [(e, c.simplify()) for e, c in terms])


def _require_characteristic_zero(characteristic: int) -> None:
    if characteristic:
        modulus = digits(int(characteristic))
        raise InputError(f"the form's coefficients are residues mod {modulus:.200}, not integers")


def _require_one_or_two(variables: Sequence[object]) -> None:
    if len(variables) not in (1, 2):
        names = ", ".join(map(str, variables)) or "none"
        raise InputError(f"the form must have one or two variables; it has {names}")


def _dense(variables: Sequence[object], terms: _Terms) -> list[object]:
    _require_one_or_two(variables)
    by_exponents = {tuple(map(int, e)): c for e, c in terms if c != 0}
    degrees = sorted({sum(exponents) for exponents in by_exponents}) or [0]
    if degrees[-1] > _MAX_DEGREE:
        raise InputError(f"the form's degree, {digits(degrees[-1]):.200}, is too large")
    if len(variables) == 2 and len(degrees) > 1:
        raise InputError(
            f"the form is not homogeneous: it has terms of degree {degrees[-1]} and {degrees[0]}"
        )
    by_power_of_x = {exponents[0]: c for exponents, c in by_exponents.items()}
    dense = Coefficients(by_power_of_x.get(k, 0) for k in range(degrees[-1], -1, -1))
    dense.variables = [str(variable) for variable in variables]
    return dense
