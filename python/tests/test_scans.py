"""The layout of a scan, in a stored file from sqhd's writer.

Its made-up values are 100 point + 10 t + site, over grid.points = [4, 2] and method = [twa,
positive-p]. The last point ends after t = 0.
"""

from pathlib import Path

import numpy as np
import pytest
import xarray as xr

import sqhd

FOLDER = Path(__file__).resolve().parent / "scan"


def test_scanned_keys_are_the_first_dimensions():
    results = sqhd.open(FOLDER)
    assert results.scan == ["grid.points", "method"]
    assert results["number"].dims == ("grid.points", "method", "t")
    point = {"grid.points": 2, "method": "positive-p"}
    np.testing.assert_array_equal(results["number"].sel(point), [300, np.nan])
    density = results["density"].sel(point).sel(t=0)
    np.testing.assert_array_equal(density, [300, 301, np.nan, np.nan])
    np.testing.assert_array_equal(density.x, [-2, 0, np.nan, np.nan])


@pytest.mark.parametrize("engine", ["h5netcdf", "netcdf4"])
def test_xarray_finds_the_scan_by_itself(engine):
    with xr.open_dataset(FOLDER / "results.h5", group="density", engine=engine) as data:
        xr.testing.assert_equal(data["value"], sqhd.open(FOLDER)["density"])


def test_a_total_at_one_time_is_drawn_along_the_scan():
    results = sqhd.open(FOLDER)
    ax = results.plot("number", t=0)
    assert (ax.get_xlabel(), ax.lines[1].get_label()) == ("grid.points", "method = positive-p")
    assert ax.lines[1].get_xydata().tolist() == [[2, 300], [4, 100]]
    ax = results.plot("number", {"grid.points": 4}, t=1)
    assert (ax.get_xlabel(), list(ax.lines[0].get_ydata())) == ("method", [10, 110])


def test_each_point_is_drawn_on_its_own_grid():
    ax = sqhd.open(FOLDER).plot("density", method="twa")
    assert ax.lines[0].get_xydata().tolist() == [[-2, 10], [-1, 11], [0, 12], [1, 13]]
    assert ax.lines[1].get_xydata()[:2].tolist() == [[-2, 210], [0, 211]]
