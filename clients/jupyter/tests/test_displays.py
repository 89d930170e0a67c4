import dataclasses
import json
import math
import re
from decimal import Decimal

import pytest
from matplotlib.figure import Figure

import thuemahler as tm
from thuemahler_jupyter import _markdown, plot_bounds, plot_solutions

CUBIC = {"form": [4, 1, 12, -6], "primes": [3, 7, 41]}


@pytest.fixture
def shown(shell):
    def markdown(value):
        text = shell.display_formatter.format(value)[0]["text/markdown"]
        assert text.count("$") % 2 == 0
        for formula in re.findall(r"\$(.*?)\$", text):
            bare = re.sub(r"\\[{}]", "", formula)
            assert bare.strip()
            assert bare.count("{") == bare.count("}")
        return text

    return markdown


@pytest.fixture(scope="module")
def reduced():
    problem = tm.Problem(**CUBIC)
    equation = max(problem.unit_equations(), key=lambda e: e.rank)
    equation.initial_bound()
    while equation.reduce_step().improved:
        pass
    return problem, equation


def test_a_result_shows_its_values_in_factors(shown):
    text = shown(tm.solve(**CUBIC, signed=True))
    assert "**14 solutions**. The list is complete, unconditionally." in text
    assert r"| $-3$ | $-7$ | $3 \cdot 41$ |" in text
    assert r"| $3$ | $7$ | $-3 \cdot 41$ |" in text


def test_a_result_never_looks_like_more_than_it_is(shown):
    assert "assuming GRH" in shown(tm.solve(**CUBIC, assume_grh=True))
    assert "complete" not in shown(tm.solve(**CUBIC, shard=(0, 2)))
    assert r"\gcd(4, Y) = 1" in shown(tm.solve(**CUBIC, coprime_leading=True))
    assert "No solutions" in shown(tm.solve([1, 0, 0, -2], rhs=7))


def test_a_loaded_result_brings_no_markup(shown):
    result = tm.solve(**CUBIC)
    markup = r"$ <img src=x> [link](x) \href{x}{y} $"
    wire = json.loads(result.to_json())
    wire["equation"].update(latex=markup, text=markup)
    wire["initial_bound"]["constants"][0]["name"] = markup
    wire["final_bounds"]["valuations"][0]["prime"] = markup
    loaded = tm.Result.from_json(json.dumps(wire))
    assert shown(loaded) == shown(result)
    for value in (loaded.equation, loaded.initial_bound, loaded.final_bounds):
        assert not re.search(r"<img|\]\(|\\href", shown(value))


def test_only_an_unconditional_proof_is_shown_as_one(shown):
    for value in (tm.solve(**CUBIC), tm.curves(11)):
        text = shown(dataclasses.replace(value, proof="heuristic"))
        assert "unconditional" not in text
        assert "unknown assumption" in text


def test_every_stage_is_typeset(shown, reduced):
    problem, equation = reduced
    for value, part in [
        (problem, "ideal equations"),
        (problem.field, r"\theta^{3}"),
        (problem.adequate_sets(3), "M_{3}"),
        (problem.ideal_equations(), r"a_0 X - \theta Y"),
        (problem.unit_equations(), "rank"),
        (equation, r"\delta_{1}"),
        (equation.tau, "$"),
        (equation.ideal_equation.S[0], r"\langle"),
        (equation.initial_bound(), "c_{20}"),
        (equation.rounds[0], "the bounds fell"),
        (equation.rounds[-1], "nothing fell"),
        (equation.bounds, r"\Lambda"),
        (equation.sieve(), "of this unit equation"),
    ]:
        assert part in shown(value)


@pytest.mark.parametrize(
    ("bound", "text"),
    [
        (999_999, "$999999$"),
        (1_000_001, r"$1.01 \times 10^{6}$"),
        (9991 * 10**5000, r"$1.00 \times 10^{5004}$"),
        (Decimal("2.301"), "$2.31$"),
    ],
    ids=lambda _: "",
)
def test_bounds_are_rounded_upwards(bound, text):
    assert _markdown.upper_bound(bound) == text


def test_a_huge_integer_is_abridged_and_says_so():
    assert r"[5001\text{ digits}]" in _markdown.integer(10**5000)


def test_the_bounds_plot_has_a_falling_line_for_each_bound(reduced):
    _, equation = reduced
    ax = plot_bounds(equation, Figure().add_subplot())
    ax.figure.draw_without_rendering()
    assert len(ax.lines) == 2 + len(equation.ideal_equation.S)
    for line in ax.lines:
        levels = list(line.get_ydata())
        assert len(levels) == len(equation.rounds) + 1
        assert levels[0] > levels[-1]
    with pytest.raises(tm.OrderError, match="reduce_step"):
        plot_bounds([])


def test_the_solutions_plot_takes_numbers_beyond_floats():
    n = 10**400
    ax = plot_solutions(tm.solve([1, 3 * n, 3 * n**2, n**3 - 2], rhs=3), Figure().add_subplot())
    ax.figure.draw_without_rendering()
    # X^3 − 2Y^3 = 3 has the solutions (1, −1) and (−5, −4), here moved by X → X − nY.
    heights, values = ax.collections[0].get_offsets().T
    assert list(heights) == pytest.approx([400, 400 + math.log10(4)])
    assert list(values) == pytest.approx([math.log10(3)] * 2)


def test_a_table_of_curves_shows_what_it_lists(shown):
    found = tm.elliptic_curves(26)
    assert "**5 elliptic curves** of conductor $26$, in 2 isogeny classes" in shown(found)
    assert shown(found).count("| $26$ |") == 2
    assert "of conductor $26$" in shown(found[0])
    many = tm.elliptic_curves(bad_primes=[2, 3])
    assert "652 more in the gap" in shown(many)
    assert all(f"| ${many[k].conductor}$ |" in shown(many) for k in (0, -1))
    counted = shown(tm.elliptic_curves(bad_primes=[2], count=True))
    assert r"**24 elliptic curves** with good reduction outside $\{2\}$, with 5 $j$" in counted
    listed = shown(tm.elliptic_curves(11, j_invariants=True, assume_grh=True))
    assert "$-4096/11$" in listed
    assert "**assuming GRH**" in listed
    assert "**No elliptic curves** of conductor $1$ to $4$" in shown(
        tm.elliptic_curves(range(1, 5))
    )
    assert "no others" not in shown(tm.elliptic_curves(11, shard=(1, 2)))


def test_curves_show_their_origin_and_what_is_not_covered(shown):
    found = tm.curves(11)
    assert "**3 elliptic curves** of conductor $11$" in shown(found)
    assert "complete, unconditionally" in shown(found)
    assert "- 10x - 20$ | $(1, -1, 1, 1)$ | $(4, -3)$ | $-2$ |" in shown(found)
    assert "twisted by" in shown(found[0])
    assert "**assuming GRH**" in shown(tm.curves(11, assume_grh=True))
    assert "complete" not in shown(tm.curves(11, shard=(1, 2)))
    assert "52 more in the gap" in shown(tm.curves(9450))
    for listed in (found, tm.curves(14)):
        assert "order 2 are not covered" in shown(listed)


def test_a_smooth_result_shows_its_bound_and_its_report(shown, shell):
    result = tm.smooth([1, 0, 0, -2], 5)
    assert "no prime factor above $5$" in shown(result)
    source = shell.display_formatter.format(result.report())[0]["text/markdown"]
    assert "~~~latex\n\\documentclass" in source


def test_a_product_of_fields_is_typeset_with_its_variables(shown):
    problem = tm.Problem("XY(X + Y) = ±2^a 3^b")
    text = shown(problem)
    assert "X^{2} Y + X Y^{2}" in text
    assert "Their variables are not the equation's" in text
    assert r"K_{1} \times K_{2} \times K_{3}" in shown(problem.field)
    assert all(f"in $K_{{{i}}}$" in shown(problem.adequate_sets(3)) for i in (1, 2, 3))
    equation = problem.unit_equations()[0]
    assert "are the variables of $F(" in shown(equation)
    for stage in (equation.initial_bound, equation.reduce_step, equation.sieve):
        assert shown(stage())
    assert "variables" not in shown(tm.Problem("X^3 + Y^3 = 7^a"))
    assert r"divides $(X + Y) \cdot F(X, X + Y)$" in shown(tm.Problem("x^2 + 7 = 2^n"))
    assert "which divides $F(X, Y)$" in shown(tm.Problem("(X^3 - 2Y^3)^2 = 5^a"))


def test_a_result_says_which_proof_was_used(shown):
    result = tm.solve(**CUBIC)
    assert "by saturation" in shown(result)
    units = dataclasses.replace(result.units, method="powers")
    assert "by powers" in shown(dataclasses.replace(result, units=units))
    assert "The proof is by" not in shown(tm.solve("XY = 12"))


def test_a_question_is_shown_whole_in_its_own_letters(shell, shown):
    result = shell.run_line_magic("thuemahler", "n^3 - 2m^3 = 5^(2a) 3^b, b >= 1, n odd")
    text = shown(result)
    assert r"$\gcd(m, n) = 1$, $b \ge 1$ and $n \text{ odd}$" in text
    assert "| $m$ | $n$ | $a$ | $b$ | $F(m, n)$ |" in text
    assert r"| $29$ | $37$ | $2$ | $1$ | $5^{4} \cdot 3$ |" in text
    assert "$(m, n) = (29, 37)$ with $a = 2$ and $b = 1$" in shown(result[-1])
    assert "$X$ for $m$ and $Y$ for $n$" in shown(tm.Problem(result.equation))

    result = shell.run_line_magic("thuemahler", "--one-variable --primes=2 θ^2 + 7")
    assert r"| $\theta$ | $z_{1}$ | $f(\theta)$ |" in shown(result)
    axes = plot_solutions(result, Figure().add_subplot())
    axes.figure.draw_without_rendering()
    assert axes.get_ylabel() == r"value $|f(\theta)|$"


@pytest.mark.parametrize(
    ("equation", "text"),
    [
        ("u^3 - 2v^3 = 5^a", "$(u, v) = (3, 1)$ with $a = 2$"),
        ("X^3 - 2Y^3 = 25", "$(X, Y) = (3, 1)$"),
        ("X^3 - 2Y^3 in {1, 25}", "$(X, Y) = (3, 1)$ with value $25$"),
        ("t^2 + 7 = 2^n", "$t = 181$ with $n = 15$"),
    ],
)
def test_a_solution_is_in_the_letters_of_its_equation(shown, equation, text):
    assert shown(tm.solve(equation)[-1]) == text
