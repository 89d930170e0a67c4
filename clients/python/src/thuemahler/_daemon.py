"""Finding the binary, and starting and finding daemons."""

from __future__ import annotations

import json
import os
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

from ._errors import DaemonError, StoreError

PathLike = str | os.PathLike[str]

_EXIT_SECONDS = 2


class Address(NamedTuple):
    url: str
    token: str


class PrivateDaemon:
    """A daemon that stores nothing, and ends when this process closes its standard input."""

    def __init__(self) -> None:
        with tempfile.TemporaryFile() as log:
            self._process = _start(["serve", "--exit-with-stdin"], subprocess.PIPE, log.fileno())
            try:
                assert self._process.stdout
                with self._process.stdout as output:
                    line = output.readline()
                if not line:
                    self._process.wait()
                    log.seek(0)
                    cause = _text(log.read()) or f"exit status {self._process.returncode}"
                    raise DaemonError(f"the daemon did not start: {cause}")
                self.address = _address(line, "the daemon's first line")
            except BaseException:
                self.stop()
                raise

    def stop(self) -> None:
        """End the daemon and reap it."""
        self.disown()
        try:
            self._process.wait(_EXIT_SECONDS)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()

    def disown(self) -> None:
        """Close this process's end of the pipe that keeps the daemon alive."""
        assert self._process.stdin
        self._process.stdin.close()
        self._process.poll()  # In a forked child, this tells Popen that there is nothing to reap.


def data_directory(chosen: PathLike | None) -> Path:
    """Return the chosen data directory, or the one that the command line uses by default."""
    if chosen:
        return Path(chosen).expanduser().absolute()
    return Path(os.fsdecode(_run_jobs("dir").removesuffix(b"\n")))


def start_standing(directory: Path) -> Address:
    """Return the address of a data directory's daemon, which is started if need be."""
    output = _run_jobs("start", f"--data-dir={directory}")
    return _address(output, "the output of `thuemahler jobs start`")


def stop_standing(directory: Path) -> None:
    _run_jobs("stop", f"--data-dir={directory}")


def read_address(path: Path) -> Address:
    """Read a connection file, or that of a data directory."""
    path = path / "daemon.json" if path.is_dir() else path
    try:
        return _address(path.read_bytes(), str(path))
    except OSError as error:
        raise DaemonError(
            f"no daemon to join: {path}: {error.strerror}. Start one with "
            "`thuemahler jobs start` or `thuemahler serve --connection-file=FILE`"
        ) from None


def binary() -> str:
    """Return the path of the solver: the user's choice, the package's, or the checkout's."""
    if chosen := os.getenv("THUEMAHLER_BINARY"):
        return chosen
    package = Path(__file__).resolve().parent
    packaged = package / "_bin" / "thuemahler"
    if packaged.exists() or package.parent.name != "src":
        return str(packaged)
    return str(package.parents[3] / "bin" / "thuemahler")


def _start(arguments: list[str], stdin: int, stderr: int) -> subprocess.Popen[bytes]:
    try:
        # In a session of its own, it is missed by the terminal's and Jupyter's interrupts.
        return subprocess.Popen(
            [binary(), *arguments],
            stdin=stdin,
            stdout=subprocess.PIPE,
            stderr=stderr,
            start_new_session=True,
        )
    except OSError as error:
        raise DaemonError(f"cannot run the solver {binary()}: {error.strerror}") from None


def _run_jobs(command: str, *flags: str) -> bytes:
    with _start(["jobs", command, *flags], subprocess.DEVNULL, subprocess.PIPE) as process:
        output, messages = process.communicate()
    if process.returncode:
        raise StoreError(_text(messages) or f"`thuemahler jobs {command}` failed")
    return output


def _address(text: bytes, source: str) -> Address:
    try:
        connection = json.loads(text)
        return Address(str(connection["url"]), str(connection["token"]))
    except (ValueError, KeyError, TypeError):
        raise DaemonError(f'{source} does not hold a daemon\'s "url" and "token"') from None


def _text(messages: bytes) -> str:
    return messages.decode(errors="replace").strip().removeprefix("thuemahler: ")
