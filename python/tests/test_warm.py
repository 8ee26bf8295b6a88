"""The process that stays warm between commands."""

import multiprocessing
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import sqhd
from sqhd import _process
from sqhd._console import Console

pytestmark = [
    pytest.mark.filterwarnings("ignore::sqhd.SqhdWarning"),
    pytest.mark.skipif(sys.platform != "linux", reason="looks at processes in /proc"),
]

GAS = """
    method = twa
    grid { points = 16, length = 8 }, gas.coupling = 0.01, initial.density = 100
    time { end = 0.1, steps = 20, samples = 2 }, ensemble { trajectories = 64, seed = 1 }
"""


def warm():
    (process,) = _process._idle
    return Path("/proc", str(process._java.pid))


def table(out, **changes):
    sqhd.run(GAS, out, set=changes, force=True, progress=False).close()
    return Path(out, "density.csv").read_bytes()


def test_it_gives_a_cold_runs_bits_does_not_grow_and_is_replaced_when_it_dies():
    _process._close_idle()
    cold = table("out")
    first = warm()
    with pytest.raises(sqhd.InputError, match="method"):
        table("out", method="unknown")
    assert table("out", method="positive-p") != cold
    held = [len(list((first / part).iterdir())) for part in ("task", "fd")]
    for _ in range(12):
        assert table("out") == cold
    assert warm() == first
    # Compiler threads come and go; one leak a run would add twelve.
    for part, before in zip(("task", "fd"), held):
        # On a busy machine the last run's threads may still be ending.
        deadline = time.monotonic() + 30
        while len(list((first / part).iterdir())) >= before + 6 and time.monotonic() < deadline:
            time.sleep(0.1)
        assert len(list((first / part).iterdir())) < before + 6
    assert not any(map(has_port, first.glob("fd/*")))

    os.kill(int(first.name), signal.SIGKILL)
    _process._idle[0]._java.wait()
    assert table("out") == cold

    with multiprocessing.get_context("fork").Pool(1) as pool, ThreadPoolExecutor(1) as thread:
        forked, threaded = pool.apply_async(table, ["forked"]), thread.submit(table, "threaded")
        assert [forked.get(120), threaded.result(120)] == [cold, cold]


def test_each_command_has_its_own_output():
    first, second = (_process.call(["--version"], Console(quiet=True)) for _ in range(2))
    assert first == second and first.startswith("sqhd")


def has_port(descriptor):
    inode = os.readlink(descriptor).removeprefix("socket:[").removesuffix("]")
    tables = [Path("/proc/net", name) for name in ("tcp", "tcp6")]
    return any(inode in table.read_text().split() for table in tables if table.exists())


def test_it_ends_with_python():
    code = f"import sqhd; sqhd.check({GAS!r}); print(sqhd._process._idle[0]._java.pid)"
    pid = subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout
    assert not Path("/proc", pid.decode().strip()).exists()
