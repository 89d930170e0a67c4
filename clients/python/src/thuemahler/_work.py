"""Running one request for long work: whole, as one shard, or in shards on an executor."""

from __future__ import annotations

import contextlib
from dataclasses import dataclass
from typing import Any

from . import _executors
from ._answers import read_answer
from ._errors import InputError, Json
from ._progress import ProgressOption
from ._request import exact_integer, shard_params, timeout_params
from ._session import Session

_MAX_SHARDS = 100_000


@dataclass(frozen=True)
class Work:
    """A method of the daemon, with its parameters."""

    session: Session
    method: str
    params: Json

    def check(self) -> None:
        """Raise the InputError with which the daemon would refuse the work."""
        if self.method == "solve":  # The daemon may be of a release without checkWork.
            equation = {key: value for key, value in self.params.items() if key != "assume_grh"}
            self.session.call("parseEquation", equation)
        else:
            self.session.call("checkWork", {"method": self.method, "params": self.params})

    def run(
        self,
        timeout: float | None,
        progress: ProgressOption,
        executor: Any,
        shards: int | None,
        shard: tuple[int, int] | None,
    ) -> Any:
        """Return the answer. The arguments are those of ``Client.solve``."""
        if executor is not None:
            if shard is not None:
                raise InputError("an executor solves all the shards: give shards=N, not shard")
            parts = self._shards(executor, shards, timeout, progress)
            return merge(self.session, self.method, parts)
        if shards is not None:
            raise InputError("shards needs an executor; shard=(index, count) solves one part here")
        wire = self.session.call(self.method, self.params | shard_params(shard), timeout, progress)
        return read_answer(self.method, wire, self.session)

    def _shards(
        self, executor: Any, shards: int | None, timeout: float | None, progress: ProgressOption
    ) -> list[Json]:
        self.check()
        if shards is None:
            shards = 2 * max(2, _executors.worker_count(executor))
        count = exact_integer(shards, "shards")
        if not 1 <= count <= _MAX_SHARDS:
            raise InputError(f"shards must be between 1 and {_MAX_SHARDS}")
        limit = timeout_params(timeout)
        shared = self.params | limit | {"prove_once": True}
        run = _executors.solve_all(
            self.method,
            [shared | shard_params((index, count)) for index in range(count)],
            executor,
            self.session,
            what="shards",
            progress=progress,
            timeout=limit.get("timeout"),
        )
        parts = {}
        with contextlib.closing(run):
            for index, outcome in run:
                if isinstance(outcome, BaseException):
                    raise outcome
                parts[index] = outcome
        return [parts[index] for index in range(count)]


def merge(session: Session, method: str, shards: list[Json]) -> Any:
    """Join what a method returned for each shard."""
    return read_answer(method, session.call("mergeShards", {"shards": shards}), session)
