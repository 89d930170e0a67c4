"""Displays of what the stages return."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import thuemahler as tm
from thuemahler._notation import IDENTITY, LATEX, form_text, substituted_text

from . import _results
from ._markdown import (
    bullets,
    count,
    digits,
    integer,
    math,
    paragraphs,
    plain,
    proof,
    table,
    upper_bound,
)

_MAX_EQUATIONS = 12
_LONGEST_ELEMENT = 400  # characters of LaTeX


def formula(shown: Any) -> str:
    return math(shown._latex_())


def problem(shown: tm.Problem) -> str:
    fields = "fields" if shown.field.factors else "field"
    return paragraphs(
        _results.equation(shown.equation),
        _results.renaming(shown.equation),
        f"Open for stepping, with {count(shown.ideal_equation_count, 'ideal equation')}. "
        f"The units of its {fields} are complete, {proof(shown.proof)}.",
        _solved_form(shown),
    )


def _solved_form(shown: tm.Problem) -> str:
    if shown.form == shown.equation.form and shown.substitution == IDENTITY:
        return ""
    form = math(form_text(shown.form, LATEX))
    source = substituted_text(shown.substitution, LATEX)
    if shown.equation.one_variable:
        source = rf"({form_text(shown.substitution[2:], LATEX)}) \cdot {source}"
    sentence = f"The stages work on {form}, which divides {math(source)}."
    if shown.substitution == IDENTITY:
        return sentence
    return f"{sentence} **Their variables are not the equation's**, but the solutions' are."


def _variables(substitution: Sequence[int]) -> str:
    if substitution == IDENTITY:
        return ""
    return f"Here $X$ and $Y$ are the variables of {math(substituted_text(substitution, LATEX))}."


def field(shown: tm.Field) -> str:
    minimal = math(tm.Polynomial(shown.polynomial)._latex_() + " = 0")
    if not shown.factors:
        facts = _facts(shown)
        return paragraphs(
            rf"$K = \mathbb{{Q}}(\theta)$, where {minimal}",
            table(list(facts), [list(facts.values())], "r"),
        )
    rows = [
        [f"$K_{{{i}}}$", formula(tm.Polynomial(factor.polynomial)), *_facts(factor).values()]
        for i, factor in enumerate(shown.factors, 1)
    ]
    product = r" \times ".join(f"K_{{{i}}}" for i in range(1, len(rows) + 1))
    return paragraphs(
        rf"$K = \mathbb{{Q}}[\theta] = {product}$, where {minimal}",
        table(["", "polynomial", *_facts(shown)], rows, "llr"),
    )


def _facts(shown: tm.Field) -> dict[str, str]:
    return {
        "degree": integer(len(shown.polynomial) - 1),
        "signature": math(str(shown.signature)),
        "discriminant": integer(shown.discriminant),
        "roots of unity": integer(shown.roots_of_unity),
        "class number (GRH)": integer(shown.class_number),
        "regulator": math(f"{shown.regulator:.{4 if shown.regulator < 1e6 else 0}f}"),
    }


def element(shown: tm.Element) -> str:
    if len(shown.factors) > 1 and len(shown._latex_()) > _LONGEST_ELEMENT:
        return f"a product of {len(shown.factors)} powers (see `.factors`)"
    return formula(shown)


def prime_ideal(shown: tm.PrimeIdeal, in_product: bool = False) -> str:
    generators = rf"\langle {shown.p},\ {shown.generator._latex_()} \rangle"
    definition = math(f"{shown._latex_()} = {generators}")
    home = f", in $K_{{{shown.factor + 1}}}$" if in_product or shown.factor else ""
    return f"{definition}, &ensp; $e = {shown.e}$, $f = {shown.f}${home}"


def adequate_sets(shown: tm.AdequateSets) -> str:
    def listed(name: str, members: Sequence[Any]) -> str:
        inside = r",\ ".join(member._latex_() for member in members)
        return math(f"{name}_{{{shown.p}}} = " + (rf"\{{{inside}\}}" if inside else r"\varnothing"))

    in_product = any(prime.factor for prime in shown.primes)
    free = r", &ensp; $l \ge 0$" if shown.M else ""
    return paragraphs(
        f"{listed('L', shown.L)}, &ensp; {listed('M', shown.M)}{free}",
        bullets(prime_ideal(prime, in_product) for prime in shown.primes),
    )


def unit_equation(shown: tm.UnitEquation) -> str:
    powers = [rf"\delta_{{{i}}}^{{b_{{{i}}}}}" for i in range(1, shown.rank + 1)]
    product = " ".join(powers if len(powers) <= 3 else [powers[0], r"\cdots", powers[-1]])
    named = {r"\tau": shown.tau, **{rf"\delta_{{{i}}}": d for i, d in enumerate(shown.deltas, 1)}}
    return paragraphs(
        rf"$a_0 X - \theta Y = \pm\tau\, {product}$, &ensp; from {formula(shown.ideal_equation)}",
        bullets(f"${name} =$ {element(value)}" for name, value in named.items()),
        _variables(shown.substitution),
    )


def equations(shown: Sequence[tm.IdealEquation | tm.UnitEquation]) -> str:
    first = shown[: _MAX_EQUATIONS + 1]
    if not first:
        return "No equations."
    rows = [
        (str(i), formula(e), str(len(e.S)))
        if isinstance(e, tm.IdealEquation)
        else (str(i), formula(e.ideal_equation), str(e.rank))
        for i, e in enumerate(first[:_MAX_EQUATIONS])
    ]
    last = "primes in $S$" if isinstance(first[0], tm.IdealEquation) else "rank"
    return paragraphs(
        table(("", "ideal equation", last), rows, "rlr"),
        "… and more." if len(first) > _MAX_EQUATIONS else "",
    )


def initial_bound(shown: tm.InitialBound) -> str:
    names = [f"$c_{{{plain(name.removeprefix('c'))}}}$" for name in shown.constants]
    values = list(map(upper_bound, shown.constants.values()))
    halves = (slice(len(names) // 2), slice(len(names) // 2, None))
    return paragraphs(
        *(table(["", *names[half]], [["at most", *values[half]]], "lr") for half in halves),
        bounds(shown.bounds),
    )


def bounds(shown: tm.Bounds) -> str:
    return _bounds_table({"at most": shown})


def reduction_round(shown: tm.Round) -> str:
    outcome = "the bounds fell" if shown.improved else "nothing fell"
    met = f", and it met {count(len(shown.solutions), 'solution')}" if shown.solutions else ""
    return paragraphs(
        f"**Round {shown.number}:** {outcome}{met}.",
        _bounds_table({"before": shown.before, "after": shown.after}),
    )


def sieve_result(shown: tm.SieveResult) -> str:
    totals = shown.totals
    assumption = "" if shown.proof == "unconditional" else f", {proof(shown.proof)}"
    primes = [
        (integer(q.p), "yes" if q.in_s else "no", integer(q.branches), integer(q.index))
        for q in shown.primes
    ]
    return paragraphs(
        f"**{count(len(shown.solutions), 'solution')}** of this unit equation{assumption}. "
        f"The sieve took {count(totals.nodes, 'node')}, {count(totals.paths, 'path')} "
        f"and {count(totals.candidates, 'candidate')}.",
        _results.solution_table(shown.solutions),
        table(("prime", "in $S$", "branches", "largest index"), primes, "r") if primes else "",
    )


def labelled(box: tm.Bounds) -> dict[str, int]:
    """Return the numbers of a box, by their names in LaTeX."""
    numbers = {} if box.B is None else {"B": box.B}
    for k, arc in enumerate(box.arcs, 1):
        numbers[rf"\Lambda_{{{k}}}" if len(box.arcs) > 1 else r"\Lambda"] = arc.Lambda
    for valuation in box.valuations:
        index = plain(valuation.prime.rpartition("_")[2])
        prime = rf"\mathfrak{{p}}_{{{digits(valuation.p)},{index}}}"
        numbers[rf"\mathrm{{ord}}\;{prime}"] = valuation.max
    return numbers


def _bounds_table(boxes: dict[str, tm.Bounds]) -> str:
    columns = {title: labelled(box) for title, box in boxes.items()}
    names = list(next(iter(columns.values())))
    rows = [
        [title, *(upper_bound(numbers[name]) if name in numbers else "" for name in names)]
        for title, numbers in columns.items()
    ]
    return table(["", *map(math, names)], rows, "lr")
