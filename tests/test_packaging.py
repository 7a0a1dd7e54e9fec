"""The wheel, the source archive, and the conda environment."""

import os
import shutil
import sys
import tarfile
import zipfile

import pytest
import yaml
from helpers import ENVIRONMENT, ROOT, run
from workflow_helpers import MINIATURE, TABLE, arguments

from thresholding_bandits.study.jobs.runner import python_of

STRAYS = ("data/stray.csv", "workflow/config/stray.yaml", "src/thresholding_bandits/stray.txt", "stray.md")
# It answers Snakemake's questions, and makes an environment whose Python is ours and leaves a mark.
CONDA = f"""#!{sys.executable}
import json, pathlib, sys
asked = sys.argv[1:]
if asked[:2] == ["env", "create"]:
    assert "-r " not in pathlib.Path(asked[asked.index("--file") + 1]).read_text()
    python = pathlib.Path(asked[asked.index("--prefix") + 1], "bin", "python")
    python.parent.mkdir(parents=True)
    python.write_text('#!/bin/sh\\ntouch used-conda\\nexec "{sys.executable}" "$@"\\n')
    python.chmod(0o755)
elif asked == ["--version"]:
    print("conda 25.1.0")
else:
    print(json.dumps({{"conda_prefix": "/", "platform": "linux-64", "get": {{"channel_priority": "strict"}}}}))
"""


def built(project, target):
    run(sys.executable, "-m", "hatchling", "build", "--target", target, cwd=project)
    return next((project / "dist").glob("*.whl" if target == "wheel" else "*.tar.gz"))


def names_in(wheel):
    with zipfile.ZipFile(wheel) as archive:
        return sorted(archive.namelist())


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """A checkout with untracked files in it."""
    folder = tmp_path_factory.mktemp("project")
    for name in ("src", "workflow", "profiles", "data"):
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for file in filter(os.path.isfile, ROOT.glob("[!.]*")):
        shutil.copy(file, folder)
    run("git", "init", "--quiet", cwd=folder)
    run("git", "add", ".", cwd=folder)
    for name in STRAYS:
        (folder / name).write_text("private")
    return folder


@pytest.fixture(scope="module")
def wheel(project):
    return built(project, "wheel")


def test_no_untracked_file_is_shipped(project, wheel, tmp_path):
    assert "thresholding_bandits/bundled/data/frontier.csv" in names_in(wheel)
    assert not [name for name in names_in(wheel) if "stray" in name]
    with tarfile.open(built(project, "sdist")) as archive:
        assert not [name for name in archive.getnames() if "stray" in name]
        archive.extractall(tmp_path, filter="data")
    assert names_in(built(next(tmp_path.iterdir()), "wheel")) == names_in(wheel)


def test_the_wheel_runs_its_workflow_from_a_read_only_folder(tmp_path, wheel, local_table):
    site = tmp_path / "site"
    run(sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--no-index", "--target", site, wheel)
    assert (site / "thresholding_bandits" / "py.typed").exists()
    outside = {"cwd": tmp_path, "env": ENVIRONMENT | {"PYTHONPATH": str(site)}}
    command = site / "bin" / "thresholding-bandits"
    installed = sorted(site.rglob("*"))
    run("chmod", "-R", "a-w", site)
    try:
        assert run(command, "--version", **outside).startswith("thresholding-bandits 0.")
        config = tmp_path / "my config #1.yaml"
        config.write_text(MINIATURE.read_text(), encoding="utf-16")
        output = run(command, "reproduce", "--cores", 1, "--config", config, "--report", "my results", **outside)
    finally:
        run("chmod", "-R", "u+w", site)
    assert str(site) in output
    assert sorted(site.rglob("*")) == installed  # root may write anywhere, so look as well
    assert (tmp_path / "my results" / TABLE).read_bytes() == local_table
    assert (tmp_path / "my results" / "report.html").stat().st_size > 100_000


def test_the_conda_environment_holds_the_pins_of_the_lock():
    pins = [line for line in (ROOT / "requirements.lock").read_text().splitlines() if not line.startswith("#")]
    listed = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"][-1]["pip"]
    assert listed == pins, "run `make environment.yml`"


@pytest.mark.parametrize("place", ["bin/python", "python.exe"])
def test_a_conda_environments_python_is_found_where_each_system_puts_it(tmp_path, place):
    (tmp_path / "bin").mkdir()
    (tmp_path / place).touch()
    assert python_of(str(tmp_path)) == str(tmp_path / place)


def test_under_conda_jobs_run_in_its_environment(tmp_path, local_table):
    (tmp_path / "conda").write_text(CONDA)
    (tmp_path / "conda").chmod(0o755)
    env = ENVIRONMENT | {"PATH": f"{tmp_path}{os.pathsep}{ENVIRONMENT['PATH']}"}
    run("snakemake", *arguments(tmp_path, "--sdm", "conda"), env=env)
    assert (tmp_path / "used-conda").exists() and (tmp_path / TABLE).read_bytes() == local_table
