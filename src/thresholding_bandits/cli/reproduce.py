"""`thresholding-bandits reproduce`: the workflow, from any install."""

import argparse
import importlib.util
import json
import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..study.locations import PROJECT

WORKFLOW_MODULES = ("snakemake", "joblib", "jsonschema", "pandas", "scipy", "seaborn", "tqdm", "yaml")


def _cores(text: str) -> str:
    if text != "all" and not (text.isdecimal() and int(text) > 0):
        raise argparse.ArgumentTypeError(f"must be a whole number, 1 or more, or 'all', not {text!r}")
    return text


def add_parser(commands: Any) -> None:
    reproduce = commands.add_parser(
        "reproduce", help="run the workflow into a folder", epilog="Arguments after -- go to Snakemake."
    )
    reproduce.set_defaults(run=run)
    reproduce.add_argument("--cores", type=_cores, default="all", metavar="N", help="cores to use (default: all)")
    reproduce.add_argument("--quick", action="store_true", help="the small rate check, in place of the full run")
    reproduce.add_argument("--config", type=Path, metavar="FILE", help="a YAML file to lay over the preset")
    reproduce.add_argument("--report", action="store_true", help="also write DIR/report.html")
    reproduce.add_argument("--slurm", action="store_true", help="submit the jobs with the packaged Slurm profile")
    reproduce.add_argument("folder", type=Path, metavar="DIR", help="gets data/, figures/, docs/ and results/")


def run(asked: argparse.Namespace, passed_on: Sequence[str]) -> int:
    if missing := [module for module in WORKFLOW_MODULES if not importlib.util.find_spec(module)]:
        raise ValueError(f"reproduce needs {', '.join(missing)}: install this package with its [workflow] extra")
    from ..study.settings.loading import load_settings
    from ..study.settings.reading import read_file

    config = {"extends": "quick"} if asked.quick else {}
    if asked.config:
        config["file"] = str(asked.config.resolve())
    if not (asked.config and "output" in (str(key).lower() for key in read_file(asked.config))):
        config["output"] = "."
    load_settings(config)  # a mistake is reported before the folder is touched
    asked.folder.mkdir(parents=True, exist_ok=True)
    # Snakemake reads each value as YAML, and a path may hold "#". It strips outer quotes, so spaces guard them.
    snakemake = [
        sys.executable,
        "-m",
        "snakemake",
        "--snakefile",
        str(PROJECT / "Snakefile"),
        "--directory",
        str(asked.folder.resolve()),
        "--config",
        *(f"{key}= {json.dumps(value, ensure_ascii=False)} " for key, value in config.items()),
    ]
    executor = (
        ["--profile", str(PROJECT / "workflow" / "profiles" / "slurm")] if asked.slurm else ["--cores", asked.cores]
    )
    # Snakemake starts each script with the first `python` on the path.
    environment = os.environ | {"PATH": os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])}
    status = subprocess.call([*snakemake, *executor, *passed_on], env=environment)
    if status == 0 and asked.report:
        status = subprocess.call([*snakemake, "--report", str(asked.folder.resolve() / "report.html")], env=environment)
    return status
