"""The exceptions, and the daemon's error codes that they stand for."""

from __future__ import annotations

import re
from typing import Any

Json = dict[str, Any]


class Error(Exception):
    """The base of every exception that this package raises."""


class Brief:
    """An exception that is the caller's to mend. IPython shows it without a traceback."""

    def _render_traceback_(self) -> list[str]:
        return [f"{type(self).__name__}: {self}"]


class InputError(Brief, Error, ValueError):
    """An equation or an argument is refused."""


class InputTypeError(InputError, TypeError):
    """An argument is of the wrong kind, such as a float where an integer belongs."""


class OrderError(Brief, Error):
    """A stage was called before the one that it builds on."""


class TimeLimitError(Error, TimeoutError):
    """The ``timeout`` passed before the work was done."""


class CancelledError(Error):
    """The work was stopped from elsewhere, as when its daemon shuts down."""


class LimitError(Error):
    """One of the daemon's limits was reached, such as that on open problems."""


class ComputationError(Error):
    """The computation failed. The daemon is still usable."""


class DaemonError(Error):
    """The daemon cannot be started or reached, or has gone."""


class NotFoundError(Brief, Error, LookupError):
    """There is no such job, or the problem is closed."""


class StoreError(Error):
    """The data directory cannot be used."""


class JobError(Error):
    """The job has no result: it is unfinished, failed or cancelled."""


_BY_CODE: dict[int, type[Error]] = {
    -32600: LimitError,
    -32601: DaemonError,
    -32602: InputError,
    -32800: CancelledError,
    -32010: NotFoundError,
    -32011: OrderError,
    -32012: LimitError,
    -32013: TimeLimitError,
    -32014: StoreError,
    -32015: JobError,
}


def from_wire(error: Json) -> Error:
    """Return the exception for a JSON-RPC error."""
    kind = _BY_CODE.get(error["code"], ComputationError)
    if kind is OrderError:
        method = re.sub("([A-Z])", r"_\1", error["data"]["first"]).lower()
        return OrderError(f"call {method}() first")
    return kind(error["message"])
