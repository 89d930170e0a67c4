"""Plots. They draw logarithms, because the numbers can be too large for a float."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import thuemahler as tm
from thuemahler._notation import LATEX, letter_text

from ._abridged import folded
from ._markdown import count
from ._stages import labelled

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MAX_NAMED = 12
_MAX_NAMED_DIGITS = 9


def plot_bounds(source: tm.UnitEquation | Sequence[tm.Round], ax: Axes | None = None) -> Axes:
    """Plot the bounds of a unit equation, or of a list of rounds, as they fell."""
    rounds = source.rounds if isinstance(source, tm.UnitEquation) else list(source)
    if not rounds:
        raise tm.OrderError("there are no rounds to plot: call reduce_step() first")
    ax = _prepared(ax)
    numbers = [rounds[0].number - 1, *(step.number for step in rounds)]
    boxes = [labelled(box) for box in (rounds[0].before, *(step.after for step in rounds))]
    for name in boxes[0]:
        levels = [_level(box[name]) if name in box else math.nan for box in boxes]
        if name == "B":
            ax.plot(numbers, levels, "o-", label="$B$", color="black", linewidth=2, zorder=3)
        else:
            ax.plot(numbers, levels, ".--" if "Lambda" in name else ".-", label=f"${name}$")
    top = max([10, *(bound for box in boxes for bound in box.values())])
    ticks = {0: "0", 2: "2", 10: "10", 100: "100"}
    exponent = 4
    while 10 ** (exponent // 2) < top:
        ticks[10**exponent] = f"$10^{{{exponent}}}$"
        exponent *= 2
    ax.set_yticks([_level(tick) for tick in ticks], list(ticks.values()))
    ax.locator_params(axis="x", integer=True)
    ax.set(xlabel="round", ylabel="upper bound (doubly logarithmic)")
    ax.legend(framealpha=1, ncols=2 + len(boxes[0]) // 12, loc="upper right")
    return ax


def plot_solutions(result: tm.Result, ax: Axes | None = None) -> Axes:
    """Plot each solution's value |F(X, Y)| against its height max(|X|, |Y|)."""
    ax = _prepared(ax)
    sizes = [f"|{letter_text(name, LATEX)}|" for name in result.equation.letters.unknowns]
    ax.set_xlabel(rf"height $\max({', '.join([*sizes, '1'][:2])})$")
    value = f"|{result.equation._function(LATEX)}|"
    has_zero = any(s.value == 0 for s in result)
    ax.set_ylabel(rf"value $\max({value}, 1)$" if has_zero else f"value ${value}$")
    ax.set_title(_caption(result), loc="left", fontsize="medium")
    if not result.solutions:
        ax.set(xticks=[], yticks=[])
        ax.text(0.5, 0.5, "nothing to plot", transform=ax.transAxes, ha="center", color="gray")
        return ax
    points = [_point(result.equation, s) for s in result]
    heights, values = zip(*points, strict=True)
    ax.scatter(heights, values, zorder=3)
    if len(result) <= _MAX_NAMED:
        _name_points(ax, result, points)
    width = math.ceil(1.12 * max([0.5, *heights]))
    height = math.ceil(1.05 * max([0.5, *values]))
    ax.set(xlim=(-0.04 * width, 1.01 * width), ylim=(-0.06 * height, 1.02 * height))
    ax.locator_params(integer=True)
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_formatter(lambda exponent, _: _power_of_ten(round(exponent)))
    return ax


def _caption(result: tm.Result) -> str:
    found = count(len(result), "solution") if result.solutions else "No solutions"
    if result.shard:
        return f"{found} in shard {result.shard.index} of {result.shard.count} only"
    return found if result.proof == "unconditional" else f"{found}, assuming GRH"


def _point(of: tm.Equation, s: tm.Solution) -> tuple[float, float]:
    return math.log10(max(abs(s.x), abs(s.y), 1)), math.log10(max(abs(of.value(s)), 1))


def _name_points(ax: Axes, result: tm.Result, points: Sequence[tuple[float, float]]) -> None:
    """Write beside each point the solutions that are there, unless they are long."""
    names: dict[tuple[float, float], list[str]] = {}
    point_of = dict(zip(result, points, strict=True))
    for s, *opposite in folded(result.solutions, result.equation):
        if point_of[s][0] < _MAX_NAMED_DIGITS:
            name = f"{s.x}" if result.equation.one_variable else f"({s.x}, {s.y})"
            names.setdefault(point_of[s], []).append(rf"\pm{name}" if opposite else name)
    for point, there in names.items():
        label = ", ".join(f"${name}$" for name in there)
        ax.annotate(label, point, (6, -3), textcoords="offset points", fontsize="small")


def _power_of_ten(exponent: int) -> str:
    return str(10**exponent) if 0 <= exponent <= 1 else f"$10^{{{exponent}}}$"


def _level(bound: int) -> float:
    return math.log(1 + math.log10(1 + max(bound, 0)))


def _prepared(ax: Axes | None) -> Axes:
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.figure(figsize=(7, 3.6), layout="constrained").add_subplot()
    ax.spines[["top", "right"]].set_visible(False)
    ax.grid(alpha=0.25)
    return ax
