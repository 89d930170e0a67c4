"""Which solutions a display shows when there are too many, and how opposite ones share a row."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from typing import TypeVar

import thuemahler as tm

from ._markdown import digits, math, paragraphs, table

_MAX_ROWS = 50
_Item = TypeVar("_Item")

# One solution, or two that differ only in signs. The one with the larger X comes first.
Fold = tuple[tm.Solution, ...]


def solution_rows(
    titles: Sequence[str],
    solutions: Sequence[tm.Solution],
    cells: Callable[[Fold], Sequence[str]],
    of: tm.Equation | None = None,
) -> str:
    """Return a table of all the solutions, or of the smallest and the largest."""
    align = "r" * (len(titles) - 1) + "l"
    if len(solutions) <= _MAX_ROWS:
        return table(titles, [cells((s,)) for s in solutions], align) if solutions else ""
    shown = ends(folded(solutions, of), _MAX_ROWS)
    rows = [cells(fold) if fold else gap(len(titles)) for fold in shown]
    omitted = len(solutions) - sum(len(fold) for fold in shown if fold)
    note = "The rows go by height."
    if omitted:
        note = (
            "These are the smallest and the largest by height. "
            f"There are {omitted:,} more in the gap: `.solutions` has them all."
        )
    if any(fold and len(fold) > 1 for fold in shown):
        note += " A row with ± is two solutions: take the upper signs, or the lower."
    return paragraphs(table(titles, rows, align), note)


def folded(solutions: Sequence[tm.Solution], of: tm.Equation | None) -> list[Fold]:
    """Sort by height, and pair each solution with its opposite if that is one too."""

    def without_sign(s: tm.Solution) -> Hashable:
        if of and of.one_variable:
            return abs(s.x), abs(of.value(s)), s.exponents
        return max((s.x, s.y), (-s.x, -s.y)), s.exponents

    folds: dict[Hashable, Fold] = {}
    for s in sorted(solutions, key=lambda s: (s.x, s.y), reverse=True):
        key = without_sign(s)
        folds[key] = (*folds.get(key, ()), s)
    return sorted(folds.values(), key=lambda fold: _size(fold[0]))


def _size(s: tm.Solution) -> tuple[int, ...]:
    return max(abs(s.x), abs(s.y)), abs(s.x), abs(s.y), s.x, s.y


def ends(items: Sequence[_Item], most: int) -> list[_Item | None]:
    """Return all the items, or else the first and the last with None between them."""
    if len(items) <= most:
        return list(items)
    return [*items[: most // 2], None, *items[-(most // 2) :]]


def gap(columns: int) -> list[str]:
    return ["⋮"] * columns


def shared_sign(numbers: Sequence[int]) -> str:
    """Return the sign, in LaTeX, that a number has in the members of a fold."""
    if numbers[0] == numbers[-1]:
        return "-" if numbers[0] < 0 else ""
    return r"\pm " if numbers[0] > 0 else r"\mp "


def shared_integer(numbers: Sequence[int]) -> str:
    return math(shared_sign(numbers) + digits(abs(numbers[0])))
