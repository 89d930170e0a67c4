"""The packages that only some methods need."""

from __future__ import annotations

import importlib
from typing import Any

from ._errors import Brief


class MissingPackageError(Brief, ModuleNotFoundError):
    """A package is not installed."""


def require(module: str) -> Any:
    """Import a module, or say how to get its package."""
    package = module.partition(".")[0]
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        if (error.name or "").partition(".")[0] != package:
            raise
        advice = f"run `pip install {package}`, or in a notebook `%pip install {package}`"
        if package == "sage":
            advice = "install thuemahler into Sage with `sage -pip install`, and call it from there"
        raise MissingPackageError(f"this needs {package}: {advice}", name=package) from None
