"""Turns arrays into the named tables of a scenario."""

from __future__ import annotations

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ._arrays import is_array, is_of_time, new_file, write_named
from ._blocks import Block, block_at, is_list, join, leaves, nested
from ._errors import InputError


def take_named_arrays(root: Block, folder: Path) -> None:
    """Turns the arrays in tables into files, and each array over t elsewhere into such a table."""
    given = root["tables"] if isinstance(root.get("tables"), dict) else {}
    tables = {
        name: _table(value, f"tables.{name}", folder)
        for name, value in given.items()
        if is_array(value)
    }
    for key in [key for key in root if key not in ("tables", "scan")]:
        root[key] = _named(root[key], key, tables, folder)
    if isinstance(root.get("scan"), dict):
        root["scan"] = _scanned(root, tables, folder)
    if tables:
        root["tables"] = {**given, **tables}


def _named(value: Any, path: str, tables: Block, folder: Path) -> Any:
    """The value with the name of a new table in the place of each array over t."""
    if isinstance(value, Mapping):
        return {k: _named(v, join(path, k), tables, folder) for k, v in nested(value, path).items()}
    if isinstance(value, (list, tuple)):
        return [_named(item, f"{path}[{n}]", tables, folder) for n, item in enumerate(value, 1)]
    if not is_of_time(value):
        return value
    tables[_table_name(path)] = _table(value, path, folder)
    return _table_name(path)


def _scanned(root: Block, tables: Block, folder: Path) -> Block:
    """The scan, with each axis over such arrays as one over the files of a table."""
    axes: Block = {}
    for path, values in leaves(root["scan"], ""):
        items = list(values) if is_list(values) else []
        own = re.fullmatch(r"tables\.([^.]+)", path)
        arrays = list(map(is_array if own else is_of_time, items))
        if not any(arrays):
            axes[path] = items or values
            continue
        if not all(arrays):
            raise InputError(f"scan.{path}: scan it over such arrays alone")
        name = own[1] if own else _table_name(path)
        axes[f"tables.{name}.file"] = [_file(item, f"scan.{path}", folder) for item in items]
        tables[name] = {"column": "value"}
        if not own:
            parent, _, key = path.rpartition(".")
            block_at(root, parent)[key] = name
    return nested(axes, "scan")


def _table(array: Any, path: str, folder: Path) -> Block:
    return {"file": _file(array, path, folder), "column": "value"}


def _file(array: Any, path: str, folder: Path) -> str:
    file = new_file(folder)
    write_named(file, path, array)
    return str(file)


def _table_name(path: str) -> str:
    """That of the table which stands for a key's array."""
    return re.sub(r"\W+", "_", path.removeprefix("parameters.")).strip("_") + "_table"
