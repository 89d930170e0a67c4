import itertools
import random
import sys
from decimal import Decimal
from fractions import Fraction

import numpy
import pytest
import sympy
from sympy.abc import a, b, c, u, v, x, y

import thuemahler as tm
from thuemahler._integers import digits, integer

F = 4 * x**3 + x**2 * y + 12 * x * y**2 - 6 * y**3


@pytest.mark.parametrize(
    "form",
    [
        [4, 1, 12, -6],
        (4, 1, 12, -6),
        ["4", "1", "12", "-6"],
        [sympy.Integer(4), numpy.int8(1), Fraction(24, 2), -6],
        numpy.array([4, 1, 12, -6]),
        sympy.Matrix([4, 1, 12, -6]),
        "4X^3 + X^2Y + 12XY^2 - 6Y^3",
        "4*x**3 + x**2*y + 12*x*y**2 - 6*y**3",
        F,
        F.subs(y, 1),
        F.subs({x: u, y: v}),
        sympy.horner(F),
        sympy.Poly(F, x, y, domain="QQ"),
        sympy.Poly(F.subs({x: v, y: u}), v, u),
        sympy.ring("x, y", sympy.ZZ)[0](F),
    ],
    ids=repr,
)
def test_every_kind_of_form_is_read_alike(form):
    assert tm.parse(form).form == (4, 1, 12, -6)


@pytest.mark.parametrize(
    "equation",
    [
        "4X^3 + X^2Y + 12XY^2 - 6Y^3 = 5 * 3^a * 7^b * 41^c",
        sympy.Eq(F, 5 * 3**a * 7**b * 41**c),
    ],
    ids=repr,
)
def test_a_whole_equation_brings_its_right_side(equation):
    read = tm.parse(equation)
    assert (read.form, read.rhs, sorted(read.primes)) == ((4, 1, 12, -6), 5, [3, 7, 41])
    with pytest.raises(tm.InputError, match="right side already"):
        tm.parse(equation, primes=[2])


def test_an_equation_can_be_passed_again_with_more_options():
    equation = tm.parse([4, 1, 12, -6], [41, 3], rhs=-2, signed=True)
    assert tm.parse(equation) == equation
    again = tm.parse(equation, coprime_leading=True)
    assert (again.primes, again.signed, again.coprime_leading) == ((41, 3), True, True)


@pytest.mark.parametrize("primes", [{41, 3, 7}, sympy.primefactors(861), iter([3, 7, 41])])
def test_primes_may_be_any_collection(primes):
    assert tm.parse([4, 1, 12, -6], primes).primes == (3, 7, 41)


@pytest.mark.parametrize(
    "number",
    [2.0, 1e30, Fraction(3, 2), Decimal(2), sympy.Rational(3, 2), sympy.Float(2), True, "2.5", 1j],
    ids=repr,
)
def test_nothing_is_rounded_to_an_integer(number):
    for arguments, place in [
        (([1, 0, number, 5],), "coefficient 3"),
        (([1, 0, 0, 5], [number]), "each prime"),
        (([1, 0, 0, 5], [], number), "rhs"),
    ]:
        with pytest.raises(tm.InputTypeError, match=f"{place}.* must be an integer"):
            tm.solve(*arguments)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"form": x**3 / 2 - y**3}, "1/2"),
        ({"form": 2.0 * x**3 - y**3}, "must be an integer"),
        ({"form": x**3 - 2 * y**2}, "not homogeneous"),
        ({"form": x**3 - a * y**3}, "one or two variables"),
        ({"form": x**3 - 2 / y}, "not a polynomial"),
        ({"form": sympy.Poly(x**3 - 2, modulus=7)}, "mod 7"),
        ({"form": numpy.polynomial.Polynomial([-2, 0, 0, 1])}, "list of coefficients"),
        ({"form": {1, 2, 3, 4}}, "list of coefficients"),
        ({"form": 17}, "list of coefficients"),
        ({"form": [1, 0, -2]}, "Pell"),
        ({"form": [1, 0, 0, -2], "primes": [6]}, "6"),
        ({"form": [1, 0, 0, -2], "primes": 3}, "list of primes"),
        ({"form": [1, 0, 0, -2], "primes": "23"}, "list of primes"),
        ({"form": [1, 0, 0, -2], "primes": itertools.count(2)}, "too many"),
        ({"form": [1, 0, 0, -2], "rhs": 0}, "zero|0"),
        ({"form": [1, 0, 0, -2], "signed": "no"}, "True or False"),
        ({"form": [1, 0, 0, -2], "timeout": -1}, "positive"),
        ({"form": [1, 0, 0, -2], "shard": (4, 4)}, "index < count"),
        ({"form": [1, 0, 0, -2], "shards": 4}, "executor"),
    ],
)
def test_bad_input_names_its_cause(arguments, cause):
    with pytest.raises(tm.InputError, match=cause):
        tm.solve(**arguments)


def test_a_request_over_the_size_limit_is_refused_here():
    with pytest.raises(tm.LimitError, match="16 MiB"):
        tm.parse("X^3" + " " * (17 << 20) + "- 2Y^3")
    assert tm.parse("X^3 - 2Y^3").form == (1, 0, 0, -2)


def test_integers_beyond_pythons_digit_limit_travel_both_ways():
    huge = 7**7000
    equation = tm.parse(x**3 - huge * y**3, rhs=-huge)
    assert (equation.form, equation.rhs) == ((1, 0, 0, -huge), -huge)
    assert digits(huge) in repr(equation)


def test_a_symbolic_equation_may_have_long_integers():
    huge = 7**7000
    read = tm.parse(sympy.Eq(huge * x**3 - (huge + 1) * y**3, -huge * 3**a * 5**b))
    assert (read.form, read.rhs, read.primes) == ((huge, 0, 0, -huge - 1), -huge, (3, 5))
    for arguments in [
        {"form": sympy.Eq(x**3 / huge - y**3, 1)},
        {"form": sympy.Eq(F, huge**a)},
        {"form": sympy.Eq(F, huge**3)},
        {"form": huge * x**3 - 2 / y},
        {"form": x**3 / huge - y**3},
        {"form": F, "timeout": -huge},
        {"form": F, "shard": (0, huge)},
        {"form": F, "signed": huge},
    ]:
        with pytest.raises(tm.InputError):
            tm.solve(**arguments)


@pytest.mark.skipif(sys.version_info < (3, 11), reason="there is no limit to lift")
def test_digits_agree_with_python_without_its_limit():
    rng = random.Random(1)
    numbers = [rng.choice((1, -1)) * rng.getrandbits(rng.randrange(30000)) for _ in range(50)]
    texts = list(map(digits, numbers))
    assert list(map(integer, texts)) == numbers
    limit = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        assert texts == list(map(str, numbers))
    finally:
        sys.set_int_max_str_digits(limit)
