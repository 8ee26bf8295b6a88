"""The package driving the real command."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import sqhd

pytestmark = pytest.mark.filterwarnings("ignore::sqhd.SqhdWarning")


def test_arrays_give_a_displaced_oscillator_in_two_dimensions():
    """The centre follows x0 cos t + v sin t, and the grid is a formula that Python cannot read."""
    x, y = np.meshgrid(sqhd.axis(32, 4 * np.pi), sqhd.axis(24, 10), indexing="ij")
    field = np.exp(-((x - 1) ** 2 + y**2) / 2 + 0.5j * y)
    name = '"}\\ ${HOME} # “ħ”'
    scenario = {
        "name": name,
        "method": "gpe",
        "grid": {"points": np.array([32, 24]), "length": ["4*pi", 10]},
        "gas": {"coupling": 0, "potential": (x**2 + y**2) / 2},
        "initial": {"field": field},
        "time": {"end": 1, "steps": 200, "samples": 2},
    }
    results = sqhd.run(scenario, workers=1, time_limit=600)
    assert results.folder == Path("results/scenario").absolute()
    assert results.summary["name"] == name
    density = results["density"]
    np.testing.assert_allclose(density[0], abs(field) ** 2, atol=1e-14)
    weight = density / density.sum(["x", "y"])
    np.testing.assert_allclose((weight * weight.x).sum(["x", "y"]), np.cos(weight.t), atol=1e-4)
    np.testing.assert_allclose((weight * weight.y).sum(["x", "y"]), np.sin(weight.t) / 2, atol=1e-4)


def test_all_mistakes_come_in_sqhds_words():
    scenario = {
        "method": "twa",
        "grid": {"points": 16, "length": 1},
        "grid.boundry": "walls",
        "gas": {"coupling": 0.01, "potential": np.ones(16)},
        "initial.density": 1e4,
        "time": {"end": 1e-4, "steps": 10, "samples": 3},
    }
    with pytest.raises(sqhd.InputError) as caught:
        sqhd.run(scenario, "out")
    lines = sorted(str(caught.value).splitlines())
    assert lines[0] == "grid.boundry: unknown key; did you mean grid.boundary?"
    assert lines[1].startswith("time.")
    assert not Path("out").exists()


def test_an_array_of_the_wrong_shape_is_refused(root):
    with pytest.raises(sqhd.InputError, match="(?m)^initial.file: the table does not match"):
        sqhd.check(root / "examples/shock-wave.conf", set={"initial.density": np.ones(299)})


def test_check_takes_text_and_gives_the_scales():
    text = """
        method = gpe
        grid { points = 8, length = 2 }, gas.coupling = 1, initial.density = 4
        time { end = 0.01, steps = 10 }
    """
    rows = [line.split() for line in sqhd.check(text).report.splitlines()]
    assert "sound speed at the peak 2".split() in rows


def test_the_command_comes_with_the_package():
    done = subprocess.run([sys.executable, "-m", "sqhd", "--version"], capture_output=True)
    assert done.stdout.decode().strip() == f"sqhd {sqhd.__version__}"


def test_the_manuals_code_runs(root):
    names = {}
    for code in re.findall(r"```python\n(.*?)```", (root / "docs/python.md").read_text(), re.S):
        exec(code, names)
    assert names["results"].summary["trajectories"] == 2000
    np.testing.assert_allclose(names["packet"]["density"].sum("x") * 20 / 128, 10)


def test_a_mixture_from_arrays_turns_through_a_rabi_pulse():
    """A pulse of area 1 moves sin²(1/2) of the atoms, which stay Poissonian in each component."""
    x = sqhd.axis(16, 10)
    trap = x**2 / 2
    results = sqhd.run(
        {
            "method": "twa",
            "parameters": {"Omega": 0, "Na": "sum(n(a))", "Nb": "sum(n(b))"},
            "grid": {"points": 16, "length": 10},
            "components": {
                "a": {"potential": trap, "initial": {"field": np.exp(-trap), "particles": 1e4}},
                "b": {"potential": trap},
            },
            "hamiltonian": ["Omega/2*a'*b + h.c."],
            "time.stages": [
                {"duration": 0.1, "steps": 20, "samples": 1, "parameters": {"Omega": 10}},
                {"duration": 0.1, "steps": 20, "samples": 1},
            ],
            "ensemble": {"trajectories": 1000, "seed": 1},
            "observables": ["a.density", "b.number"],
            "measure": {"squeezing": "variance(Na - Nb)/mean(Na + Nb)"},
        }
    )
    assert results["a.density"].dims == ("t", "x")
    # Five standard errors on six numbers: a false alarm in 300,000 seeds.
    moved = 1e4 * np.sin(0.5) ** 2 * np.array([0, 1, 1])
    for name, expected in {"b.number": moved, "squeezing": 1}.items():
        assert (abs(results[name] - expected) < 5 * results.error(name)).all()
    assert results.error("squeezing").max() < 0.1


def test_a_scan_has_its_keys_as_dimensions_and_keeps_its_arrays():
    """A uniform gas has the energy (g n² / 2 + V n) L."""
    scenario = {
        "method": "gpe",
        "parameters.g": 0,
        "grid": {"points": 8, "length": 2},
        "gas.coupling": "g",
        "time": {"end": 0.01, "steps": 10, "samples": 1},
        "observables": ["energy"],
    }
    scan = {"parameters.g": np.linspace(1, 4, 2), "gas.potential": ["0", "max(1, 2)*g"]}
    sqhd.run(scenario, "out", set={"initial.density": np.full(8, 3)}, scan=scan)
    results = sqhd.resume("out")
    energy = results["energy"]
    assert energy.dims == ("parameters.g", "gas.potential", "t")
    assert list(energy["gas.potential"]) == scan["gas.potential"]
    np.testing.assert_allclose(energy.sel(t=0.01), [[9, 21], [36, 84]])
    np.testing.assert_array_equal(sqhd.open(results.points[2])["energy"], energy[1, 0])


def test_a_quiet_scan_over_arrays_and_a_stage(capfd):
    """A uniform potential V turns the phase by -V t."""
    scenario = {
        "method": "gpe",
        "grid": {"points": 2000, "length": 2000},
        "gas": {"coupling": 0, "potential": "x"},
        "initial.density": 1,
        "time.stages": [{"duration": 1, "samples": 1}],
        "observables": ["field"],
    }
    results = sqhd.run(
        scenario,
        set={"time.stages[1].steps": 2, "hamiltonian[+]": "0.25*n(psi)"},
        scan={
            "gas.potential": np.outer([1 / 3, 2 / 3], np.ones(2000)),
            "time.stages[1].duration": [1, 2],
        },
        progress=False,
    )
    assert results.scan == ["gas.potential-file", "time.stages[1].duration"]
    phases = np.angle(results["field"].values[:, :, -1, 0])
    np.testing.assert_allclose(phases, -np.outer([1 / 3 + 0.25, 2 / 3 + 0.25], [1, 2]))
    assert capfd.readouterr() == ("", "")


def test_the_package_carries_the_notices_of_its_libraries():
    notice = Path(sqhd.__file__).parent / "_java" / "NOTICE"
    assert "Piotr Wendykier" in notice.read_text()


def test_a_forced_run_without_results_does_not_return_the_earlier_ones(shock):
    folder = shutil.copytree(shock[0].folder, "out")
    slow = {
        "method": "twa",
        "grid": {"points": 2048, "length": 100},
        "gas": {"coupling": 0, "potential": "x^2"},
        "initial.thermal": {"temperature": 1, "chemical-potential": -1},
        "time": {"end": 1, "steps": 10},
    }
    with pytest.raises(sqhd.RunError, match="still holds the earlier"):
        sqhd.run(slow, folder, force=True, time_limit=0.2, progress=False)
