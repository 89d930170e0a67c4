"""Plots. They draw logarithms, because the numbers can be too large for a float."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import thuemahler as tm
from thuemahler._notation import LATEX, letter_text

from ._stages import labelled

if TYPE_CHECKING:
    from matplotlib.axes import Axes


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
    heights = [math.log10(max(abs(s.x), abs(s.y))) for s in result]
    values = [math.log10(abs(result.equation.value(s))) for s in result]
    ax.scatter(heights, values, zorder=3)
    if len(result) <= 12:
        # Of the solutions at one point, the last, whose X is largest, names it.
        named = dict(zip(zip(heights, values, strict=True), result, strict=True))
        for point, s in named.items():
            if point[0] < 9:
                label = f"$({s.x}, {s.y})$"
                ax.annotate(label, point, (6, -3), textcoords="offset points", fontsize="small")
    width = math.ceil(1.12 * max([0.5, *heights]))
    height = math.ceil(1.05 * max([0.5, *values]))
    ax.set(xlim=(-0.04 * width, 1.01 * width), ylim=(-0.06 * height, 1.02 * height))
    ax.locator_params(integer=True)
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_formatter(lambda exponent, _: f"$10^{{{round(exponent)}}}$")
    sizes = [f"|{letter_text(name, LATEX)}|" for name in result.equation.letters.unknowns]
    ax.set_xlabel(rf"height $\max({', '.join([*sizes, '1'][:2])})$")
    ax.set_ylabel(f"value $|{result.equation._function(LATEX)}|$")
    return ax


def _level(bound: int) -> float:
    return math.log(1 + math.log10(1 + max(bound, 0)))


def _prepared(ax: Axes | None) -> Axes:
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.figure(figsize=(7, 3.6), layout="constrained").add_subplot()
    ax.spines[["top", "right"]].set_visible(False)
    ax.grid(alpha=0.25)
    return ax
