"""Reading results from text that may have come from anywhere."""

from __future__ import annotations

import contextlib
import json
from collections.abc import Iterator
from typing import Any

from ._errors import InputError, Json

# Longer numbers stay text, as the daemon writes them: Python may refuse to convert them.
_LONGEST_NUMBER = 600


def load_json(text: str | bytes) -> Any:
    return json.loads(text, parse_int=lambda n: int(n) if len(n) <= _LONGEST_NUMBER else n)


@contextlib.contextmanager
def reading(what: str) -> Iterator[None]:
    """Turn whatever a malformed text causes into an InputError."""
    malformed = (ValueError, TypeError, LookupError, ArithmeticError, AttributeError)
    try:
        yield
    except (*malformed, RecursionError) as error:
        raise InputError(f"this is not a whole {what} of thuemahler: {error}") from None


def check_claim(proof: str, accounts: list[Json]) -> None:
    """Refuse a proof that is unknown, or is more than the units of its accounts allow."""
    if proof not in ("unconditional", "grh"):
        raise ValueError(f'the proof is {proof!r:.60}, not "unconditional" or "grh"')
    methods = [(account.get("units") or {}).get("method") for account in accounts]
    if proof == "unconditional" and "grh" in methods:
        raise ValueError("it is said to be unconditional, but its units rest on GRH")
