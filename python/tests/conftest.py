"""Runs that several tests read. Each start of Java takes seconds, so there are few."""

import os
import shutil
import warnings
from pathlib import Path

import matplotlib
import pytest

import sqhd

matplotlib.use("Agg")
ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(autouse=True)
def tmp_path(tmp_path_factory, monkeypatch):
    """The working folder. It is emptied, not replaced, so that one process stays warm."""
    folder = tmp_path_factory.getbasetemp() / "work"
    folder.mkdir(exist_ok=True)
    for entry in folder.iterdir():
        shutil.rmtree(entry) if entry.is_dir() and not entry.is_symlink() else entry.unlink()
    monkeypatch.chdir(folder)
    return folder


@pytest.hookimpl(tryfirst=True)
def pytest_pyfunc_call():
    """A change of the environment would replace that process too."""
    os.environ["PYTEST_CURRENT_TEST"] = ""


@pytest.fixture(scope="session")
def shock(tmp_path_factory):
    """The bundled shock wave with few trajectories, and the warnings that it gave."""
    changes = {
        "grid.points": 60,
        "ensemble": {"trajectories": 64},
        "time": {"steps": 20, "check-step": True},
        "observables": ["density", "number", "g1-origin", "g2-same", "g2"],
    }
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", sqhd.SqhdWarning)
        results = sqhd.run("shock-wave", tmp_path_factory.mktemp("a b") / "-ħ", set=changes)
    return results, [str(w.message) for w in caught if w.category is sqhd.SqhdWarning]


@pytest.fixture
def root():
    return ROOT
