"""Several right sides, and inequalities."""

import math
import pickle

import pytest
import sympy

import thuemahler as tm


def test_each_solution_of_a_set_has_its_value():
    result = tm.solve("X^3 - 2Y^3 ∈ {3, 6, 10}")
    want = [(-5, -4, 3), (1, -1, 3), (2, -1, 10), (2, 1, 6), (4, 3, 10)]
    assert [(s.x, s.y, s.value) for s in result] == want
    assert list(result.to_pandas()["value"]) == [value for _, _, value in want]
    assert "X^3 - 2Y^3 ∈ {3, 6, 10}, gcd(X, Y) = 1" in repr(result)
    for rhs in ([3, 6, 10], (3, 6, 10, 3), {10, 6, 3}):
        assert tm.solve([1, 0, 0, -2], rhs=rhs) == result
    assert tm.solve("X^3 - 2Y^3 in {3, 6, 10}", assume_grh=True).prove() == result
    assert tm.solve([1, 0, 0, -2], rhs=[3]) == tm.solve("X^3 - 2Y^3 = 3")


def test_an_inequality_agrees_with_a_search():
    box = [(x, y) for x in range(-99, 100) for y in range(-99, 100) if abs(x**3 - 2 * y**3) < 30]
    text = "abs(X^3 - 2Y^3) < 30"
    assert [(x, y) for x, y in tm.solve(text, non_primitive=True)] == box
    assert [(x, y) for x, y in tm.solve(text)] == [p for p in box if math.gcd(*p) == 1]
    x, y = sympy.symbols("X Y")
    assert tm.solve(abs(x**3 - 2 * y**3) < 30) == tm.solve(text)
    parts = [tm.solve(text, shard=(index, 2)) for index in range(2)]
    assert tm.merge(parts) == tm.solve(text)


@pytest.mark.parametrize(
    "text",
    ["u^3 - 2v^3 ∈ ±{1, -6} 5^a, u > 0", "|X^3 - Y^3| <= 9", "0 < |x^2 - 7| < 9", "9 > |XY| > 3"],
)
def test_the_question_survives(text):
    result = tm.solve(text)
    equation = result.equation
    assert (str(equation), equation._latex_()) == (equation.text, equation.latex)
    assert tm.solve(equation) == result == pickle.loads(pickle.dumps(result))
    assert [equation.value(s) for s in result] == [s.value for s in result] != []
    assert tm.submit(text).watch().fetch() == result


def test_what_is_no_such_question_is_refused():
    with pytest.raises(tm.InputError, match="absolute value"):
        tm.solve("X^3 - 2Y^3 <= 10")
    with pytest.raises(tm.InputError, match="empty"):
        tm.solve([1, 0, 0, -2], rhs=[])
    with pytest.raises(tm.InputError, match="right side already"):
        tm.solve("|X^3 - 2Y^3| < 10", primes=[2])
