import os
import signal
import subprocess

import pytest

import thuemahler as tm
from support import CUBIC, CUBIC_PAIRS, ENDLESS, is_gone, pairs, script, wait_until
from thuemahler._daemon import binary


def test_a_job_outlives_the_process_that_submitted_it():
    name = script("print(tm.submit(**CUBIC).name)").communicate()[0].strip()
    assert [job.name for job in tm.jobs()] == [name]
    job = tm.job(name).watch()
    assert pairs(job.fetch()) == CUBIC_PAIRS
    assert (job.state, job.status().solution_count) == ("done", 7)
    assert tm.submit(**CUBIC).name == name


def test_results_are_kept_when_the_daemon_stops_or_is_killed():
    job = tm.submit(**CUBIC, assume_grh=True).watch()
    pid = tm.connect().status()["pid"]
    tm.stop_daemon()
    wait_until(lambda: is_gone(pid))
    assert pairs(job.fetch()) == CUBIC_PAIRS
    pid = tm.connect().status()["pid"]
    os.kill(pid, signal.SIGKILL)
    wait_until(lambda: is_gone(pid))
    assert job.fetch().prove() == tm.solve(**CUBIC)


def test_smooth_and_curves_are_jobs_that_survive_a_kill():
    smooth, curves = tm.submit_smooth("X^4 - 2Y^4", 80), tm.submit_curves(771456)
    pid = tm.connect().status()["pid"]
    os.kill(pid, signal.SIGKILL)
    wait_until(lambda: is_gone(pid))
    assert [(job.method, job.equation) for job in tm.jobs()] == [("smooth", None), ("curves", None)]
    assert tm.job(smooth.name).watch().fetch() == tm.smooth("X^4 - 2Y^4", 80)
    assert tm.job(curves.name).watch().fetch() == tm.curves(771456)
    assert curves.status().solution_count == 84
    assert "conductor 771456" in repr(curves)


def test_giving_up_the_watch_leaves_the_job_and_cancel_stops_it():
    job = tm.submit(**ENDLESS)
    reports = []
    with pytest.raises(tm.TimeLimitError):
        job.watch(timeout=1.5, progress=reports.append)
    assert reports
    assert job.state == "running"
    with pytest.raises(tm.JobError):
        job.fetch()
    job.cancel()
    assert job.watch().state == "cancelled"


def test_a_chosen_directory_or_client_is_used(data_dir, monkeypatch, tmp_path):
    monkeypatch.setenv("THUEMAHLER_DATA_DIR", str(tmp_path / "unused"))
    job = tm.submit(**CUBIC, data_dir=data_dir)
    with tm.connect(data_dir) as client:
        assert tm.job(job.name, client=client).equation == tm.parse(**CUBIC)
        with pytest.raises(tm.NotFoundError):
            tm.job("nothing", client=client)
    assert not (tmp_path / "unused").exists()


def test_a_daemon_without_a_store_or_an_unusable_directory_is_an_error(connection_file):
    with pytest.raises(tm.StoreError):
        tm.submit(**CUBIC, client=tm.connect(connection_file))
    with pytest.raises(tm.StoreError, match=connection_file.name):
        tm.submit(**CUBIC, data_dir=connection_file)


@pytest.mark.parametrize(
    ("variable", "value"), [("XDG_DATA_HOME", "relative"), ("THUEMAHLER_DATA_DIR", "~/mine")]
)
def test_the_default_directory_is_that_of_the_command_line(variable, value, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    monkeypatch.delenv("THUEMAHLER_DATA_DIR")
    monkeypatch.setenv(variable, value)
    try:
        name = tm.submit(**CUBIC).name
        assert name in subprocess.check_output([binary(), "jobs", "list"], text=True)
        with tm.connect() as client:
            assert [job.name for job in tm.jobs(client=client)] == [name]
    finally:
        tm.stop_daemon()
    assert [path.name for path in tmp_path.iterdir()] == ["home"]


def test_work_past_the_memory_limit_is_a_limit_error(monkeypatch):
    monkeypatch.setenv("THUEMAHLER_MEMORY", "64M")
    huge_field = [1, 0, 0, -(10**40 + 121)]
    with pytest.raises(tm.JobError, match="64 MiB"):
        tm.submit(huge_field, [2]).watch().fetch()
    with tm.connect() as client:
        with pytest.raises(tm.LimitError, match="THUEMAHLER_MEMORY"):
            client.solve(huge_field, [2])
        assert pairs(client.solve(**CUBIC)) == CUBIC_PAIRS
