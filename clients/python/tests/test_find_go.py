import os
import shutil
import subprocess

import pytest

from support import CHECKOUT


@pytest.fixture
def checkout(tmp_path):
    """Return a checkout for which every real Go is too old."""
    (tmp_path / ".ci").mkdir()
    shutil.copy(CHECKOUT / ".ci/find-go", tmp_path / ".ci")
    (tmp_path / "go.mod").write_text("module future\n\ngo 1.999.0\n")
    return tmp_path


def find_go(checkout):
    # Neither Go nor Python may fetch anything.
    environment = os.environ | {"GOTOOLCHAIN": "local", "PYTHON": "false"}
    command = [checkout / ".ci/find-go"]
    return subprocess.run(command, env=environment, capture_output=True, text=True)


def test_an_old_go_is_never_the_answer(checkout):
    run = find_go(checkout)
    assert (run.returncode, run.stdout) == (1, "")
    assert "no Go 1.999.0 or later, and fetching it needs Python" in run.stderr
    assert list((checkout / ".tools").iterdir()) == []


def test_a_fetched_go_is_used_again(checkout):
    go = checkout / ".tools/go-bin/go/bin/go"
    go.parent.mkdir(parents=True)
    go.write_text("#!/bin/sh\necho /fetched\n")
    go.chmod(0o700)
    run = find_go(checkout)
    assert (run.returncode, run.stdout, run.stderr) == (0, "/fetched\n", "")
