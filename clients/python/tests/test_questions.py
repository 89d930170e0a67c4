"""Exponents, conditions, one unknown, and the author's letters."""

import dataclasses
import json
import pickle

import pytest
import sympy

import thuemahler as tm

DESCENT = "X^3 - 2Y^3 = 5^(2a) * 6^b, b >= 1, X > 0"
TEXTS = [
    DESCENT,
    "n^3 - 2m^3 = -5^(z_2) 3^(z_1)",
    "t^2 + 7 = ±2^(n-2), t ≡ 1 mod 4, n odd, t != n, 3 ∤ t",
    r"\alpha^3 + \alpha\beta^2 - 3\beta^3 = 5^{2\ell} 3^{n_{ab}}, \alpha <= 9",
    "i^3 + 2e*i^2 + 3e^3 = 2^(2*e1)",
    "$.1^3 - 2*$.2^3 eq 10^ж",
]


def test_a_solution_has_the_values_of_the_letters():
    (solution,) = tm.solve(DESCENT)
    assert (solution.x, solution.y, solution.exponents) == (2, 1, (0, 1, 1))
    assert solution.letters == {"a": 0, "b": 1}
    assert tm.solve("n^3 - 2m^3 = 5^(z_2) 3^(z_1)")[-1].letters == {"z2": 4, "z1": 1}
    frame = tm.solve(DESCENT).to_pandas()
    assert list(frame["exponent_b"]) == [1]


def test_one_unknown():
    want = [(x, 1) for x in (-181, -11, -5, -3, -1, 1, 3, 5, 11, 181)]
    assert [(x, y) for x, y in tm.solve("x^2 + 7 = 2^n")] == want
    assert [(x, y) for x, y in tm.solve([1, 0, 7], primes=[2], one_variable=True)] == want
    smooth = tm.smooth("t^2 + 1", 5, one_variable=True)
    assert [s.x for s in smooth if s.x > 0] == [1, 2, 3, 7]
    assert smooth.equation.statement == "t^2 + 1 = ±2^z1 * 5^z2"
    assert tm.submit_smooth("t^2 + 1", 5, one_variable=True).watch().fetch() == smooth
    x, n = sympy.symbols("x n")
    assert [(x, y) for x, y in tm.solve(sympy.Eq(x**2, 2**n - 7))] == want


@pytest.mark.parametrize("text", TEXTS)
def test_the_question_survives_every_journey(text):
    result = tm.solve(text)
    equation = result.equation
    for copy in (pickle.loads(pickle.dumps(result)), tm.Result.from_json(result.to_json())):
        assert copy == result
        assert (copy.equation.text, copy.equation.latex) == (equation.text, equation.latex)
        assert str(copy) == str(result)
    for again in (tm.parse(equation), tm.parse(str(equation)), tm.solve_many([result])[0].equation):
        assert again == equation
        assert again.statement == equation.statement
    assert tm.merge([tm.solve(equation, shard=(i, 2)) for i in range(2)]) == result


def test_no_other_question_passes_for_a_plain_one():
    plain = tm.solve("X^3 - 2Y^3 = 5^a")
    for other in ("X^3 - 2Y^3 = 5^a, X > 0", "X^3 - 2Y^3 = 5^(2a)", "x^3 - 2 = 5^a"):
        result = tm.solve(other)
        assert result.equation != plain.equation
        assert tm.submit(other).name != tm.submit(plain.equation).name
        assert tm.submit(other).watch().fetch() == result
    with pytest.raises(tm.InputError, match="conditions"):
        tm.solve_many([json.loads(tm.solve("X^3 - 2Y^3 = 5^a, X > 0").to_json())])
    assert tm.parse("l^3 - 2m^3 = 1, m > 0") != tm.parse("m^3 - 2n^3 = 1, m > 0")


def test_letters_change_no_plain_question(tmp_path):
    first, second = "X^3 - 2Y^3 = 5^a", "u^3 - 2v^3 = 5^k"
    assert tm.parse(first) == tm.parse(second) == tm.parse([1, 0, 0, -2], primes=[5])
    assert tm.parse(second).text == "X^3 - 2Y^3 = 5^z1"
    assert str(dataclasses.replace(tm.parse(second), primes=(2, 3))) == "u^3 - 2v^3 = 2^z1 * 3^z2"
    job = tm.submit(first)
    job.watch()
    assert tm.submit(second).name == job.name
    with tm.connect() as standing:
        assert str(standing.solve(second).equation) == second


def test_repr_and_print_state_the_whole_question():
    m, n = sympy.symbols("m n")
    result = tm.solve(n**3 - 2 * m**3, rhs=6, non_primitive=True)
    assert repr(result) == "<Result: 1 solution of -2m^3 + n^3 = 6, any gcd(m, n) (unconditional)>"
    assert str(tm.solve("x^2 + 7 = 2^n, x > 10")).splitlines() == [
        "2 solutions of x^2 + 7 = 2^n, x > 10 (unconditional)",
        "    x   n   f(x)",
        "   11   7    128",
        "  181  15  32768",
    ]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('"x": "X"', '"x": "<b>"'),
        ('"letter": "a"', '"letter": "a$"'),
        ('"relation": ">"', '"relation": "$"'),
        (', "letters": {"a": 0, "b": 1}', ""),
    ],
)
def test_a_loaded_question_is_checked(old, new):
    text = tm.solve(DESCENT).to_json()
    assert old in text
    with pytest.raises(tm.InputError, match="not a whole result"):
        tm.Result.from_json(text.replace(old, new))


def test_a_pasted_call_gets_ours():
    for call in ("thue(thueinit(x^3-2),6)", "Solve[x^3-2y^3 == 6, {x,y}, Integers]"):
        with pytest.raises(tm.InputError, match=r"thuemahler\.solve\(.*non_primitive=True\)"):
            tm.solve(call)
