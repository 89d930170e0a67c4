"""An equation that is solved stage by stage."""

from __future__ import annotations

import weakref
from collections.abc import Sequence
from typing import Any

from . import _client
from ._algebra import AdequateSets, Element, Field, IdealEquation
from ._bounds import Bounds, InitialBound, Round, SieveResult
from ._connection import Connection
from ._equation import Equation
from ._errors import DaemonError, Json, NotFoundError
from ._integers import integer
from ._notation import IDENTITY, TEXT, substituted_text
from ._pages import Pages
from ._progress import ProgressOption, Reporter
from ._request import equation_params, integer_text
from ._session import Session, call_on


class _Handle:
    """A problem in the daemon. It is freed when neither it nor an equation of it is in use."""

    def __init__(self, session: Session, connection: Connection, name: str) -> None:
        self._session = session  # A session that nobody holds drops its connection.
        self._connection = connection
        self._params = {"problem": name}
        self._free = weakref.finalize(self, connection.call_later, "closeProblem", self._params)

    def call(
        self,
        method: str,
        params: Json,
        timeout: float | None = None,
        progress: ProgressOption = None,
    ) -> Any:
        if not self._free.alive:
            raise NotFoundError("the problem is closed")
        try:
            return call_on(
                self._connection, method, self._params | params, timeout, Reporter(progress)
            )
        except DaemonError as error:
            raise DaemonError(f"{error}, and this Problem with it: make a new one") from None

    def close(self) -> None:
        if self._free.detach() and self._connection.is_open:
            call_on(self._connection, "closeProblem", self._params, None, Reporter(False))


class UnitEquation:
    """a0·X − θ·Y = ±tau · ∏ deltas[i]^b_i, with the bounds proved for it so far.

    The deltas are a basis of the S-units modulo torsion, the units first. ``twist`` is the
    power of the field's root of unity in tau; in a product of fields it numbers the choices of
    such a power in each. ``rounds`` lists the reduction's steps so far, and ``bounds`` is the
    latest box, or None before ``initial_bound``. X and Y are the variables after the problem's
    ``substitution``, but solutions are in those of its equation.
    """

    def __init__(
        self, handle: _Handle, wire: Json, substitution: tuple[int, ...] = IDENTITY
    ) -> None:
        self._handle = handle
        self.substitution = substitution
        self._params = {"unit_equation": wire["cursor"]}
        self.ideal_equation = IdealEquation._from_wire(wire["ideal_equation"])
        self.twist: int = wire["twist"]
        self.tau = Element._from_wire(wire["tau"])
        self.deltas = tuple(map(Element._from_wire, wire["deltas"]))
        self.rounds: list[Round] = []
        self.bounds: Bounds | None = None

    @property
    def rank(self) -> int:
        """The number of deltas."""
        return len(self.deltas)

    def __repr__(self) -> str:
        return f"<UnitEquation of rank {self.rank}: {self.ideal_equation}>"

    def initial_bound(
        self, *, timeout: float | None = None, progress: ProgressOption = None
    ) -> InitialBound:
        """Compute the bound from Matveev and Yu. Calling it again undoes no reduction."""
        wire = self._handle.call("initialBound", self._params, timeout, progress)
        bound = InitialBound._from_wire(wire)
        self.bounds = self.bounds or bound.bounds
        return bound

    def reduce_step(
        self, *, timeout: float | None = None, progress: ProgressOption = None
    ) -> Round:
        """Run one round of reduction. Its ``improved`` tells whether any bound fell."""
        step = Round._from_wire(self._handle.call("reduceStep", self._params, timeout, progress))
        self.rounds.append(step)
        self.bounds = step.after
        return step

    def sieve(
        self, *, timeout: float | None = None, progress: ProgressOption = None
    ) -> SieveResult:
        """Finish the reduction if need be, and find this equation's solutions."""
        result = SieveResult._from_wire(self._handle.call("sieve", self._params, timeout, progress))
        self.bounds = result.bounds
        return result


class Problem:
    """An equation with its number field, open for running the stages one at a time.

    The arguments are those of ``solve``; ``client`` chooses a daemon from ``connect``.
    ``form`` is the form that the stages work on: F(aX + bY, cX + dY) without its content, or a
    product of some of its factors, where ``substitution`` is (a, b, c, d). ``primes`` are all
    those that can divide a0·X − θ·Y. Solutions are always in the variables of the equation.
    """

    def __init__(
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
        client: _client.Client | None = None,
    ) -> None:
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
        session = (client or _client.private)._session
        connection, wire = session.call_anywhere("openProblem", params, timeout, Reporter(progress))
        handle = self._handle = _Handle(session, connection, wire["problem"])
        self.equation = Equation._from_wire(wire["equation"])
        self.form = tuple(map(integer, wire["form"]))
        # An older daemon never changes the variables, and does not say so.
        substitution = tuple(map(integer, wire.get("substitution", IDENTITY)))
        self.substitution = substitution
        self.field = Field._from_wire(wire["field"])
        self.proof: str = wire["proof"]
        self.primes = tuple(map(integer, wire["primes"]))
        self.ideal_equation_count = integer(wire["ideal_equations"])
        self._ideal_equations = Pages(
            lambda cursor: handle.call("idealEquations", {"cursor": cursor}),
            IdealEquation._from_wire,
            self.ideal_equation_count,
        )
        self._unit_equations = Pages(
            lambda cursor: handle.call("unitEquations", {"cursor": cursor}),
            lambda wire: UnitEquation(handle, wire, substitution),
        )

    def __enter__(self) -> Problem:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __reduce__(self) -> tuple[Any, ...]:
        raise TypeError("a Problem lives in its daemon and cannot be pickled; its equation can")

    def __repr__(self) -> str:
        if self.substitution == IDENTITY:
            return f"<Problem: {self.equation.statement}>"
        through = substituted_text(self.substitution, TEXT)
        return f"<Problem: {self.equation.statement}, through {through}>"

    def adequate_sets(self, prime: Any) -> AdequateSets:
        """Return L_p and M_p for one of ``primes``."""
        params = {"prime": integer_text(prime, "the prime")}
        return AdequateSets._from_wire(self._handle.call("computeAdequateSets", params))

    def ideal_equations(self) -> Sequence[IdealEquation]:
        """Return the ideal equations. They are fetched as they are read."""
        return self._ideal_equations

    def unit_equations(self) -> Sequence[UnitEquation]:
        """Return the equations that survive the class group. They are fetched as they are read."""
        return self._unit_equations

    def close(self) -> None:
        """Free the problem in the daemon now, without waiting for the garbage collector."""
        self._handle.close()
