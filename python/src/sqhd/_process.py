"""Runs the command, and sees that it never outlives its caller."""

from __future__ import annotations

import contextlib
import os
import signal
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from ._console import COLUMNS, Console
from ._errors import InputError, RunError

_BAD_INPUT = 2


def launcher() -> list[str]:
    """SQHD_LAUNCHER, or the wheel's launcher, or that of the checkout which holds this file."""
    if os.name != "posix":
        raise RunError("On Windows, run sqhd from Python within WSL. sqhd.open works anywhere.")
    if os.environ.get("SQHD_LAUNCHER"):
        return [os.environ["SQHD_LAUNCHER"]]
    package = Path(__file__).resolve().parent
    for script in (package / "_java/bin/sqhd", package / "../../../sqhd"):
        if script.is_file():
            return ["sh", str(script.resolve())]
    raise RunError("This copy of sqhd lacks its jars. Install it again, or set SQHD_LAUNCHER.")


def call(arguments: Sequence[str], console: Console) -> str:
    """Runs the command to its end, and returns its standard output."""
    with tempfile.TemporaryFile() as output:
        with _started(arguments, output.fileno()) as process:
            status = _follow(process, console)
        if status == 0:
            output.seek(0)
            return output.read().decode(errors="replace")
    message = "\n".join(console.errors or [_ending(status), *console.notes[-10:]])
    raise (InputError if status == _BAD_INPUT else RunError)(message)


@contextlib.contextmanager
def _started(arguments: Sequence[str], output: int) -> Iterator[subprocess.Popen[bytes]]:
    """The command in a session of its own, so that an interrupt reaches it once, through us."""
    options = f"{os.environ.get('SQHD_JAVA_OPTS', '')} -Dsqhd.columns={COLUMNS}"
    try:
        process = subprocess.Popen(
            [*launcher(), *arguments],
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.PIPE,
            bufsize=0,
            env={**os.environ, "SQHD_JAVA_OPTS": options, "SQHD_COMMAND": "sqhd"},
            start_new_session=True,
        )
    except OSError as error:
        raise RunError(f"Cannot start sqhd: {error}") from None
    with process, contextlib.ExitStack() as stack:
        try:
            # If Python is killed, as by a notebook's restart, this pipe closes with no line.
            guard = subprocess.Popen(
                ["sh", "-c", 'read -r _ || kill -TERM "-$0"', str(process.pid)],
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                start_new_session=True,
            )
            stack.callback(guard.communicate, b"\n")
            yield process
        finally:
            _signal(process, signal.SIGKILL)
            process.wait()


def _follow(process: subprocess.Popen[bytes], console: Console) -> int:
    """On an interrupt the command may save the run. A second interrupt does not wait for that."""
    try:
        return _read_to_end(process, console)
    except BaseException:
        _signal(process, signal.SIGTERM)
        _read_to_end(process, console)
        raise


def _read_to_end(process: subprocess.Popen[bytes], console: Console) -> int:
    assert process.stderr is not None
    while data := process.stderr.read(1 << 16):
        console.feed(data)
    return process.wait()


def _signal(process: subprocess.Popen[bytes], number: int) -> None:
    if process.poll() is None:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, number)


def _ending(status: int) -> str:
    if 0 < status <= 128:
        return f"sqhd ended with status {status}."
    number = -status if status < 0 else status - 128
    cause = ", as happens when memory runs out" if number == signal.SIGKILL else ""
    return f"sqhd was ended by signal {number}{cause}. sqhd.resume continues what it had saved."
