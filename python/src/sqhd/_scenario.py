"""From dicts to the file and the overrides that the command takes."""

from __future__ import annotations

import json
import math
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ._arrays import is_array, new_file, write_table
from ._blocks import Block, block_at, blocks, is_list, join, nested
from ._errors import InputError
from ._tables import take_named_arrays

_FIELD = r"(components\.[^.]+\.)?"
_TAKES_POTENTIAL = re.compile(rf"gas|components\.[^.]+|{_FIELD}initial\.ground-state", re.I)
_TAKES_STATE = re.compile(rf"{_FIELD}initial", re.I)
_KEY = re.compile(r"[\w-]+(\[(\d+|\+)\])?")
_TABLE_KEY = re.compile(r"(gas|initial|components|tables)\..*\b(potential-)?file", re.I)

#: A longer array is meant as values at sites, unless it is scanned.
_LONGEST_LIST = 3


def text_of(scenario: Mapping[str, Any], folder: Path) -> str:
    """The scenario as JSON, in which no text can be taken for syntax. Tables go to the folder."""
    block = nested(scenario)
    take_named_arrays(block, folder)
    _take_scanned_arrays(block, folder, [])
    return json.dumps(_plain(block, "", folder, overriding=False), indent=1)


def overrides_of(
    changes: Mapping[str, Any], folder: Path, earlier: Sequence[Mapping[str, Any]] = ()
) -> list[str]:
    """The KEY=VALUE of each change to the earlier dicts. A block changes only the keys it names."""
    block = nested(changes)
    before = [nested(settings) for settings in earlier]
    take_named_arrays(block, folder)
    _take_scanned_arrays(block, folder, before)
    for path, state in blocks(block, ""):
        if _TAKES_STATE.fullmatch(path) and is_array(state.get("density")):
            state.update(_phase_array(path, [*before, block]))
    return list(_assignments(_plain(block, "", folder, overriding=True), ""))


def _assignments(block: Block, path: str) -> Iterator[str]:
    for key, value in block.items():
        here = join(path, key)
        if not _KEY.fullmatch(key):
            raise InputError(
                f"{here!r} is not a key; use letters, digits and hyphens, and [1] or [+] for an"
                " item of a list"
            )
        if key.endswith("[+]") and not _is_scanned(here):
            # Each assignment adds an item, so a block goes whole.
            items = value if isinstance(value, list) else [value]
            yield from (f"{here}={json.dumps(item)}" for item in items)
        elif isinstance(value, dict) and value:
            yield from _assignments(value, here)
        else:
            yield f"{here}={json.dumps(value)}"


def _plain(value: Any, path: str, folder: Path, overriding: bool) -> Any:
    """What JSON can hold."""
    if isinstance(value, Mapping):
        block = nested(value, path)
        tables = _take_arrays(block, path, folder, overriding)
        plain = {k: _plain(v, join(path, k), folder, overriding) for k, v in block.items()}
        return {**plain, **tables}
    if is_array(value) and value.size > _LONGEST_LIST and not _takes_long_list(path):
        raise InputError(
            f"{path}: takes no array. Arrays serve as a potential, as initial.field or"
            " initial.density with initial.phase, in tables, and with a coordinate t as any"
            " formula; give a formula here"
        )
    if _is_scanned(path) and is_list(value):
        key = path.partition(".")[2]
        return [_plain(item, key, folder, overriding) for item in value]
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
    if is_list(value):
        return [_plain(item, path, folder, overriding) for item in value]
    raise InputError(
        f"{path}: cannot be a {type(value).__name__}; give a number, a formula as a string,"
        " a list, a dict or an array"
    )


def _is_scanned(path: str) -> bool:
    return path.lower().startswith("scan.")


def _takes_long_list(path: str) -> bool:
    return _is_scanned(path) or path.lower().removesuffix("[+]") in ("observables", "hamiltonian")


def _array_keys(path: str) -> tuple[list[str], str]:
    """The keys of a block that take arrays, and the key of the table that replaces them."""
    if _TAKES_POTENTIAL.fullmatch(path):
        return ["potential"], "potential-file"
    return (["field", "density", "phase"] if _TAKES_STATE.fullmatch(path) else []), "file"


def _phase_array(path: str, settings: Sequence[Block]) -> Block:
    """The phase in force, if it is an array: it shares its table with the density."""
    given = [b for root in settings for at, b in blocks(root, "") if at == path and "phase" in b]
    return {"phase": given[-1]["phase"]} if given and is_array(given[-1]["phase"]) else {}


def _take_scanned_arrays(root: Block, folder: Path, before: Sequence[Block]) -> None:
    """Turns each scan over arrays into one over their tables."""
    scan = root.get("scan")
    for path, axes in blocks(scan, "") if isinstance(scan, dict) else ():
        keys, table_key = _array_keys(path)
        for key, values in list(axes.items()):
            # Every key goes back in its turn, which keeps the order of the axes.
            del axes[key]
            items = list(values) if key in keys and is_list(values) else []
            if not any(map(is_array, items)):
                axes[key] = items or values
                continue
            if not all(map(is_array, items)) or table_key in axes:
                raise InputError(f"scan.{path}.{key}: scan one key of {path} over arrays alone")
            phase = _phase_array(path, [*before, root]) if key == "density" else {}
            tables = [_take_arrays({key: item, **phase}, path, folder, True) for item in items]
            axes[table_key] = [table.pop(table_key) for table in tables]
            block_at(root, path).update(tables[0])


def _take_arrays(block: Block, path: str, folder: Path, overriding: bool) -> Block:
    """Moves a block's arrays to a table, and returns the keys that take their place."""
    keys, table_key = _array_keys(path)
    arrays = {key: block.pop(key) for key in keys if is_array(block.get(key))}
    if not arrays:
        return {}
    if list(arrays) == ["phase"] or ("field" in arrays and len(arrays) > 1):
        raise InputError(f"{path}: give an array as field, as density, or as density and phase")
    if block.get(table_key) is not None:
        raise InputError(f"{path}.{table_key}: cannot go with an array; remove one")
    file = new_file(folder)
    write_table(file, path, arrays)
    # The table replaces whichever formula the scenario has for the same thing.
    formulas = [key for key in keys if key != "phase" or "field" in arrays or key in arrays]
    removed = {key: None for key in formulas if overriding and key not in block}
    return {**removed, table_key: str(file)}
