"""Progress reports, and the bar that shows them."""

from __future__ import annotations

import importlib
import sys
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ._errors import Json
from ._record import Record

_QUIET_SECONDS = 1.0
_METER_COLUMNS = len("100%|##########| ")


@dataclass(frozen=True, repr=False)
class Progress(Record):
    """A report on running work. ``fraction`` and ``remaining_seconds`` are of the stage."""

    stage: str
    message: str = ""
    fraction: float | None = None
    remaining_seconds: float | None = None


ProgressOption = bool | Callable[[Progress], object] | None


class Reporter:
    """Passes the reports on one call to where its ``progress`` argument asks for them."""

    def __init__(self, option: ProgressOption) -> None:
        self.heard = False
        self._option = option
        self._started = time.monotonic()
        self._latest: Progress | None = None
        self._bar: Any = None
        self._cell: _CellOutput | None = None

    def on_wait(self, wire: Json | None) -> None:
        """Take the value of a ``$/progress``, or None when only time has passed."""
        self.heard = self.heard or wire is not None
        self.report(Progress._from_wire(wire) if wire and "stage" in wire else None)

    def report(self, progress: Progress | None) -> None:
        self._latest = progress or self._latest
        if callable(self._option):
            if progress:
                self._option(progress)
        elif self._latest and self._wants_bar():
            self._draw(self._latest)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
        if self._cell:
            self._cell.clear()

    def _wants_bar(self) -> bool:
        if self._option is not None:
            return bool(self._option)
        return (
            time.monotonic() - self._started > _QUIET_SECONDS
            and threading.current_thread() is threading.main_thread()
            and (_in_notebook() or (sys.stderr is not None and sys.stderr.isatty()))
        )

    def _draw(self, progress: Progress) -> None:
        from tqdm import tqdm

        if self._bar is None:
            self._cell = _CellOutput() if _in_notebook() else None
            place: Json = {"file": self._cell, "ncols": 110, "ascii": False} if self._cell else {}
            self._bar = tqdm(total=1, leave=False, bar_format="{desc}", **place)
        times = tqdm.format_interval(time.monotonic() - self._started)
        if progress.remaining_seconds:
            times += f", {tqdm.format_interval(progress.remaining_seconds)} left"
        meter = "" if progress.fraction is None else "{percentage:3.0f}%|{bar:10}| "
        self._bar.bar_format = f"{meter}[{times}] {{desc}}"
        self._bar.n = min(1.0, progress.fraction or 0)
        room = (self._bar.ncols or 80) - len(f"[{times}] ") - (_METER_COLUMNS if meter else 0)
        self._bar.set_description_str(_shortened(progress.message or progress.stage, room))


def _shortened(message: str, room: int) -> str:
    """Drop the contexts of "context: context: activity", the innermost first, until it fits."""
    parts = message.split(": ")
    while len(parts) > 1 and len(": ".join(parts)) > room:
        del parts[-2]
    return ": ".join(parts)


class _CellOutput:
    """A file for tqdm that rewrites one output of a cell, and leaves no trace of the bar."""

    def __init__(self) -> None:
        display = importlib.import_module("IPython.display").display
        self._handle = display({"text/plain": ""}, raw=True, display_id=True)

    def write(self, text: str) -> None:
        if line := text.strip():
            self._handle.update({"text/plain": line}, raw=True)

    def clear(self) -> None:
        self._handle.update({"text/plain": ""}, raw=True)


def _in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")
