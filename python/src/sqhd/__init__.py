"""Runs sqhd, a simulator of interacting Bose gases, and opens its results as xarray objects."""

from ._arrays import axis
from ._commands import Check, check, resume, run
from ._errors import InputError, RunError, SqhdError, SqhdWarning
from ._results import Results, open
from ._version import VERSION as __version__

__all__ = [
    "Check",
    "InputError",
    "Results",
    "RunError",
    "SqhdError",
    "SqhdWarning",
    "__version__",
    "axis",
    "check",
    "open",
    "resume",
    "run",
]
