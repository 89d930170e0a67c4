"""What users pass, as the parameters of a request."""

from __future__ import annotations

import itertools
import math
import operator
import re
from collections.abc import Iterable, Mapping, Set
from fractions import Fraction
from typing import Any

from . import _polynomials
from ._equation import Equation
from ._errors import InputError, InputTypeError, Json
from ._integers import digits, integer

# Far beyond the daemon's limits. It only keeps Sage's Primes() from becoming a list.
_MAX_ITEMS = 100_000
# What makes a text a whole equation, a set of them or an inequality. A prompt's > does not.
_RELATION = re.compile(r"[=∈<≤≥⩽⩾]| eq |\bin\b|\\(in|leq?|geq?)(slant)?(?![a-z])|[\d|)]\s*>")


def equation_params(form: Any, primes: Any, rhs: Any, **switches: bool) -> Json:
    """Return the parameters for an equation, with those of ``switches`` that are on."""
    params: Json = {name: True for name, value in switches.items() if is_on(name, value)}
    if isinstance(form, Equation):
        _require_no_right_side(primes, rhs)
        return _whole_params(form, params)
    text = form if isinstance(form, str) else _polynomials.relation_text(form)
    if text is not None and _RELATION.search(text):
        _require_no_right_side(primes, rhs)
        return {"equation": text, **params}
    params |= _listed_form(form) if text is None else {"form": text}
    if primes is not None:
        params["primes"] = prime_list(primes)
    if rhs is not None:
        params |= _right_side_params(rhs)
    return params


def _right_side_params(rhs: Any) -> Json:
    if not isinstance(rhs, (list, tuple, range, Set)):
        return {"rhs": integer_text(rhs, "rhs")}
    sides = [integer_text(side, "each right side") for side in _listed(rhs, "right sides")]
    if isinstance(rhs, Set):
        sides.sort(key=integer)
    sides = list(dict.fromkeys(sides))
    if not sides:
        raise InputError("rhs is empty: give an integer, or several")
    return {"rhs": sides[0]} if len(sides) == 1 else {"right_sides": sides}


def _whole_params(equation: Equation, switches: Json) -> Json:
    wire = equation._to_wire()
    if not equation._is_plain():
        return {"equation": wire, **switches}
    keys = ["form", "primes", "rhs", "signed", "coprime_leading", "non_primitive"]
    if str(equation) != equation.text:  # A daemon of version 0.1.0 knows only the usual letters.
        keys.append("letters")
    return {key: wire[key] for key in keys} | switches


def smooth_params(form: Any, bound: Any, assume_grh: bool, one_variable: bool) -> Json:
    params = equation_params(form, None, None, assume_grh=assume_grh, one_variable=one_variable)
    if isinstance(form, Equation):
        raise InputTypeError("smooth takes a form, not an Equation: pass its .form")
    if "equation" in params:  # The daemon reads "F(X, Y) = X^4 - 2Y^4", and refuses a right side.
        params["form"] = params.pop("equation")
    return params | {"bound": integer_text(bound, "bound")}


def curves_params(conductor: Any, assume_grh: bool) -> Json:
    return {
        "conductor": integer_text(conductor, "the conductor"),
        "assume_grh": is_on("assume_grh", assume_grh),
    }


def elliptic_params(conductors: Any, bad_primes: Any, **switches: bool) -> Json:
    """Return the parameters of ellipticCurves, with those of ``switches`` that are on."""
    params: Json = {name: True for name, value in switches.items() if is_on(name, value)}
    if (conductors is None) == (bad_primes is None):
        raise InputError("give one of a conductor, a range of conductors, and bad_primes")
    if bad_primes is not None:
        return params | {"bad_primes": prime_list(bad_primes)}
    if isinstance(conductors, (list, tuple, Set)):
        raise InputTypeError("give one conductor or a range; a list of primes goes in bad_primes")
    if not isinstance(conductors, range):
        return params | {"conductor": integer_text(conductors, "the conductor")}
    if conductors.step != 1:
        raise InputError("a range of conductors must have the step 1")
    if not conductors:
        raise InputError("the range of conductors is empty")
    return params | {"first": digits(conductors.start), "last": digits(conductors.stop - 1)}


def shard_params(shard: tuple[int, int] | None) -> Json:
    if shard is None:
        return {}
    if not isinstance(shard, (tuple, list)) or len(shard) != 2:
        raise InputTypeError("shard must be a pair (index, count), with index counted from 0")
    index, count = (exact_integer(number, "a shard's index and count") for number in shard)
    if not 0 <= index < count:
        raise InputError("shard must be (index, count) with 0 <= index < count")
    if count.bit_length() > 63:  # The daemon has a lower limit, but cannot be sent this.
        raise InputError("there are too many shards")
    return {"shard": {"index": index, "count": count}}


def timeout_params(timeout: float | None) -> Json:
    if timeout is None:
        return {}
    try:
        seconds = float(timeout)
    except OverflowError:
        seconds = math.inf if timeout > 0 else -math.inf
    except (TypeError, ValueError):
        cause = f"timeout must be a number of seconds, not {describe(timeout)}"
        raise InputTypeError(cause) from None
    if not seconds > 0:
        raise InputError(f"timeout must be a positive number of seconds, not {seconds:g}")
    return {} if math.isinf(seconds) else {"timeout": seconds}


def exact_integer(value: Any, what: str) -> int:
    """Return an integer of any library as an int. Nothing is ever rounded."""
    if type(value) is int:
        return value
    if isinstance(value, Fraction) and value.denominator == 1:
        return value.numerator
    if not isinstance(value, bool) and not _polynomials.is_disguised_as_integer(value):
        try:
            return operator.index(value)
        except (TypeError, ValueError):
            pass
    raise InputTypeError(f"{what} must be an integer, not {describe(value)}")


def integer_text(value: Any, what: str) -> str:
    if isinstance(value, str) and value.isascii() and value.removeprefix("-").isdigit():
        return value
    return digits(exact_integer(value, what))


def is_on(name: str, value: Any) -> bool:
    if value not in (True, False, None):
        raise InputTypeError(f"{name} must be True or False, not {describe(value)}")
    return bool(value)


def _require_no_right_side(primes: Any, rhs: Any) -> None:
    if primes is not None or rhs is not None:
        raise InputError(
            "this equation has its right side already: "
            "leave out primes and rhs, or give only the form with them"
        )


def _listed_form(form: Any) -> Json:
    """Return a form's coefficients, and the letters of a polynomial that is not in x and y."""
    coefficients: list[object] | None = _polynomials.coefficients(form)
    params: Json = {}
    if isinstance(coefficients, _polynomials.Coefficients):
        names = [re.sub(r"_(?=[0-9]+$)", "", name) for name in coefficients.variables]
        are_letters = all(re.fullmatch(r"[A-Za-z][0-9]{0,9}", name) for name in names)
        if (
            are_letters
            and len(set(names)) == len(names)
            and "".join(names).lower() not in ("x", "xy")
        ):
            params["letters"] = dict(zip("xy", names, strict=False))
    if coefficients is None:
        # Other libraries' polynomials may iterate from the constant term up.
        is_polynomial = callable(getattr(form, "coeffs", None)) or hasattr(form, "coef")
        if is_polynomial or isinstance(form, Set) or not _is_listable(form):
            raise InputTypeError(
                "the form must be a list of coefficients (that of X^d first), a string, or a "
                f"polynomial of SymPy, Sage or cypari2, not {describe(form)}"
            )
        coefficients = _listed(form, "coefficients")
    texts = [integer_text(c, f"coefficient {k} of the form") for k, c in enumerate(coefficients, 1)]
    return {"form": texts, **params}


def prime_list(primes: Any) -> list[str]:
    if not _is_listable(primes):
        raise InputTypeError(f"primes must be a list of primes, not {describe(primes)}")
    listed = [integer_text(p, "each prime") for p in _listed(primes, "primes")]
    return sorted(listed, key=lambda p: (len(p), p)) if isinstance(primes, Set) else listed


def _is_listable(value: Any) -> bool:
    if isinstance(value, (str, bytes, bytearray, Mapping)):
        return False
    try:
        iter(value)
    except TypeError:
        return False
    return True


def _listed(values: Iterable[Any], what: str) -> list[Any]:
    listed = list(itertools.islice(values, _MAX_ITEMS + 1))
    if len(listed) > _MAX_ITEMS:
        raise InputError(f"there are too many {what}")
    return listed


def describe(value: object) -> str:
    try:
        text = repr(value) if isinstance(value, str) else str(value)
    except ValueError:  # Python will not print its integers.
        text = "…"
    return f"the {type(value).__name__} {text if len(text) <= 60 else text[:60] + '…'}"
