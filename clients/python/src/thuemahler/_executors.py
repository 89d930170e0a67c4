"""Running many requests on an executor. The executor does all the scheduling."""

from __future__ import annotations

import contextlib
import os
import threading
import time
import uuid
import weakref
from collections.abc import Generator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from queue import Empty, SimpleQueue
from typing import Any

from . import _session
from ._connection import Connection
from ._errors import CancelledError, DaemonError, InputTypeError, Json, TimeLimitError
from ._progress import Progress, ProgressOption, Reporter

_WAKE_SECONDS = 0.2

# The runs whose caller has stopped waiting, as far as this process has been told.
_abandoned: set[str] = set()


class _Cores:
    """The cores of a connection's daemon, which may be fewer than this machine has."""

    def __init__(self, limits: Json) -> None:
        # A daemon that does not count its cores knows no work_timeout either.
        self.has_work_timeout = "cores" in limits
        self.count: int = limits.get("cores", 2)
        self.free = threading.Semaphore(self.count)


_cores_by_connection: weakref.WeakKeyDictionary[Connection, _Cores] = weakref.WeakKeyDictionary()


def _cores(session: _session.Session) -> _Cores:
    if known := _cores_by_connection.get(session.connection()):
        return known
    connection, info = session.call_anywhere("initialize", {}, None, Reporter(False))
    return _cores_by_connection.setdefault(connection, _Cores(info["limits"]))


def worker_count(executor: Any) -> int:
    """Guess how many tasks the executor runs at once."""
    if _is_dask(executor):
        return int(sum(executor.nthreads().values()))
    return int(getattr(executor, "_max_workers", None) or os.cpu_count() or 1)


def solve_all(
    method: str,
    requests: Sequence[Json],
    executor: Any,
    session: _session.Session,
    *,
    what: str,
    progress: ProgressOption,
    timeout: float | None = None,
) -> Generator[tuple[int, Json | BaseException], None, None]:
    """Yield each request's position and outcome, as they finish.

    With no executor they go to ``session``. Closing the generator stops what is left.
    """
    run = uuid.uuid4().hex
    own_session = session if executor is None else None
    deadline = time.monotonic() + timeout if timeout else float("inf")
    finished: SimpleQueue[Future[Json]] = SimpleQueue()
    pending: dict[Future[Json], int] = {}
    with _pool(executor, session) as pool, contextlib.closing(Reporter(progress)) as reporter:
        try:
            for position, request in enumerate(requests):
                future = pool.submit(_solve, method, request, run, own_session)
                pending[future] = position
                future.add_done_callback(finished.put)
            reporter.report(_count(0, len(requests), what))
            while pending:
                if time.monotonic() > deadline:
                    raise TimeLimitError(f"the time limit of {timeout} s has passed")
                try:
                    future = finished.get(timeout=_WAKE_SECONDS)
                except Empty:
                    reporter.report(None)
                    continue
                yield pending.pop(future), _outcome(future)
                reporter.report(_count(len(requests) - len(pending), len(requests), what))
        except BaseException:
            _abandon(run)
            for future in pending:
                future.cancel()
            if _is_dask(executor):
                with contextlib.suppress(OSError, RuntimeError):  # The cluster may be gone.
                    executor.run(_abandon, run, on_error="ignore")
            raise


def _is_dask(executor: Any) -> bool:
    return hasattr(executor, "get_executor")


def _pool(executor: Any, session: _session.Session) -> contextlib.AbstractContextManager[Executor]:
    if executor is None:
        return ThreadPoolExecutor(max(2, _cores(session).count), thread_name_prefix="thuemahler")
    if _is_dask(executor):
        return contextlib.nullcontext(executor.get_executor(pure=False))
    if not hasattr(executor, "submit"):
        raise InputTypeError(
            "executor must be a dask.distributed.Client or a concurrent.futures.Executor, "
            f"not a {type(executor).__name__}"
        )
    return contextlib.nullcontext(executor)


def _count(done: int, total: int, what: str) -> Progress:
    return Progress(what, f"{done} of {total} {what} solved", done / max(total, 1))


def _outcome(future: Future[Json]) -> Json | BaseException:
    if future.cancelled():
        return CancelledError("the executor cancelled the task")
    if (error := future.exception()) is not None:
        return error
    return future.result()


def _abandon(run: str) -> None:
    _abandoned.add(run)


def _require_wanted(run: str) -> None:
    if run in _abandoned:
        raise CancelledError("the caller stopped waiting")


class _TaskReporter(Reporter):
    """Shows nothing, and cancels a request that nobody waits for any more."""

    def __init__(self, run: str) -> None:
        super().__init__(False)
        self._run = run

    def on_wait(self, wire: Json | None) -> None:
        _require_wanted(self._run)
        super().on_wait(wire)


def _solve(method: str, request: Json, run: str, session: _session.Session | None) -> Json:
    """Run one task, on the private daemon of whichever process this is."""
    try:
        return _solve_once(method, request, run, session or _session.private)
    except DaemonError:
        # An executor repeats the tasks of a lost worker, but knows nothing of its daemon.
        return _solve_once(method, request, run, session or _session.private)


def _solve_once(method: str, request: Json, run: str, session: _session.Session) -> Json:
    """Send a request. One with a time limit first waits for a core, so as to have all its time."""
    reporter = _TaskReporter(run)
    if "timeout" not in request:
        return dict(session.call_anywhere(method, request, None, reporter)[1])
    cores = _cores(session)
    if cores.has_work_timeout:  # Other clients may hold the cores too.
        request = dict(request)
        request["work_timeout"] = request.pop("timeout")
    while not cores.free.acquire(timeout=_WAKE_SECONDS):
        _require_wanted(run)
    try:
        _require_wanted(run)
        return dict(session.call_anywhere(method, request, None, reporter)[1])
    finally:
        cores.free.release()
