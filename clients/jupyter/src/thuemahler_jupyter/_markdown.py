"""Markdown with mathematics in it. Notebooks typeset that even before they are trusted."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from decimal import MAX_EMAX, ROUND_CEILING, Context, Decimal

_LONGEST_INTEGER = 60
_UPWARDS = Context(prec=3, rounding=ROUND_CEILING, Emax=MAX_EMAX)
# How much LaTeX must come before a break at each sign. Products stay whole unless they are long.
_SHORTEST_PIECE = {"=": 12, "+": 24, "-": 24, r"\cdot": 90}
_PIECES = re.compile(r"[{}]|\\left|\\right|(?<= )(?:[-+=] |\\cdot )")


def math(latex: str) -> str:
    """Return a formula as pieces between which a line can break, as MathJax's cannot."""
    latex = re.sub(rf"\d{{{_LONGEST_INTEGER + 1},}}", _elide, latex)
    cuts, depth = [0], 0
    for piece in _PIECES.finditer(latex):
        if piece[0] in ("{", r"\left"):
            depth += 1
        elif piece[0] in ("}", r"\right"):
            depth -= 1
        elif depth == 0 and piece.start() - cuts[-1] > _SHORTEST_PIECE[piece[0].strip()]:
            cuts.append(piece.start())
    pieces = (latex[start:end].strip() for start, end in zip(cuts, [*cuts[1:], None], strict=True))
    return "$" + "$&#8203;${}".join(pieces) + "$"


def _elide(digits: re.Match[str]) -> str:
    return rf"{digits[0][:12]}\ldots{digits[0][-12:]}\,[{len(digits[0])}\text{{ digits}}]"


def plain(text: str) -> str:
    """Return a name from a result, without anything that LaTeX, Markdown or HTML could act on."""
    return re.sub(r"[^A-Za-z0-9]", "?", text)


def verbatim(text: str) -> str:
    """Return any text so that it shows as it is: MathJax and Markdown both leave code alone."""
    line = "".join(c if c.isprintable() else "?" for c in text)
    fence = "`" * (1 + max(map(len, re.findall("`+", line)), default=0))
    return f"{fence} {line} {fence}"


def proof(kind: str) -> str:
    """Return what a claim rests on. Only the one word makes it unconditional."""
    known = {"unconditional": "unconditionally", "grh": "**assuming GRH**"}
    return known.get(kind, "**on an unknown assumption**")


def digits(number: int) -> str:
    """Return an integer's digits, which ``str`` refuses beyond 4300."""
    return str(Decimal(number))


def integer(number: int) -> str:
    return math(digits(number))


def upper_bound(number: int | Decimal) -> str:
    """Return a bound, rounded up to three digits unless it is a small integer."""
    if isinstance(number, int) and abs(number) < 10**6:
        return integer(number)
    rounded = _UPWARDS.plus(Decimal(number))
    if -3 <= rounded.adjusted() < 6:
        return math(f"{rounded:f}")
    mantissa, exponent = f"{rounded:.2e}".split("e")
    return math(rf"{mantissa} \times 10^{{{int(exponent)}}}")


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def table(header: Sequence[str], rows: Iterable[Sequence[str]], align: str) -> str:
    """Return a table. ``align`` has "l" or "r" for each column; its last letter repeats."""
    rules = [":--" if side == "l" else "--:" for side in align.ljust(len(header), align[-1])]
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, rules[: len(header)], *rows))


def bullets(items: Iterable[str]) -> str:
    return "\n\n".join(f"- {item}" for item in items)


def paragraphs(*parts: str) -> str:
    return "\n\n".join(part for part in parts if part)
