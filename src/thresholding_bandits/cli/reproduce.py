"""`thresholding-bandits reproduce`: the workflow, from any install."""

import argparse
import importlib.util
import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..study.locations import PROFILE, PROJECT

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
    presets = reproduce.add_mutually_exclusive_group()
    for preset, what in (("quick", "every check on small grids"), ("headline", "the four rates and their figure")):
        help_text = f"{what}, in place of the full run"
        presets.add_argument(f"--{preset}", action="store_const", dest="preset", const=preset, help=help_text)
    reproduce.add_argument("--config", type=Path, metavar="FILE", help="a YAML file to lay over the preset")
    reproduce.add_argument("--report", action="store_true", help="also write DIR/report.html")
    reproduce.add_argument("--slurm", action="store_true", help="submit the jobs with the packaged Slurm profile")
    reproduce.add_argument("folder", type=Path, metavar="DIR", help="gets data/, figures/, docs/ and results/")


def _split(passed_on: Sequence[str]) -> tuple[argparse.Namespace, list[str]]:
    """Take out the configs. Given twice, Snakemake would keep only the second of each option."""
    parser = argparse.ArgumentParser(prog="thresholding-bandits reproduce DIR --", add_help=False, allow_abbrev=False)
    parser.add_argument("--config", "-C", nargs="*", action="extend", default=[])
    parser.add_argument("--configfile", "--configfiles", nargs="+", action="extend", default=[], type=Path)
    return parser.parse_known_args(passed_on)


def _entry(key: str, value: Any) -> str:
    # Snakemake reads each value as YAML, and a path may hold "#". It strips outer quotes, so spaces guard them.
    return f"{key}= {json.dumps(value, ensure_ascii=False)} "


def _config_arguments(asked: argparse.Namespace, theirs: argparse.Namespace) -> list[str]:
    """Checked here, so that a mistake is reported before the folder is touched."""
    from snakemake.cli import parse_config

    from ..study.settings.files import read_file
    from ..study.settings.loading import load_settings

    named = [Path(str(file)) for file in (asked.config, parse_config(theirs.config).get("file")) if file]
    if len(named) > 1:
        raise ValueError("give --config FILE or, after --, --config file=FILE, but not both")
    own, others = ([file.expanduser().resolve() for file in files] for files in (named, theirs.configfile))
    entries = [_entry("extends", asked.preset)] if asked.preset else []
    if not any(key.strip().lower() == "output" for file in own for key in read_file(file)):
        entries.append(_entry("output", "."))
    entries += [*theirs.config, *(_entry("file", str(file)) for file in own)]
    load_settings(parse_config(entries), others)
    return ["--config", *entries, *(["--configfiles", *map(str, others)] if others else [])]


def _snakemake(arguments: list[str]) -> int:
    from snakemake.cli import main

    try:
        main(arguments)
    except SystemExit as end:
        return int(end.code or 0)
    return 0


def run(asked: argparse.Namespace, passed_on: Sequence[str]) -> int:
    if missing := [module for module in WORKFLOW_MODULES if not importlib.util.find_spec(module)]:
        raise ValueError(f"reproduce needs {', '.join(missing)}: install this package with its [workflow] extra")
    from snakemake.cli import get_argument_parser

    theirs, rest = _split(passed_on)
    is_dry = get_argument_parser().parse_args(rest).dryrun
    folder, slurm = asked.folder.expanduser().resolve(), PROJECT / "workflow" / "profiles" / "slurm"
    ours = _config_arguments(asked, theirs)
    ours += ["--snakefile", str(PROJECT / "Snakefile"), "--workflow-profile", str(PROFILE)]
    ours += ["--profile", str(slurm)] if asked.slurm else ["--cores", asked.cores]
    ours += ["--directory", str(folder)]
    folder.mkdir(parents=True, exist_ok=True)
    status = _snakemake([*ours, *rest])
    if status == 0 and asked.report and not is_dry:
        status = _snakemake(["--report", str(folder / "report.html"), *ours, *rest])
    return status
