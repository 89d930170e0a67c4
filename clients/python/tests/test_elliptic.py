import json
import pickle
from fractions import Fraction

import pytest

import thuemahler as tm
from support import CHECKOUT


def known_lines(conductors):
    lines = (CHECKOUT / "kernel/testdata/conductors.txt").read_text().splitlines()
    return [line for line in lines if line[:1].isdigit() and int(line.split()[0]) in conductors]


def test_a_range_has_the_known_curves_and_not_its_stop():
    table = tm.elliptic_curves(range(1, 27))
    assert [f"{curve} {curve.isogeny_class}" for curve in table] == known_lines(range(1, 27))
    assert (table.conductors, table.bad_primes) == (range(1, 27), None)
    assert repr(table) == f"<CurveTable: {len(table)} curves of conductor 1 to 26 (unconditional)>"
    assert [len(curves) for curves in table.isogeny_classes()] == [3, 6, 8, 4, 3, 4, 6, 6, 2, 3]


def test_a_table_converts_and_travels():
    table = tm.elliptic_curves(14)
    assert [1, 0, 1, 4, -6] in table
    assert table[0] in table
    assert (0, -1, 1, 0, 0) not in table
    assert table[5]._latex_() == "y^{2} + xy + y = x^{3} + 4x - 6"
    frame = table.to_pandas()
    assert list(frame) == ["conductor", "isogeny_class", "a1", "a2", "a3", "a4", "a6"]
    assert list(frame.iloc[5]) == [14, 0, 1, 0, 1, 4, -6]
    assert pickle.loads(pickle.dumps(table)) == table
    assert "exactly $6$~elliptic curves" in table.report()
    assert tm.elliptic_curves(1).to_pandas().empty
    assert tm.submit_elliptic_curves(14).watch().fetch() == table


def test_counts_and_j_invariants_never_pass_for_an_empty_list():
    counted = tm.elliptic_curves(bad_primes={3, 2}, count=True)
    assert (counted.count, counted.j_invariants, counted.bad_primes) == (752, 83, (2, 3))
    listed = tm.elliptic_curves(11, j_invariants=True)
    assert Fraction(-4096, 11) in listed.j_values
    assert len(listed.j_values) == listed.j_invariants == 3
    for absent in (lambda: list(counted), lambda: counted.j_values, listed.to_pandas):
        with pytest.raises(tm.InputError, match="not listed"):
            absent()
    assert list(tm.elliptic_curves(bad_primes=[])) == []


def test_shards_say_so_and_merge():
    parts = [tm.elliptic_curves(bad_primes=[2], shard=(index, 2)) for index in range(2)]
    assert "shard 1 of 2 only" in repr(parts[1])
    with pytest.raises(tm.InputError, match="merge the shards"):
        parts[0].to_text()
    merged = tm.merge(tm.CurveTable.from_json(part.to_json()) for part in parts)
    assert merged == tm.elliptic_curves(bad_primes=[2])
    assert len(merged) == 24


@pytest.mark.parametrize(
    "change", [{"count": 4}, {"conductors": []}, {"proof": "none"}, {"complete": False}]
)
def test_a_damaged_table_is_refused(change):
    wire = json.loads(tm.elliptic_curves(11).to_json())
    with pytest.raises(tm.InputError, match="not a whole table"):
        tm.CurveTable.from_json(json.dumps(wire | change))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({}, "one of"),
        ({"conductors": 11, "bad_primes": [2]}, "one of"),
        ({"conductors": range(100)}, "positive"),
        ({"conductors": range(5, 5)}, "empty"),
        ({"conductors": range(1, 100, 2)}, "step"),
        ({"conductors": range(1, 10**30)}, "limit"),
        ({"conductors": [11, 14]}, "range"),
        ({"conductors": 11.0}, "integer"),
        ({"bad_primes": [2, 9]}, "9 is not a prime"),
        ({"conductors": 11, "count": True, "j_invariants": True}, "not both"),
    ],
)
def test_bad_input_names_its_cause(arguments, cause):
    with pytest.raises(tm.InputError, match=cause):
        tm.elliptic_curves(**arguments)
