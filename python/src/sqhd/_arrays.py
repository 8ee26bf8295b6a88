"""Arrays as initial fields, potentials and functions of time. They reach sqhd as tables."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError

AXES = ("x", "y", "z")
Columns = dict[str, NDArray[Any]]


def axis(points: int, length: float, boundary: str = "periodic") -> NDArray[np.float64]:
    """The positions of a grid's sites along one axis."""
    sites = np.arange(points, dtype=np.float64)
    if boundary == "periodic":
        return -length / 2 + sites * length / points
    if boundary == "walls":
        return -length / 2 + (sites + 1) * length / (points + 1)
    raise InputError(f"boundary: {boundary!r} is not known; use 'periodic' or 'walls'")


def is_array(value: object) -> bool:
    return hasattr(value, "__array__") and len(getattr(value, "shape", ())) > 0


def is_of_time(value: object) -> bool:
    """Whether it is an xarray with the dimension t, or a pandas Series whose index is so named."""
    index = getattr(getattr(value, "index", None), "name", None)
    return is_array(value) and ("t" in getattr(value, "dims", ()) or index == "t")


def write_named(file: Path, key: str, array: Any) -> None:
    """Writes an array over t, or over the grid, as a table whose column is called value."""
    sites, values = _times(key, array) if is_of_time(array) else _flatten(key, array, False)
    _save(file, {**sites, "value": values})


def _times(key: str, array: Any) -> tuple[Columns, NDArray[Any]]:
    if len(array.shape) > 1:
        raise InputError(f"{key}: the array has the axes {array.dims}; multiply two tables")
    if hasattr(array, "dims") and "t" not in array.coords:
        raise InputError(f"{key}: the array has no times; give it coords={{'t': ...}}")
    times = array["t"] if hasattr(array, "dims") else array.index
    return {"t": _numbers(f"{key}, its t", times, False)}, _numbers(key, array, False)


def write_table(file: Path, block: str, arrays: dict[str, Any]) -> None:
    """Writes arrays of one block, by their keys: potential, field, or density and phase."""
    columns: Columns = {}
    for key, array in arrays.items():
        sites, values = _flatten(f"{block}.{key}", array, may_be_complex=key == "field")
        if columns and not all(
            name in columns and np.array_equal(columns[name], at) for name, at in sites.items()
        ):
            raise InputError(f"{block}: the arrays {' and '.join(arrays)} are on different sites")
        columns.update(sites)
        if key == "field":
            columns.update(density=values.real**2 + values.imag**2, phase=np.angle(values))
        else:
            columns[key] = values
    _save(file, columns)


def _save(file: Path, columns: Columns) -> None:
    table = np.column_stack(list(columns.values()))
    np.savetxt(file, table, fmt="%.17g", header=" ".join(columns), comments="")


def _flatten(key: str, array: Any, may_be_complex: bool) -> tuple[Columns, NDArray[Any]]:
    """The sites and the values. An xarray's axes go by name, and sqhd checks its coordinates."""
    dims = getattr(array, "dims", None)
    names = AXES[: len(array.shape)]
    if len(array.shape) > len(AXES) or (dims is not None and set(dims) != set(names)):
        raise InputError(f"{key}: the array has the axes {dims or array.shape}; give x[, y, z]")
    values = _numbers(key, array if dims is None else array.transpose(*names), may_be_complex)
    if dims is not None and all(name in array.coords for name in names):
        axes = {name: np.asarray(array[name]) for name in names}
    else:
        axes = {"i" + name: np.arange(size) for name, size in zip(names, values.shape)}
    grids = np.meshgrid(*axes.values(), indexing="ij")
    sites = {name: grid.ravel() for name, grid in zip(axes, grids)}
    return sites, values.ravel()


def _numbers(key: str, array: Any, may_be_complex: bool) -> NDArray[Any]:
    values = np.asarray(array)
    if values.dtype.kind not in ("biufc" if may_be_complex else "biuf"):
        advice = "; give a complex one as initial.field, or as two tables"
        raise InputError(
            f"{key}: the array holds {values.dtype}, not real numbers"
            + (advice if values.dtype.kind == "c" else "")
        )
    if np.ma.is_masked(array) or not np.isfinite(values).all():  # type: ignore[no-untyped-call]
        raise InputError(f"{key}: the array holds NaN, infinite or masked values; fill them in")
    return values.astype(np.complex128 if may_be_complex else np.float64)


def new_file(folder: Path) -> Path:
    # Keys are the user's text, so they stay out of the file's name.
    return folder / f"array-{len(list(folder.iterdir()))}.txt"
