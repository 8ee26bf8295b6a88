"""From dicts to the file and the overrides that the command takes."""

from __future__ import annotations

import json
import math
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ._arrays import is_array, write_table
from ._errors import InputError

Block = dict[str, Any]

_FIELD = r"(components\.[^.]+\.)?"
_TAKES_POTENTIAL = re.compile(rf"gas|components\.[^.]+|{_FIELD}initial\.ground-state", re.I)
_TAKES_STATE = re.compile(rf"{_FIELD}initial", re.I)
_TABLE_KEY = re.compile(r"(scan\.)?(gas|initial|components)\..*\b(potential-)?file", re.I)

#: A longer array is meant as values at sites, unless it is scanned.
_LONGEST_LIST = 3


def text_of(scenario: Mapping[str, Any], folder: Path) -> str:
    """The scenario as JSON, in which no text can be taken for syntax. Tables go to the folder."""
    return json.dumps(_plain(_nested(scenario), "", folder, overriding=False), indent=1)


def overrides_of(changes: Mapping[str, Any], folder: Path) -> list[str]:
    """The KEY=VALUE of each change. A block changes only the keys that it names."""
    return list(_assignments(_plain(_nested(changes), "", folder, overriding=True), ""))


def _assignments(block: Block, path: str) -> Iterator[str]:
    for key, value in block.items():
        here = _join(path, key)
        if not re.fullmatch(r"[\w-]+", key):
            raise InputError(f"{here!r} is not a key; use letters, digits and hyphens")
        if isinstance(value, dict) and value:
            yield from _assignments(value, here)
        else:
            yield f"{here}={json.dumps(value)}"


def _nested(settings: Mapping[str, Any], path: str = "") -> Block:
    """Turns {"a.b": 1} into {"a": {"b": 1}}."""
    block: Block = {}
    for key, value in settings.items():
        if not isinstance(key, str):
            raise InputError(f"{path or 'scenario'}: the key {key!r} is not a string")
        head, dot, rest = key.partition(".")
        if dot or isinstance(value, Mapping):
            value = _nested({rest: value} if dot else value, _join(path, head))
        _merge(block, head, value, path)
    return block


def _merge(block: Block, key: str, value: Any, path: str) -> None:
    if key not in block:
        block[key] = value
    elif isinstance(value, dict) and isinstance(block[key], dict):
        for inner, item in value.items():
            _merge(block[key], inner, item, _join(path, key))
    else:
        raise InputError(f"{_join(path, key)}: is given twice; keep one")


def _plain(value: Any, path: str, folder: Path, overriding: bool) -> Any:
    """What JSON can hold."""
    if isinstance(value, Mapping):
        block = _nested(value, path)
        tables = _take_arrays(block, path, folder, overriding)
        plain = {k: _plain(v, _join(path, k), folder, overriding) for k, v in block.items()}
        return {**plain, **tables}
    if is_array(value) and value.size > _LONGEST_LIST and not _takes_long_list(path):
        raise InputError(
            f"{path}: takes no array. Arrays serve as a potential, and as initial.field or"
            " initial.density with initial.phase; give a formula here"
        )
    if hasattr(value, "__array__"):
        value = np.asarray(value).tolist()
    if isinstance(value, (str, os.PathLike)):
        text = os.fsdecode(value)
        return os.path.abspath(text) if _TABLE_KEY.fullmatch(path) and "://" not in text else text
    if isinstance(value, (float, complex)) and not math.isfinite(abs(value)):
        raise InputError(f"{path}: {value} is not a finite number")
    if isinstance(value, complex):
        return f"({value.real!r} + ({value.imag!r})*i)"
    if value is None or isinstance(value, (int, float)):
        return value
    if isinstance(value, Iterable) and not isinstance(value, (bytes, set, frozenset)):
        return [_plain(item, path, folder, overriding) for item in value]
    raise InputError(
        f"{path}: cannot be a {type(value).__name__}; give a number, a formula as a string,"
        " a list, a dict or an array"
    )


def _takes_long_list(path: str) -> bool:
    return path.lower().startswith("scan.") or path.lower() in ("observables", "hamiltonian")


def _take_arrays(block: Block, path: str, folder: Path, overriding: bool) -> Block:
    """Moves a block's arrays to a table, and returns the keys that take their place."""
    if _TAKES_POTENTIAL.fullmatch(path):
        keys, table_key = ["potential"], "potential-file"
    elif _TAKES_STATE.fullmatch(path):
        keys, table_key = ["field", "density", "phase"], "file"
    else:
        return {}
    arrays = {key: block.pop(key) for key in keys if is_array(block.get(key))}
    if not arrays:
        return {}
    if list(arrays) == ["phase"] or ("field" in arrays and len(arrays) > 1):
        raise InputError(f"{path}: give an array as field, as density, or as density and phase")
    if block.get(table_key) is not None:
        raise InputError(f"{path}.{table_key}: cannot go with an array; remove one")
    # Keys are the user's text, so they stay out of the file's name.
    file = folder / f"array-{len(list(folder.iterdir()))}.txt"
    write_table(file, path, arrays)
    # The table replaces whichever formula the scenario has for the same thing.
    formulas = [key for key in keys if key != "phase" or "field" in arrays or key in arrays]
    removed = {key: None for key in formulas if overriding and key not in block}
    return {**removed, table_key: str(file)}


def _join(path: str, key: str) -> str:
    return f"{path}.{key}" if path else key
