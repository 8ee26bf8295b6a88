"""Runs commands in a process that stays warm between them, and never outlives its caller."""

from __future__ import annotations

import atexit
import contextlib
import json
import os
import signal
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from ._console import COLUMNS, Console
from ._errors import InputError, RunError

_BAD_INPUT = 2

#: What runs once in a command runs often in a warm process, so Java compiles it sooner there.
_COMPILE_SOON = (
    "-XX:Tier3InvocationThreshold=25 -XX:Tier3MinInvocationThreshold=12"
    " -XX:Tier3CompileThreshold=250 -XX:Tier0InvokeNotifyFreqLog=4"
)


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


class _Process:
    """The command in a session of its own, so that an interrupt reaches it once, through us.

    After a command it may stay for the next, which it says by a zero byte and the exit status.
    """

    def __init__(self, arguments: Sequence[str], setting: object) -> None:
        self.setting = setting
        command = [*launcher(), *arguments]
        options = f"{_COMPILE_SOON} {os.environ.get('SQHD_JAVA_OPTS', '')} -Dsqhd.columns={COLUMNS}"
        settings = {"SQHD_JAVA_OPTS": f"{options} -Dsqhd.stay=true", "SQHD_COMMAND": "sqhd"}
        self._output = tempfile.TemporaryFile(buffering=0)
        try:
            self._java = subprocess.Popen(
                command,
                stdin=subprocess.PIPE,
                stdout=self._output,
                stderr=subprocess.PIPE,
                bufsize=0,
                env={**os.environ, **settings},
                start_new_session=True,
            )
            # If Python is killed, as by a notebook's restart, this pipe closes with no line.
            self._guard = subprocess.Popen(
                ["sh", "-c", 'read -r _ || kill -TERM "-$0"', str(self._java.pid)],
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                start_new_session=True,
            )
        except OSError as error:
            self._output.close()
            raise RunError(f"Cannot start sqhd: {error}") from None

    def alive(self) -> bool:
        return self._java.poll() is None

    def take(self, arguments: Sequence[str]) -> bool:
        """Gives it a further command, unless it has died."""
        assert self._java.stdin is not None
        self._output.seek(0)  # The process shares this position.
        self._output.truncate()
        line = memoryview(json.dumps(list(arguments)).encode() + b"\n")
        with contextlib.suppress(BrokenPipeError):
            while line:
                line = line[os.write(self._java.stdin.fileno(), line):]
        return not line

    def follow(self, console: Console) -> int:
        """On an interrupt the command may save the run. A second one does not wait for that."""
        try:
            return self._read(console)
        except BaseException:
            self._signal(signal.SIGTERM)
            while self.alive():
                self._read(console)
            raise

    def output(self) -> str:
        self._output.seek(0)
        return self._output.read().decode(errors="replace")

    def close(self) -> None:
        self._signal(signal.SIGKILL)
        self._java.wait()
        self._guard.communicate(b"\n")
        self.disown()

    def disown(self) -> None:
        """Closes this Python's ends of the pipes."""
        for file in (self._java.stdin, self._java.stderr, self._guard.stdin, self._output):
            if file is not None:
                file.close()

    def _read(self, console: Console) -> int:
        assert self._java.stderr is not None
        while data := self._java.stderr.read(1 << 16):
            said, ready, status = data.partition(b"\0")
            console.feed(said)
            if ready:
                return int(status if b"\n" in status else status + self._java.stderr.readline())
        return self._java.wait()

    def _signal(self, number: int) -> None:
        if self.alive():
            with contextlib.suppress(ProcessLookupError):
                os.killpg(self._java.pid, number)


#: The processes that wait for a command: one for each thread that has called at the same time.
_idle: list[_Process] = []


def call(arguments: Sequence[str], console: Console) -> str:
    """Runs a command to its end, and returns its standard output."""
    process = _started(arguments)
    try:
        status = process.follow(console)
        output = process.output()
    except BaseException:
        process.close()
        raise
    if process.alive():
        _idle.append(process)
    else:
        process.close()
    if status == 0:
        return output
    message = "\n".join(console.errors or [_ending(status), *console.notes[-10:]])
    raise (InputError if status == _BAD_INPUT else RunError)(message)


def _started(arguments: Sequence[str]) -> _Process:
    """A warm process serves only if a new one would have its folder and environment."""
    setting = (os.getcwd(), os.stat(".").st_ino, dict(os.environ))
    for process in _take_idle():
        if process.setting == setting and process.alive() and process.take(arguments):
            return process
        process.close()
    return _Process(arguments, setting)


def _take_idle() -> Iterator[_Process]:
    with contextlib.suppress(IndexError):
        while True:
            yield _idle.pop()


@atexit.register
def _close_idle() -> None:
    for process in _take_idle():
        process.close()


def _disown_idle() -> None:
    """The processes that a forked Python inherits are its parent's."""
    for process in _take_idle():
        process.disown()


if os.name == "posix":
    os.register_at_fork(after_in_child=_disown_idle)


def _ending(status: int) -> str:
    if 0 < status <= 128:
        return f"sqhd ended with status {status}."
    number = -status if status < 0 else status - 128
    cause = ", as happens when memory runs out" if number == signal.SIGKILL else ""
    return f"sqhd was ended by signal {number}{cause}. sqhd.resume continues what it had saved."
