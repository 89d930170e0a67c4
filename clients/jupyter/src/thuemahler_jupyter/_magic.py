"""The ``%thuemahler`` magic."""

from __future__ import annotations

import re
from typing import Any

from IPython.core.error import UsageError
from IPython.core.getipython import get_ipython
from IPython.core.magic import no_var_expand

import thuemahler as tm

# No equation has two hyphens before a word, so options may stand anywhere.
_OPTION = re.compile(
    r"(?<!\S)--(?:(primes|rhs|timeout|into)(?:=|\s+)(\[[^\]]*\]|\{[^}]*\}|\S+)|([A-Za-z]{2}\S*))"
)
_SWITCHES = ("signed", "coprime-leading", "non-primitive", "one-variable", "assume-grh", "stages")


# IPython would replace the {a} of 3^{a} by the value of a variable, and so change the equation.
@no_var_expand
def thuemahler(line: str, cell: str = "") -> tm.Result | tm.Problem:
    """Solve a Thue–Mahler equation, written as on paper, in LaTeX or in Sage.

        %thuemahler X^3 - 2Y^3 = ±2^a 5^b
        %thuemahler x^2 + 7 = 2^n, x > 0
        %thuemahler |X^3 - 2Y^3| <= 100
        result = %thuemahler --primes=2,5 --signed X^3 - 2Y^3

        %%thuemahler --into result
        4X^3 + X^2 Y + 12X Y^2 - 6Y^3
            = 3^a * 7^b * 41^c

    Options:
        --signed, --coprime-leading, --non-primitive, --one-variable, --assume-grh
                          as for thuemahler.solve
        --primes=P,Q,…    with --rhs=N or --rhs=[M,N,…], the right side for a form given alone
        --timeout=SECONDS
        --stages          return a Problem, to run stage by stage
        --into=NAME       also keep the answer in this variable
    """
    text = re.sub(r"#.*", "", f"{line}\n{cell}")
    options = dict(map(_option, _OPTION.finditer(text)))
    equation = " ".join(_OPTION.sub("", text).split())
    if not equation:
        raise UsageError("give an equation, such as: %thuemahler X^3 - 2Y^3 = 2^a * 5^b")
    name = options.pop("into", None)
    run = tm.Problem if options.pop("stages", False) else tm.solve
    try:
        answer = run(equation, **options)
    except (tm.InputError, tm.TimeLimitError) as error:
        raise UsageError(str(error)) from None
    except KeyboardInterrupt:
        raise KeyboardInterrupt("the work was cancelled") from None
    if name and (shell := get_ipython()):
        shell.user_ns[name] = answer
    return answer


def _option(match: re.Match[str]) -> tuple[str, Any]:
    name, value, switch = match.groups()
    if switch:
        if switch.replace("_", "-") not in _SWITCHES:
            raise UsageError(f"unknown or incomplete option --{switch}; see %thuemahler?")
        return switch.replace("-", "_"), True
    if name == "primes" or (name == "rhs" and value[0] + value[-1] in ("[]", "{}")):
        return name, value.strip("[]{}").replace(",", " ").split()
    if name == "into" and not value.isidentifier():
        raise UsageError(f"--into needs the name of a variable, not {value!r}")
    return name, value.removesuffix("s") if name == "timeout" else value
