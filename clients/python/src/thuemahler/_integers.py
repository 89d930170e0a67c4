"""Integers to and import re
from decimal text, past Python's limit of 4300 digits."""

from __future__ import annotations

import re
from decimal import Decimal

# Python lets its user lower the limit, but not below 640 digits.
_SAFE_DIGITS = 640
SAFE_BITS = 2000


def digits(number: int) -> str:
    """Return ``str(number)``, for a number of any size."""
    return str(number) if number.bit_length() < SAFE_BITS else str(Decimal(number))


def integer(text: str | int) -> int:
    """Return ``int(text)``, for digits of any length."""
    if type(text) is int:
        return text
    if not isinstance(text, str) or not re.fullmatch(r"-?[0-9]+", text):
        raise ValueError(f"{text!r:.60} is not an integer")
    return int(text) if len(text) < _SAFE_DIGITS else int(Decimal(text))
