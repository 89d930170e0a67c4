import pytest
from IPython.core.error import UsageError

import thuemahler as tm


@pytest.mark.parametrize(
    "line",
    [
        "X^3 - 2Y^3 = ±2^a * 5^b",
        "-2Y^3 + X^3 = 2^a 5^b --signed",
        r"X^{3} - 2Y^{3} = \pm 2^{a} \cdot 5^{b}  # {a} is not the variable a",
        "--signed --primes=2,5 x**3 - 2*y**3",
        "--primes [2, 5] --rhs 1 --timeout=60s --signed X^3 - 2Y^3",
    ],
)
def test_the_line_magic_takes_an_equation_as_written(shell, line):
    shell.user_ns.update(a=1, b=2, answer=None)
    shell.run_cell(f"answer = %thuemahler {line}").raise_error()
    assert shell.user_ns["answer"] == tm.solve([1, 0, 0, -2], [2, 5], signed=True)


def test_sets_and_inequalities(shell):
    def thuemahler(line):
        return shell.run_line_magic("thuemahler", line)

    listed = thuemahler("--rhs={3, 6, 10} X^3 - 2Y^3")
    assert listed == thuemahler("X^3 - 2Y^3 in {3, 6, 10}")
    assert [s.value for s in listed] == [3, 3, 10, 6, 10]
    assert [s.value for s in thuemahler("|X^3 - Y^3| < 1")] == [0, 0]


def test_the_cell_magic_joins_its_lines_and_keeps_the_answer(shell):
    cell = "# a comment\nX^3\n  - 2Y^3\n  = 2^a * 5^b\n"
    shown = shell.run_cell_magic("thuemahler", "--assume-grh --into kept", cell)
    assert shown is shell.user_ns["kept"]
    assert shown == tm.solve([1, 0, 0, -2], [2, 5], assume_grh=True)


def test_the_magic_opens_a_problem(shell):
    problem = shell.run_line_magic("thuemahler", "--stages X^3 - 2Y^3 = 5^a")
    assert problem.adequate_sets(5).p == 5


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("", "give an equation"),
        ("--singed X^3 - 2Y^3 = 1", "--singed"),
        ("--into 3x X^3 - 2Y^3 = 1", "name of a variable"),
        ("--timeout=soon X^3 - 2Y^3 = 1", "seconds"),
        ("X^3 - 2Y^2 = 1", "homogeneous"),
    ],
)
def test_a_mistake_is_a_message_without_a_traceback(shell, line, cause):
    with pytest.raises(UsageError, match=cause):
        shell.run_line_magic("thuemahler", line)
