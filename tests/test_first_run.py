"""A first run on an awkward machine: an old Python, no home folder, a CPU quota, an older pandas."""

import os
import shutil
import sys

import joblib
import numpy as np
import pytest
from helpers import ENVIRONMENT, ROOT, run
from workflow_helpers import MINIATURE, TABLE, arguments, config_file, snakemake

from thresholding_bandits.study.jobs import run as jobs_run
from thresholding_bandits.study.storage import table_text

# It has the given version, and makes a .venv that holds a copy of itself. Installing does nothing.
PYTHON = f"""#!{sys.executable} -S
import pathlib, shutil, sys
sys.version_info, asked = (3, MINOR), sys.argv[1:]
if asked == ["--version"]:
    print("Python 3.MINOR")
elif asked[:2] == ["-m", "venv"]:
    pathlib.Path(".venv/bin").mkdir(parents=True, exist_ok=True)
    for name in ("python", "python3"):
        if not pathlib.Path(".venv/bin", name).exists():  # as venv does
            shutil.copy(sys.argv[0], pathlib.Path(".venv/bin", name))
elif asked[0] == "-c" and "pip" not in asked[1]:
    exec(asked[1])
"""


@pytest.mark.skipif(not shutil.which("make"), reason="needs make")
def test_make_says_which_pythons_work_and_builds_the_environment_again(tmp_path):
    for name in ("Makefile", "requirements.lock", "pyproject.toml"):
        shutil.copy(ROOT / name, tmp_path)
    for minor in (10, 11):
        (tmp_path / str(minor)).mkdir()
        (tmp_path / str(minor) / "python3").write_text(PYTHON.replace("MINOR", str(minor)))
        (tmp_path / str(minor) / "python3").chmod(0o755)

    def make(minor, check=True):
        environment = {"PATH": f"{tmp_path / str(minor)}{os.pathsep}{os.environ['PATH']}"}
        return run("make", "env", cwd=tmp_path, env=environment, check=check)

    run(tmp_path / "10" / "python3", "-m", "venv", ".venv", cwd=tmp_path)  # as a failed attempt left it
    assert "needs Python 3.11 or later, but python3 is Python 3.10" in make(10, check=False)
    assert "pip install" in make(11) and "3.11" in run(tmp_path / ".venv/bin/python", "--version")
    assert "pip install" not in make(11)
    (tmp_path / ".venv/bin/python").unlink()  # its Python was uninstalled
    assert "pip install" in make(11)


def test_the_workflow_runs_with_a_home_folder_that_cannot_be_written(tmp_path):
    """Under a file, so that not even root can make it."""
    (tmp_path / "file").touch()
    environment = {name: value for name, value in ENVIRONMENT.items() if "CACHE" not in name and "XDG" not in name}
    experiment = "  floor: {table: miniature, kind: floor, shape: any, budget: 100, arms: 3}"
    config = config_file(tmp_path, MINIATURE.read_text().split("  bisection")[0] + experiment)
    run("snakemake", *arguments(tmp_path, config=config), env=environment | {"HOME": str(tmp_path / "file" / "home")})
    assert (tmp_path / TABLE).exists()


def test_a_relative_config_is_found_from_where_the_command_was_given(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    config_file(tmp_path, "experiments:\n  mine: {table: miniature, algorithm: uniform, arms: 4, budget: 100}")
    assert "mine" in snakemake("elsewhere", "--dry-run", "--config", "file=config.yaml")


def test_all_cores_are_those_that_a_quota_allows(monkeypatch):
    monkeypatch.setattr(jobs_run, "available_cpu_count", lambda: 64)
    monkeypatch.setattr(joblib, "cpu_count", lambda: 2)
    assert [jobs_run.usable_cores(asked) for asked in (64, 8, 1)] == [2, 8, 1]


def test_numpys_values_are_written_as_pythons_are():
    row = {"met": True, "not": False, "runs": 3, "missing": float("nan"), "ratio": 0.5}
    as_numpy = {
        name: np.float32(value) if isinstance(value, float) else np.array(value)[()] for name, value in row.items()
    }
    assert table_text("mine", [as_numpy]) == table_text("mine", [row]) == "met,not,runs,ratio\nTrue,False,3,0.5\n"
