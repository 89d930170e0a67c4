"""solve_many reads a dict as thuemahler batch reads a row."""

import json
import subprocess
from collections import namedtuple

import pandas
import pytest

import thuemahler as tm
from thuemahler._daemon import binary

F = [1, 0, 0, -2]

READ = [
    ({"form": F, "prime": [5]}, "5^z1"),
    ({"form": F, "right side": 3, "primelist": [5], "note": {"by": "x"}}, "3 * 5^z1"),
    ({"clist": F, "a": 3, "primelist": [2, 5]}, "3 * 2^z1 * 5^z2"),
    ({"equation": {"form": F, "S": [5]}, "id": {"m": 1}}, "5^z1"),
    ({"form": F, "p2": 5, "p1": 2, "p3": None}, "2^z1 * 5^z2"),
    ({"a": 1, "b": 0, "c": 0, "d": -2, "prime": 5}, "5^z1"),
    ({"form": F, "options": {"signed": True}, "primitive": False, "rhs": 8}, "±8"),
    ({"n": 2, "form": F, "polynomial": "x^3 - 2", "primes": [5], "S": ["5"]}, "5^z1"),
]
REFUSED = [
    ({"form": F, "singed": True}, "singed"),
    ({"form": F, "m": 3}, '"m"'),
    ({"form": F, "primes": [2], "extra_primes": [5]}, "extra_primes"),
    ({"form": F, "meta": {"primes": [2]}}, "meta.primes"),
    ({"form": F, "cases": [{"rhs": 3}]}, "cases"),
    ({"form": F, "primes": [2], "S": [5]}, "twice"),
    ({"form": F, "coeffs": [1, 0, 0, -3]}, "twice"),
    ({"primes": [5]}, "form"),
]


def batch(rows):
    text = "\n".join(json.dumps(row) for row, _ in rows)
    done = subprocess.run([binary(), "batch", "-"], input=text, capture_output=True, text=True)
    return done.stdout.splitlines()


def test_keys_are_read_alike():
    results = tm.solve_many(row for row, _ in READ)
    assert [str(r.equation) for r in results] == [f"X^3 - 2Y^3 = {right}" for _, right in READ]
    assert (2, 0) in results[6]
    assert set(map(tm.Result.from_json, batch(READ))) == set(results)


def test_keys_are_refused_alike():
    errors = {line["line"]: line["error"] for line in map(json.loads, batch(REFUSED))}
    for line, (row, cause) in enumerate(REFUSED, 1):
        assert cause in errors[line]
        with pytest.raises(tm.InputError, match=cause):
            tm.solve_many([row])


def test_arguments_settle_a_doubt():
    row = {"form": F, "m": 3, "p": 2, "q": 5, "bad_primes": [7]}
    columns = {"rhs": "m", "primes": ["p", "q"]}
    assert tm.solve_many([row], columns=columns, ignore="bad_primes") == [tm.solve(F, [2, 5], 3)]
    with pytest.raises(tm.InputError, match="is not there"):
        tm.solve_many([{"form": F}], columns=columns)
    with pytest.raises(tm.InputError, match="no part"):
        tm.solve_many([row], columns={"m": "rhs"})


def test_a_labelled_row_is_not_a_list_of_coefficients():
    frame = pandas.DataFrame([[*F, 3]], columns=["a", "b", "c", "d", "rhs"])
    assert tm.solve_many([frame.iloc[0], *frame.itertuples()]) == [tm.solve(F, rhs=3)] * 2
    coefficients = namedtuple("Form", "a0 a1 a2 a3")(*F)
    assert tm.solve_many([coefficients, pandas.Series(F)]) == [tm.solve(F)] * 2


def test_a_result_as_a_dict_is_its_equation():
    result = tm.solve(F, [5], signed=True)
    assert tm.solve_many([json.loads(result.to_json())]) == [result]
