"""Whole solves. The package's ``solve`` and its like are the methods of the private Client."""

from __future__ import annotations

import contextlib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, TypeVar, cast

from . import _daemon, _executors, _session, _work
from ._answers import method_of
from ._batch import ProblemReader
from ._curves import CurveList
from ._elliptic import CurveTable
from ._equation import Equation
from ._errors import Error, InputError, InputTypeError, Json
from ._progress import ProgressOption
from ._request import (
    curves_params,
    elliptic_params,
    equation_params,
    prime_list,
    smooth_params,
    timeout_params,
)
from ._result import Result, read_result

_Answer = TypeVar("_Answer", Result, CurveTable, CurveList)


class BatchError(Error):
    """Some problems of ``solve_many`` failed. ``results`` has a Result or an error for each."""

    results: list[Result | BaseException]


class Client:
    """Calls to one daemon. Get one from ``connect``. It may be shared by threads."""

    def __init__(self, session: _session.Session) -> None:
        self._session = session

    def __enter__(self) -> Client:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __reduce__(self) -> tuple[Any, ...]:
        # This lets `thuemahler.solve` itself be sent to another process.
        if self is not private:
            raise TypeError("a Client cannot be pickled: call connect() in the other process")
        return _private_client, ()

    def close(self) -> None:
        """Leave the daemon, which goes on running. This frees the client's open problems."""
        self._session.close()

    def status(self) -> dict[str, Any]:
        """Return the daemon's ``pid`` and its counts of requests, handles, fields and so on."""
        return dict(self._session.call("status", {}))

    def parse(
        self,
        form: Any,
        primes: Any = None,
        rhs: Any = None,
        *,
        signed: bool = False,
        coprime_leading: bool = False,
        non_primitive: bool = False,
        one_variable: bool = False,
    ) -> Equation:
        """Return the equation as ``solve`` would understand it, or raise its InputError."""
        params = equation_params(
            form,
            primes,
            rhs,
            signed=signed,
            coprime_leading=coprime_leading,
            non_primitive=non_primitive,
            one_variable=one_variable,
        )
        return Equation._from_wire(self._session.call("parseEquation", params))

    def solve(
        self,
        form: Any,
        primes: Any = None,
        rhs: Any = None,
        *,
        signed: bool = False,
        coprime_leading: bool = False,
        non_primitive: bool = False,
        one_variable: bool = False,
        assume_grh: bool = False,
        timeout: float | None = None,
        progress: ProgressOption = None,
        executor: Any = None,
        shards: int | None = None,
        shard: tuple[int, int] | None = None,
    ) -> Result:
        """Find every solution of F(X, Y) = rhs · p1^z1 ··· pv^zv with gcd(X, Y) = 1.

        Args:
            form: F, as its coefficients (that of X^d first), as a string, or as a polynomial
                of SymPy, Sage or cypari2. Or a whole equation: "X^3 - 2Y^3 = 2^a * 5^b",
                "X^3 - 2Y^3 = 5^(2a) * 6^b, b >= 1, X > 0" or "x^2 + 7 = 2^n".
            primes: p1, …, pv; by default none. Each solution's exponents are in this order.
            rhs: a non-zero integer, by default 1; or several, in a list, tuple, set or range.
            signed: put ± on the right side.
            coprime_leading: keep only the solutions with gcd(a0, Y) = 1.
            non_primitive: let gcd(X, Y) be anything coprime to the primes.
            one_variable: take the form for a polynomial in one unknown, so that Y is 1.
            assume_grh: skip the proof of the field's units; ``Result.prove`` can add it later.
            timeout: seconds, after which TimeLimitError is raised.
            progress: True or False for a bar, or a function that takes each Progress. By
                default long work shows a bar in a terminal or a notebook.
            executor: a ``dask.distributed.Client`` or a ``concurrent.futures.Executor``, among
                whose workers the equation is shared.
            shards: the number of parts for the executor; by default twice its workers.
            shard: (index, count), to solve only that part. ``merge`` joins the parts.
        """
        params = equation_params(
            form,
            primes,
            rhs,
            signed=signed,
            coprime_leading=coprime_leading,
            non_primitive=non_primitive,
            one_variable=one_variable,
            assume_grh=assume_grh,
        )
        work = _work.Work(self._session, "solve", params)
        return cast(Result, work.run(timeout, progress, executor, shards, shard))

    def solve_many(
        self,
        problems: Iterable[Any],
        primes: Any = None,
        rhs: Any = None,
        *,
        signed: bool = False,
        coprime_leading: bool = False,
        non_primitive: bool = False,
        one_variable: bool = False,
        assume_grh: bool = False,
        timeout: float | None = None,
        progress: ProgressOption = None,
        executor: Any = None,
        columns: Mapping[str, str | Iterable[str]] | None = None,
        ignore: str | Iterable[str] = (),
        keep_going: bool = False,
    ) -> list[Any]:
        """Solve many equations, here or on an executor, and return their results in order.

        A problem is anything that ``solve`` takes as ``form``, a tuple (form, primes) or
        (form, primes, rhs), or a dict of ``solve``'s arguments. The other arguments apply to
        each problem that does not give its own, and ``timeout`` to each problem by itself,
        from when it gets a core.

        A dict's keys are read as ``thuemahler batch`` reads columns. One that may or may not be
        a part of the equation is refused, until ``columns={"rhs": "m"}`` or ``ignore=["m"]``
        says which.

        Bad input raises InputError before anything is solved. If a problem fails later, the
        rest go on, and a BatchError then carries all the results. With ``keep_going`` neither is
        raised: the list has the exception in the place of each problem that is bad or fails.
        """
        if isinstance(problems, (str, Mapping)) or not isinstance(problems, Iterable):
            raise InputTypeError("solve_many takes a list of problems; for one, call solve")
        shared = {
            "primes": None if primes is None else prime_list(primes),
            "rhs": rhs,
            "signed": signed,
            "coprime_leading": coprime_leading,
            "non_primitive": non_primitive,
            "one_variable": one_variable,
            "assume_grh": assume_grh,
        }
        reader = ProblemReader(self._session, shared, columns, ignore)
        limit = timeout_params(timeout)
        requests: dict[int, Json] = {}
        outcomes: dict[int, Result | BaseException] = {}
        for position, problem in enumerate(problems):
            try:
                params = reader.params(problem)
                _work.Work(self._session, "solve", params).check()
                requests[position] = params | limit
            except InputError as error:
                outcomes[position] = refusal = type(error)(f"problems[{position}]: {error}")
                if not keep_going:
                    raise refusal from None
        outcomes |= self._solve_each(requests, executor, progress)
        in_order = [outcomes[position] for position in range(len(outcomes))]
        return in_order if keep_going else _all_results(in_order)

    def _solve_each(
        self, requests: dict[int, Json], executor: Any, progress: ProgressOption
    ) -> dict[int, Result | BaseException]:
        positions, params = list(requests), list(requests.values())
        run = _executors.solve_all(
            "solve", params, executor, self._session, what="equations", progress=progress
        )
        with contextlib.closing(run):
            return {
                positions[k]: read_result(end, self._session) if isinstance(end, dict) else end
                for k, end in run
            }

    def smooth(
        self,
        form: Any,
        bound: Any,
        *,
        one_variable: bool = False,
        assume_grh: bool = False,
        timeout: float | None = None,
        progress: ProgressOption = None,
        executor: Any = None,
        shards: int | None = None,
        shard: tuple[int, int] | None = None,
    ) -> Result:
        """Find every coprime X, Y for which F(X, Y) is not 0 and has no prime factor above bound.

        The result's ``equation`` has the primes that can divide F(X, Y). The form and the
        options are as for ``solve``.
        """
        params = smooth_params(form, bound, assume_grh, one_variable)
        work = _work.Work(self._session, "smooth", params)
        return cast(Result, work.run(timeout, progress, executor, shards, shard))

    def elliptic_curves(
        self,
        conductors: Any = None,
        *,
        bad_primes: Any = None,
        count: bool = False,
        j_invariants: bool = False,
        assume_grh: bool = False,
        timeout: float | None = None,
        progress: ProgressOption = None,
        executor: Any = None,
        shards: int | None = None,
        shard: tuple[int, int] | None = None,
    ) -> CurveTable:
        """List every elliptic curve over Q of some conductors, or with given bad primes.

        Args:
            conductors: one conductor, or a ``range`` of them, which as ever leaves out its stop.
            bad_primes: in place of conductors, the primes outside which the reduction is good.
            count: give only the numbers of curves and of j-invariants.
            j_invariants: list the j-invariants, as ``j_values``, and not the curves.

        The other options are as for ``solve``.
        """
        params = elliptic_params(
            conductors, bad_primes, count=count, j_invariants=j_invariants, assume_grh=assume_grh
        )
        work = _work.Work(self._session, "ellipticCurves", params)
        return cast(CurveTable, work.run(timeout, progress, executor, shards, shard))

    def curves(
        self,
        conductor: Any,
        *,
        assume_grh: bool = False,
        timeout: float | None = None,
        progress: ProgressOption = None,
        executor: Any = None,
        shards: int | None = None,
        shard: tuple[int, int] | None = None,
    ) -> CurveList:
        """List every elliptic curve over Q of the conductor with no rational point of order 2.

        Curves with such a point are not covered: ``elliptic_curves`` lists them all. The
        conductor is at most 10^12, and the options are as for ``solve``.
        """
        work = _work.Work(self._session, "curves", curves_params(conductor, assume_grh))
        return cast(CurveList, work.run(timeout, progress, executor, shards, shard))

    def merge(self, shards: Iterable[_Answer]) -> _Answer:
        """Join the shards of one call of any kind. It is an InputError if one is missing."""
        parts = list(shards)
        method = method_of(parts)
        if method is None:
            raise InputTypeError(
                "merge takes a list of Results, CurveTables or CurveLists, one for each shard"
            )
        return cast(_Answer, _work.merge(self._session, method, [part._wire for part in parts]))


def _all_results(outcomes: list[Result | BaseException]) -> list[Result]:
    failures = [(k, e) for k, e in enumerate(outcomes) if isinstance(e, BaseException)]
    if failures:
        position, cause = failures[0]
        error = BatchError(
            f"{len(failures)} of {len(outcomes)} problems failed, first problems[{position}]: "
            f"{cause}. The `results` of this exception has the rest."
        )
        error.results = outcomes
        raise error from cause
    return [outcome for outcome in outcomes if isinstance(outcome, Result)]


def connect(where: _daemon.PathLike | None = None, token: str | None = None) -> Client:
    """Join a running daemon.

    ``where`` is its connection file, its data directory, or its ws:// address, which needs
    the ``token``. By default it is the standing daemon of the default data directory.
    """
    if isinstance(where, str) and "://" in where:
        if token is None:
            raise InputError("a daemon's address needs its token: connect(url, token)")
        address = _daemon.Address(where, token)
        session = _session.Session(lambda: address)
    elif token is not None:
        raise InputError("a token goes with an address: connect('ws://127.0.0.1:PORT/rpc', token)")
    else:
        path = Path(where).expanduser().absolute() if where else _daemon.data_directory(None)
        session = _session.Session(lambda: _daemon.read_address(path))
    session.connection()
    return Client(session)


private = Client(_session.private)


def _private_client() -> Client:
    return private
