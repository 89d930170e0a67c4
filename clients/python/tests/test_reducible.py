"""Forms with linear and quadratic factors, the routes with no field, and the proof by powers."""

import math
import pickle

import pytest
import sympy

import thuemahler as tm
from support import pairs

X, Y = sympy.symbols("X Y")
S_UNITS = "XY(X + Y) = ±2^a 3^b 5^c"


def small_solutions(form, primes, size):
    found = []
    for x in range(-size, size + 1):
        for y in range(-size, size + 1):
            value = abs(form(x, y))
            if value and math.gcd(x, y) == 1 and math.prod(primes) ** 64 % value == 0:
                found.append((x, y))
    return found


def test_the_s_unit_equation_from_text_a_list_and_a_polynomial():
    result = tm.solve(S_UNITS)
    # Its largest triple is 3 + 125 = 128.
    assert pairs(result) == small_solutions(lambda x, y: x * y * (x + y), [2, 3, 5], 130)
    for form in ([0, 1, 1, 0], X * Y * (X + Y)):
        assert tm.solve(form, primes=[2, 3, 5], signed=True) == result
    loaded = pickle.loads(pickle.dumps(result))
    assert loaded.equation.text == result.equation.text == "X^2Y + XY^2 = ±2^z1 * 3^z2 * 5^z3"
    assert [factor.signature for factor in loaded.field.factors] == [(1, 0)] * 3
    assert "product of $3$~fields" in loaded.report()


@pytest.mark.parametrize(
    "equation", [S_UNITS, "X^3 + Y^3 = 2^a 7^b", "2(X^2 + Y^2)(X^2 - 2Y^2)^2 = 2^a 5^b 7^c"]
)
def test_stages_and_shards_give_the_answer_of_solve(equation):
    whole = tm.solve(equation)
    assert len(whole) > 0
    shards = [tm.solve(equation, shard=(i, 3), assume_grh=True) for i in range(3)]
    assert tm.merge(shards).prove() == whole
    found = set()
    with tm.Problem(equation) as problem:
        for unit_equation in problem.unit_equations():
            unit_equation.initial_bound()
            found.update(unit_equation.sieve().solutions)
    assert sorted(found) == whole.solutions


def test_a_problem_gives_its_variables_and_its_fields():
    problem = tm.Problem("Y(X^2 + Y^2) = 5^a")
    a, b, c, d = problem.substitution
    u, v = a * X + b * Y, c * X + d * Y
    form = sum(k * X ** (3 - i) * Y**i for i, k in enumerate(problem.form))
    assert abs(a * d - b * c) == 1
    assert sympy.cancel(v * (u**2 + v**2) / form) in (1, -1)
    assert "through F(" in repr(problem)
    degrees = [len(factor.polynomial) - 1 for factor in problem.field.factors]
    assert sorted(degrees) == [1, 2]
    assert sorted(degrees[prime.factor] for prime in problem.adequate_sets(5).primes) == [1, 2, 2]
    assert tm.Problem("X^3 + Y^3 = 7^a").substitution == (1, 0, 0, 1)


def test_the_routes_with_no_field():
    for equation, method, count in [
        ("XY = 12", "divisors", 8),
        ("X^1000 - Y^1000 = 1", "divisors", 2),
        ("X^2 + XY + Y^2 = 19", "planar", 12),
    ]:
        result = tm.solve(equation)
        assert (result.method, len(result), result.field) == (method, count, None)
        assert "No number field is needed" in result.report()
    with pytest.raises(tm.InputError, match="no stages"):
        tm.Problem("XY = 12")
    with pytest.raises(tm.InputError, match="two distinct roots"):
        tm.solve("XY = 2^a")


def test_prove_says_when_it_went_by_powers():
    result = tm.solve("X^5 - 9999991Y^5 = 1", assume_grh=True).prove()
    assert (pairs(result), result.proof) == ([(1, 0)], "unconditional")
    assert result.units.method == "powers"
    assert result.units.index_bound > 1
    assert "proof by powers" in tm.Result.from_json(result.to_json()).report()
