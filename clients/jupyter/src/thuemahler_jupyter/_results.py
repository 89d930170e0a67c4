"""Displays of equations and their solutions."""

from __future__ import annotations

import thuemahler as tm
from thuemahler._notation import LATEX, letter_text
from thuemahler._table import header, row

from ._abridged import Fold, shared_integer, shared_sign, solution_rows
from ._markdown import count, digits, integer, math, paragraphs, proof


def equation(shown: tm.Equation) -> str:
    conditions = [*_gcds(shown), *(math(c._text(LATEX)) for c in shown.conditions)]
    sides = math(shown._sides(LATEX))
    return f"{sides}, &ensp; with {_sentence(conditions)}" if conditions else sides


def _gcds(shown: tm.Equation) -> list[str]:
    if shown.one_variable:
        return []
    x, y = (letter_text(name, LATEX) for name in shown.letters.unknowns)
    if not shown.non_primitive:
        conditions = [rf"$\gcd({x}, {y}) = 1$"]
    elif shown.primes:
        conditions = [rf"$\gcd({x}, {y})$ coprime to the primes"]
    else:
        conditions = [rf"any $\gcd({x}, {y})$"]
    if shown.coprime_leading:
        conditions.append(math(rf"\gcd({digits(abs(shown.form[0]))}, {y}) = 1"))
    return conditions


def renaming(shown: tm.Equation) -> str:
    """Say what F(X, Y) is, for the stages, which always speak of X and Y."""
    x, *y = (f"${letter_text(name, LATEX)}$" for name in shown.letters.unknowns)
    if [x, *y] == ["$X$", "$Y$"]:
        return ""
    return f"The left side is $F(X, Y)$, with $X$ for {x} and $Y$ for {y[0] if y else '$1$'}."


def solution(shown: tm.Solution) -> str:
    x, *y = (letter_text(name, LATEX) for name in shown._names.unknowns)
    point = math(f"{x} = {digits(shown.x)}")
    if y:
        point = math(f"({x}, {y[0]}) = ({digits(shown.x)}, {digits(shown.y)})")
    facts = [f"${letter_text(name, LATEX)} = {z}$" for name, z in shown.letters.items()]
    if shown.exponents and not facts:
        facts.append("exponents " + math(f"({', '.join(map(str, shown.exponents))})"))
    if shown.value is not None:
        facts.append(f"value {integer(shown.value)}")
    elif shown.sign < 0:
        facts.append("sign $-1$")
    return f"{point} with {_sentence(facts)}" if facts else point


def _sentence(items: list[str]) -> str:
    return " and ".join([", ".join(items[:-1]), items[-1]] if items[1:] else items)


def result(shown: tm.Result) -> str:
    found = f"**{count(len(shown), 'solution') if shown.solutions else 'No solutions'}**"
    if shown.shard:
        part = f"shard {shown.shard.index} of {shown.shard.count}"
        claim = f"{found} in {part}. **This is only a part of the answer.**"
    elif shown.proof == "grh":
        claim = f"{found}. The list is complete **assuming GRH**; `.prove()` removes that."
    else:
        claim = f"{found}. The list is complete, {proof(shown.proof)}.{_unit_proof(shown)}"
    of = shown.equation
    exponents = not of._is_plain() and shown.smooth_bound is None
    titles = [f"${title}$" for title in header(of, LATEX, exponents=exponents)]

    def cells(fold: Fold) -> list[str]:
        columns = zip(*(row(of, s, exponents=exponents) for s in fold), strict=True)
        return [*map(shared_integer, columns), _value(of, fold)]

    return paragraphs(
        _smoothness(shown),
        equation(shown.equation),
        claim,
        solution_rows(titles, shown.solutions, cells, of),
    )


def solution_table(solutions: list[tm.Solution]) -> str:
    """Return a table of solutions whose equation is not at hand."""

    def cells(fold: Fold) -> list[str]:
        columns = zip(*((s.x, s.y, s.sign) for s in fold), strict=True)
        return [*map(shared_integer, columns), math(f"({', '.join(map(str, fold[0].exponents))})")]

    return solution_rows(("$X$", "$Y$", "sign", "exponents"), solutions, cells)


def _unit_proof(shown: tm.Result) -> str:
    sentences = {
        "saturation": " The proof is by saturation of the units.",
        "powers": " The proof is by powers, in a group of units of bounded index.",
    }
    return sentences.get(shown.units.method, "") if shown.units else ""


def _smoothness(shown: tm.Result) -> str:
    if shown.smooth_bound is None:
        return ""
    function = shown.equation._function(LATEX)
    return f"${function}$ has no prime factor above {integer(shown.smooth_bound)} exactly when"


def _value(of: tm.Equation, fold: Fold) -> str:
    side = abs(of.right_side(fold[0]))
    factors = [digits(side)] if side != 1 else []
    for p, z in zip(of.primes, fold[0].exponents, strict=True):
        if z:
            factors.append(f"{digits(p)}^{{{digits(z)}}}" if z > 1 else digits(p))
    return math(shared_sign([of.value(s) for s in fold]) + (r" \cdot ".join(factors) or "1"))
