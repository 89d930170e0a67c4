"""What is loaded from a file, and what is written to one."""

import json
import random

import pytest

import thuemahler as tm
from support import CUBIC
from thuemahler._notation import LATEX, TEXT


@pytest.fixture(scope="module")
def result():
    return tm.solve(**CUBIC, assume_grh=True)


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (lambda wire: wire.update(proof="heuristic"), "heuristic"),
        (lambda wire: wire.update(proof="unconditional"), "rest on GRH"),
        (lambda wire: wire.update(complete=False), "shard"),
        (lambda wire: wire.update(shard={"index": 0, "count": 0}), "shard"),
        (lambda wire: wire.update(solutions={}), "list"),
        (lambda wire: wire["equation"].update(signed="no"), "bool"),
        (lambda wire: wire["equation"].update(form="1002"), "list"),
        (lambda wire: wire["solutions"][0].update(x="1." + "5" * 700), "not an integer"),
        (lambda wire: wire["solutions"][0].update(sign=0), "sign"),
        (lambda wire: wire["solutions"][0].update(exponents=[1]), "exponents"),
    ],
)
def test_a_loaded_result_is_never_more_than_it_holds(result, edit, cause):
    wire = json.loads(result.to_json())
    edit(wire)
    with pytest.raises(tm.InputError, match=cause):
        tm.Result.from_json(json.dumps(wire))


@pytest.mark.parametrize("proof", ["heuristic", "unconditional"])
def test_nor_is_a_list_of_curves(proof):
    wire = json.loads(tm.curves(11, assume_grh=True).to_json())
    with pytest.raises(tm.InputError, match="unconditional"):
        tm.CurveList.from_json(json.dumps(wire | {"proof": proof}))


def test_a_loaded_equation_is_written_from_its_numbers(result):
    wire = json.loads(result.to_json())
    wire["equation"].update(text="X^3 + Y^3 = 1", latex="<b>")
    assert tm.Result.from_json(json.dumps(wire)).to_json() == result.to_json()


def test_a_long_bare_number_is_loaded(result):
    text = result.to_json().replace('"rhs": "1"', '"rhs": 1' + "0" * 5000)
    assert tm.Result.from_json(tm.Result.from_json(text).to_json()).equation.rhs == 10**5000


def test_equations_are_written_as_the_daemon_writes_them():
    rng = random.Random(1)
    for _ in range(200):
        # By Eisenstein's criterion these have a factor that can be solved.
        middle = [2 * rng.randint(-1, 6) for _ in range(rng.randint(2, 11))]
        form = [0] * rng.randint(0, 1) + [rng.choice((1, -1, 3)), *middle, rng.choice((2, -6))]
        form = form[:: rng.choice((1, -1))]
        primes, rhs = rng.sample((2, 3, 5), rng.randint(0, 2)), rng.choice((1, -1, 7, -7))
        e = tm.parse(form, primes, rhs, signed=rng.random() < 0.5)
        for notation, text in ((TEXT, e.text), (LATEX, e.latex)):
            assert e._wire_text(notation) == text


def test_a_report_replaces_no_file_of_another_kind(result, tmp_path):
    others = {"proof.pdf": "%PDF", "notes.txt": "notes", "paper.tex": r"\documentclass{book}"}
    for name, content in others.items():
        (tmp_path / name).write_text(content)
        with pytest.raises(tm.InputError):
            result.report(tmp_path / name)
        assert (tmp_path / name).read_text() == content
    tm.curves(11).report(tmp_path / "report")
    assert result.report(tmp_path / "report") == (tmp_path / "report").read_text()
