"""Displays of equations and their solutions."""

from __future__ import annotations

import thuemahler as tm

from ._markdown import count, digits, integer, math, paragraphs, proof, table

_MAX_ROWS = 50


def equation(shown: tm.Equation) -> str:
    if not shown.non_primitive:
        conditions = [r"$\gcd(X, Y) = 1$"]
    elif shown.primes:
        conditions = [r"$\gcd(X, Y)$ coprime to the primes"]
    else:
        conditions = [r"any $\gcd(X, Y)$"]
    if shown.coprime_leading:
        conditions.append(math(rf"\gcd({digits(abs(shown.form[0]))}, Y) = 1"))
    return f"{math(shown.latex)}, &ensp; with {' and '.join(conditions)}"


def solution(shown: tm.Solution) -> str:
    pair = math(f"(X, Y) = ({digits(shown.x)}, {digits(shown.y)})")
    exponents = math(f"({', '.join(map(str, shown.exponents))})")
    sign = " and sign $-1$" if shown.sign < 0 else ""
    return f"{pair} with exponents {exponents}{sign}"


def result(shown: tm.Result) -> str:
    found = f"**{count(len(shown), 'solution') if shown.solutions else 'No solutions'}**"
    if shown.shard:
        part = f"shard {shown.shard.index} of {shown.shard.count}"
        claim = f"{found} in {part}. **This is only a part of the answer.**"
    elif shown.proof == "grh":
        claim = f"{found}. The list is complete **assuming GRH**; `.prove()` removes that."
    else:
        claim = f"{found}. The list is complete, {proof(shown.proof)}.{_unit_proof(shown)}"
    rows = [
        (integer(s.x), integer(s.y), _value(shown.equation, s)) for s in shown.solutions[:_MAX_ROWS]
    ]
    return paragraphs(
        _smoothness(shown),
        equation(shown.equation),
        claim,
        table(("$X$", "$Y$", "$F(X, Y)$"), rows, "rrl") if rows else "",
        _omitted(len(shown)),
    )


def solution_table(solutions: list[tm.Solution]) -> str:
    """Return a table of solutions whose equation is not at hand."""
    rows = [
        (integer(s.x), integer(s.y), f"${s.sign:+}$", math(f"({', '.join(map(str, s.exponents))})"))
        for s in solutions[:_MAX_ROWS]
    ]
    header = ("$X$", "$Y$", "sign", "exponents")
    return paragraphs(table(header, rows, "rrrl"), _omitted(len(solutions))) if rows else ""


def _unit_proof(shown: tm.Result) -> str:
    sentences = {
        "saturation": " The proof is by saturation of the units.",
        "powers": " The proof is by powers, in a group of units of bounded index.",
    }
    return sentences.get(shown.units.method, "") if shown.units else ""


def _smoothness(shown: tm.Result) -> str:
    if shown.smooth_bound is None:
        return ""
    return f"$F(X, Y)$ has no prime factor above {integer(shown.smooth_bound)} exactly when"


def _omitted(total: int) -> str:
    if total <= _MAX_ROWS:
        return ""
    return f"… and {total - _MAX_ROWS:,} more: `.solutions` has them all."


def _value(of: tm.Equation, at: tm.Solution) -> str:
    factors = [digits(abs(of.rhs))] if abs(of.rhs) > 1 else []
    for p, z in zip(of.primes, at.exponents, strict=True):
        if z:
            factors.append(f"{digits(p)}^{{{digits(z)}}}" if z > 1 else digits(p))
    return math(("-" if at.sign * of.rhs < 0 else "") + (r" \cdot ".join(factors) or "1"))
