import contextlib
import multiprocessing
import os
import signal
import subprocess
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import dask
import distributed
import pytest

import thuemahler as tm
from support import CASES, CUBIC, ENDLESS, arguments, is_gone, wait_until
from thuemahler._daemon import binary

KNOWN = [case for name, case in CASES.items() if name.startswith("example1") and case["complete"]]
EXAMPLE_2 = arguments(CASES["example2"])


def listed(result):
    return [[s.x, s.y] for s in result]


@pytest.mark.parametrize("kind", ["threads", "fork", "spawn"])
def test_any_executor_gives_the_published_answers(kind):
    tm.solve(**CUBIC)  # so that a forked worker inherits a connection
    if kind == "threads":
        executor = ThreadPoolExecutor(2)
    else:
        executor = ProcessPoolExecutor(2, multiprocessing.get_context(kind))
    with executor:
        results = tm.solve_many(KNOWN, executor=executor)
        assert list(map(listed, results)) == [case["solutions"] for case in KNOWN]
        assert tm.solve(**EXAMPLE_2, executor=executor) == tm.solve(**EXAMPLE_2)
        assert executor.submit(tm.solve, **CUBIC).result() == tm.solve(**CUBIC)


def test_problems_come_in_every_shape():
    result = tm.solve(**CUBIC)
    problems = [
        CUBIC,
        (CUBIC["form"], CUBIC["primes"]),
        result.equation,
        tm.Problem(**CUBIC),
        {"id": 5, "equation": str(result.equation)},
    ]
    assert tm.solve_many(iter(problems)) == [result] * 5
    assert tm.solve_many([CUBIC["form"]] * 2, primes=iter(CUBIC["primes"])) == [result] * 2
    assert tm.solve_many([]) == []


@pytest.mark.parametrize(
    ("problem", "cause"),
    [([1, 0, -2], "Pell"), ({"form": [1, 0, 0, -2], "primse": [5]}, "primse.*primes")],
)
def test_bad_input_is_refused_before_anything_is_solved(problem, cause):
    with pytest.raises(tm.InputError, match=rf"problems\[1\].*{cause}"):
        tm.solve_many([ENDLESS, problem])


def test_one_failure_loses_no_other_result():
    with pytest.raises(tm.BatchError, match="1 of 2") as caught:
        tm.solve_many([ENDLESS, CUBIC], timeout=3)
    failure, result = caught.value.results
    assert isinstance(failure, tm.TimeLimitError)
    assert result == tm.solve(**CUBIC)


@pytest.mark.parametrize("threads", [None, 6])
def test_a_time_limit_does_not_run_in_the_queue(threads, monkeypatch):
    monkeypatch.setenv("GOMAXPROCS", "1")  # as in a container on a large machine
    monkeypatch.setattr(os, "cpu_count", lambda: 64)
    tm.solve.__self__._session.hang_up()
    problems, limit = [ENDLESS] * 6, 0.2
    pool = ThreadPoolExecutor(threads) if threads else contextlib.nullcontext()
    tm.parse(**CUBIC)
    began = time.monotonic()
    try:
        with pool as executor, pytest.raises(tm.BatchError) as caught:
            tm.solve_many(problems, timeout=limit, executor=executor)
        # Each problem had the one core to itself for the whole of its time.
        assert time.monotonic() - began >= len(problems) * limit
        assert all(isinstance(error, tm.TimeLimitError) for error in caught.value.results)
    finally:
        tm.solve.__self__._session.hang_up()


class Recording(ThreadPoolExecutor):
    def __init__(self):
        super().__init__(2)
        self.requests = []
        self.futures = []

    def submit(self, task, method, request, *rest):
        self.requests.append(request)
        self.futures.append(super().submit(task, method, request, *rest))
        return self.futures[-1]


@pytest.mark.parametrize(("assume_grh", "proofs"), [(False, 1), (True, 0)])
def test_the_field_is_proved_in_one_shard_only(assume_grh, proofs):
    with Recording() as executor:
        result = tm.solve(**CUBIC, assume_grh=assume_grh, executor=executor, shards=5)
    assert result == tm.solve(**CUBIC, assume_grh=assume_grh)
    assert [request["shard"]["index"] for request in executor.requests] == [0, 1, 2, 3, 4]
    assert sum(part.result()["proof"] == "unconditional" for part in executor.futures) == proofs


def daemon_and_worker():
    return tm.solve.__self__.status()["pid"], os.getpid()


def children_of_daemon():
    return tm.solve.__self__.status()["children"]


@pytest.fixture(scope="module")
def cluster():
    options = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": None}
    with (
        # Else, 15 s after each loss, Dask retires the worker of that name if it is away again.
        dask.config.set({"distributed.deploy.lost-worker-timeout": "1h"}),
        distributed.LocalCluster(host="127.0.0.1", **options) as local,
        distributed.Client(local) as client,
    ):
        yield client


@contextlib.contextmanager
def losing_a_worker(cluster):
    """Yield a progress function that kills a worker while it holds an unfinished task."""
    wait_until(lambda: len(cluster.nthreads()) == 2)
    (address, (daemon, worker)), (_, (other_daemon, _)) = cluster.run(daemon_and_worker).items()
    assert daemon != other_daemon
    os.kill(daemon, signal.SIGSTOP)
    killed = []

    def progress(report):
        if report.fraction > 0 and not killed:
            wait_until(lambda: cluster.processing()[address])
            os.kill(worker, signal.SIGKILL)
            killed.append(report.fraction)

    try:
        yield progress
    finally:
        os.kill(daemon, signal.SIGCONT)
    assert 0 < killed[0] < 1
    wait_until(lambda: is_gone(daemon) and address not in cluster.nthreads())


def test_dask_loses_a_worker_and_no_equation(cluster):
    with losing_a_worker(cluster) as progress:
        results = tm.solve_many(KNOWN * 2, executor=cluster, progress=progress)
    assert list(map(listed, results)) == [case["solutions"] for case in KNOWN * 2]


def test_dask_loses_a_worker_and_no_shard(cluster):
    with losing_a_worker(cluster) as progress:
        result = tm.solve(**EXAMPLE_2, executor=cluster, shards=12, progress=progress)
    assert listed(result) == CASES["example2"]["solutions"]
    assert (result.proof, result.shard) == ("unconditional", None)


@pytest.mark.parametrize(
    ("application", "question"), [(tm.smooth, ("X^4 - 2Y^4", 80)), (tm.curves, (771456,))]
)
def test_dask_loses_a_worker_and_no_part_of_an_application(cluster, application, question):
    with losing_a_worker(cluster) as progress:
        merged = application(*question, executor=cluster, shards=12, progress=progress)
    whole = application(*question)
    assert merged == whole
    assert repr(list(merged)) == repr(list(whole))
    assert merged.proof == "unconditional"
    assert f"thuemahler {application.__name__}" in merged.report()


@pytest.mark.parametrize(
    ("question", "argument"),
    [({"conductors": range(91, 211)}, "91..210"), ({"bad_primes": [2, 3]}, "--bad-primes=2,3")],
)
def test_elliptic_curves_on_dask_have_the_bytes_of_one_run(cluster, tmp_path, question, argument):
    path = tmp_path / "curves.txt"
    subprocess.run([binary(), "elliptic-curves", argument, f"--out={path}"], check=True)
    merged = tm.elliptic_curves(**question, executor=cluster, shards=4)
    assert merged.to_text().encode() == path.read_bytes()
    assert len(merged) > 300
    assert (merged.proof, merged.shard) == ("unconditional", None)


def test_shards_of_curves_say_so_and_merge():
    parts = [tm.curves(1728, shard=(index, 3)) for index in range(3)]
    assert "shard 1 of 3 only" in repr(parts[1])
    assert tm.merge(tm.CurveList.from_json(part.to_json()) for part in parts) == tm.curves(1728)
    with pytest.raises(tm.InputError, match="missing: 2"):
        tm.merge(parts[:2])
    with pytest.raises(tm.InputTypeError):
        tm.merge([parts[0], tm.solve(**CUBIC, shard=(1, 3))])
    with Recording() as executor, pytest.raises(tm.InputError, match="positive"):
        tm.curves(0, executor=executor)
    assert not executor.futures


def test_an_interrupt_stops_the_work_on_dask(cluster):
    def interrupt(_):
        wait_until(lambda: any(cluster.run(children_of_daemon).values()))
        raise KeyboardInterrupt

    wait_until(lambda: not any(cluster.run(children_of_daemon).values()))
    with pytest.raises(KeyboardInterrupt):
        tm.solve(**ENDLESS, executor=cluster, progress=interrupt)
    wait_until(lambda: not any(cluster.run(children_of_daemon).values()))
    assert tm.solve(**CUBIC, executor=cluster) == tm.solve(**CUBIC)
