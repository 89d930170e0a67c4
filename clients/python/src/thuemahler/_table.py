"""Solutions as the columns of a table."""

from __future__ import annotations

from collections.abc import Sequence

from ._equation import Equation, Solution
from ._integers import digits
from ._notation import TEXT, Notation, letter_text


def header(equation: Equation, notation: Notation, *, exponents: bool) -> list[str]:
    """Name the unknowns, the exponents if they are wanted, and the left side."""
    letters = equation.letters
    shown = (*letters.unknowns, *letters.exponents) if exponents else letters.unknowns
    return [*(letter_text(name, notation) for name in shown), equation._function(notation)]


def row(equation: Equation, solution: Solution, *, exponents: bool) -> list[int]:
    """Return the numbers under the header, but for the value of the left side."""
    unknowns = [solution.x] if equation.one_variable else [solution.x, solution.y]
    return [*unknowns, *equation._letter_values(solution)] if exponents else unknowns


def text_table(equation: Equation, solutions: Sequence[Solution], *, exponents: bool) -> str:
    rows = [header(equation, TEXT, exponents=exponents)]
    for solution in solutions:
        numbers = [*row(equation, solution, exponents=exponents), equation.value(solution)]
        rows.append([digits(number) for number in numbers])
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "".join(cell.rjust(width + 2) for cell, width in zip(cells, widths, strict=True))
        for cells in rows
    )
