"""Runs that several tests read. Each start of Java takes seconds, so there are few."""

import warnings
from pathlib import Path

import matplotlib
import pytest

import sqhd

matplotlib.use("Agg")
ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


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
