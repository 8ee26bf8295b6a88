"""A process that cannot start or is ended. These run last, as they end the warm one."""

import contextlib
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import sqhd
from sqhd import _process

pytestmark = pytest.mark.filterwarnings("ignore::sqhd.SqhdWarning")

ENDLESS = {
    "method": "twa",
    "grid": {"points": 16, "length": 1},
    "gas.coupling": 0.01,
    "initial.density": 1e4,
    "time": {"end": 1e-4, "steps": 10},
    "ensemble": {"trajectories": 10**11, "seed": 1},
}


def test_no_java_is_a_failure_in_words(monkeypatch, tmp_path):
    monkeypatch.setenv("JAVA_HOME", str(tmp_path))
    with pytest.raises(sqhd.RunError, match="JAVA_HOME"):
        sqhd.run(ENDLESS, time_limit=1)


def processes_in(folder):
    found = []
    for link in Path("/proc").glob("[0-9]*/cwd"):
        with contextlib.suppress(OSError):
            if link.readlink() == folder and int(link.parent.name) != os.getpid():
                found.append(int(link.parent.name))
    return found


@contextlib.contextmanager
def python_at_work(call):
    """Another Python, once its progress bar shows trajectories."""
    code = f"import signal, sqhd; signal.signal(signal.SIGINT, signal.default_int_handler); {call}"
    with subprocess.Popen([sys.executable, "-c", code], stderr=subprocess.PIPE) as python:
        try:
            shown = b""
            while b"/s" not in shown:
                data = python.stderr.read1()
                assert data, shown.decode()
                shown += data
            assert b"0%|" in shown
            yield python
        finally:
            python.kill()


@pytest.mark.skipif(sys.platform != "linux", reason="looks for processes in /proc")
def test_an_interrupt_or_a_kill_leaves_a_run_that_resumes_and_no_process(tmp_path):
    _process._close_idle()
    with python_at_work(f"sqhd.run({ENDLESS!r}, 'out', workers=1, time_limit=60)") as python:
        python.send_signal(signal.SIGINT)
        said = python.communicate()[1].decode()
    assert "sqhd.resume('out')" in said and said.endswith("KeyboardInterrupt\n")
    assert processes_in(tmp_path) == []
    assert sqhd.open("out").status == "interrupted"

    with python_at_work("sqhd.resume('out', workers=1, time_limit=60)"):
        assert processes_in(tmp_path)
    while processes_in(tmp_path):
        time.sleep(0.1)
    stopped = sqhd.open("out")
    assert stopped.status == "interrupted"

    total = stopped.summary["trajectories"] + 1000
    results = sqhd.resume(stopped, trajectories=total, progress=False)
    assert (results.status, results.summary["trajectories"]) == ("complete", total)
