"""Displays of elliptic curves and of proof reports."""

from __future__ import annotations

import thuemahler as tm

from ._markdown import count, digits, integer, math, paragraphs, proof, table

_MAX_ROWS = 100
_MAX_LINES = 40


def curve(shown: tm.Curve) -> str:
    origin = f"from the form {_tuple(shown.form)} at {_tuple((shown.x, shown.y))}"
    return f"{math(shown._latex_())}, &ensp; {origin}, twisted by {integer(shown.twist)}"


def curves(shown: tm.CurveList) -> str:
    found = count(len(shown), "elliptic curve") if shown.curves else "No elliptic curves"
    rows = [
        (math(c._latex_()), _tuple(c.form), _tuple((c.x, c.y)), integer(c.twist))
        for c in shown.curves[:_MAX_ROWS]
    ]
    omitted = len(shown) - len(rows)
    claim = f"The list is complete, {proof(shown.proof)}."
    if shown.shard:
        part = f"shard {shown.shard.index} of {shown.shard.count}"
        claim = f"**This is only a part of the answer**, {part}."
    return paragraphs(
        f"**{found}** of conductor {integer(shown.conductor)} without a rational point of order 2. "
        + claim,
        "**Curves with a rational point of order 2 are not covered.**",
        table(("minimal model", "form", "$(X, Y)$", "twist"), rows, "lllr") if rows else "",
        f"… and {omitted:,} more: `.curves` has them all." if omitted else "",
    )


def report(shown: tm.Report) -> str:
    lines = shown.splitlines()
    source = "\n".join(lines[:_MAX_LINES])
    return paragraphs(
        f"A proof report in {count(len(lines), 'line')} of LaTeX. "
        '`.report("proof.tex")` writes it to a file, for `pdflatex`. It begins:',
        f"~~~latex\n{source}\n~~~",
    )


def _tuple(numbers: tuple[int, ...]) -> str:
    return math(f"({', '.join(map(digits, numbers))})")
