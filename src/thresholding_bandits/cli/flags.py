"""The flags of `find`, and the search and the command that they ask for."""

import argparse
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from .. import checks
from ..problems.shapes import SHAPES
from ..stats.assumptions import MONOTONE
from .levels import level_named
from .numbers import pattern_of
from .places import FOLDER_VARIABLE
from .readings import Command

MIDWAY = "midway"
GIT_DEFAULTS = {"shape": "increasing", "threshold": MIDWAY, "epsilon": 0.0, "delta": 0.05, "budget": 1000}
SETUP_COST = 30
COMMAND_FLAGS = ("exit_status", "time", "extract", "timeout", "retries", "on_failure", "setup")
USAGE = """%(prog)s --git OLD..NEW [options] -- COMMAND ...
       %(prog)s --levels LEVELS --threshold X --shape SHAPE
              (--budget N | --epsilon E --delta D) [options] [-- COMMAND ...]"""
DESCRIPTION = """Runs COMMAND once for each sample, with {} replaced by the level, and with no shell.
The reading is the number on its last line. Exit status 125 skips the level.
With no command, it asks you for each reading."""
EPILOG = """examples:
  %(prog)s --git v1.0..HEAD --setup "make -j4" --time -- ./benchmark
  %(prog)s --git v1.0..HEAD --exit-status -- pytest tests/test_flaky.py
  %(prog)s --levels 100:5000:100 --threshold 0.25 --shape increasing \\
      --budget 200 --journal run.csv -- ./measure --load {}

With --git, the exit status is 0 if a commit is found, 1 if no change is found,
3 if no one commit is sure, and 2 after an error."""


def threshold(text: str) -> float | str:
    return MIDWAY if text.lower() == MIDWAY else float(text)


def add_parser(commands: Any) -> argparse.ArgumentParser:
    find: argparse.ArgumentParser = commands.add_parser(
        "find",
        help="find the commit or the levels at which a noisy reading passes a threshold",
        usage=USAGE,
        description=DESCRIPTION,
        epilog=EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    find._negative_number_matcher = re.compile(r"-\.?\d")  # or -5:5:1 and -1e-3 are taken for flags
    question = find.add_argument_group("what to find")
    add = question.add_mutually_exclusive_group(required=True).add_argument
    add("--git", metavar="OLD..NEW", help="search these commits, each in a worktree, until 95 %% sure or 1,000 runs")
    add("--levels", help="FIRST:LAST:STEP, a list with commas, or @FILE with a level on each line")
    add = question.add_argument
    add("--threshold", type=threshold, metavar="X", help="a number, or midway between the ends (the default of --git)")
    add("--shape", choices=SHAPES, help="how the readings go along the levels (--git: increasing)")
    add("--quantile", type=float, metavar="Q", help="compare this quantile of the readings with X, and not their mean")
    add("--baseline", metavar="LEVEL", help="pair each reading with one of this level; X is then a ratio")
    add("--bounds", nargs="+", metavar="LOW:HIGH", help="every reading lies in this range")
    add("--sigma", type=float, metavar="S", help="one reading's standard deviation, or 0 if exact (default: learnt)")

    add = find.add_argument_group("when to stop").add_argument
    add("--budget", type=float, metavar="N", help="the most samples to take")
    add("--epsilon", type=float, metavar="E", help="stop when sure that any mislabelled level is this near X")
    add("--delta", type=float, metavar="D", help="the chance that it is wrong about that")

    running = find.add_argument_group("how to take a reading")
    add = running.add_mutually_exclusive_group().add_argument
    add("--time", action="store_true", help="it is the command's wall time, in seconds")
    add("--exit-status", action="store_true", help="it is 1 if the command fails, and 0 if it succeeds")
    add("--extract", metavar="REGEX", help="it is the first group of the last match, in the output or else the errors")
    add = running.add_argument
    add(
        "--setup", metavar="COMMAND", help=f"a shell command that builds a level, in its worktree or ${FOLDER_VARIABLE}"
    )
    add("--setup-cost", type=float, metavar="N", help=f"a new level costs N samples (--git, --setup: {SETUP_COST})")
    add("--timeout", type=float, metavar="SECONDS", help="end a run that takes longer")
    add("--retries", type=int, metavar="N", help="more tries for a run that times out, fails or gives no number")
    add("--on-failure", choices=("stop", "skip", "above"), help="what then (default: stop)")

    add = find.add_argument_group("what to keep").add_argument
    add("--journal", type=Path, metavar="FILE", help="a CSV file that keeps each sample; give it again to go on")
    add("--plot", type=Path, metavar="FILE", help="draw the readings and the answer, as .png, .pdf or .svg")
    add("--json", action="store_true", help="print the answer as one JSON object")
    add("--seed", type=int, metavar="N", help="for the search's own random choices")
    # Abbreviations that were the only ones of their kind in version 0.2.0.
    for flag, starts in {
        "--budget": "--b",
        "--exit-status": "--ex",
        "--seed": "--se",
        "--timeout": "--ti --tim",
    }.items():
        find._option_string_actions |= dict.fromkeys(starts.split(), find._option_string_actions[flag])
    return find


def _bounds(words: Sequence[str]) -> tuple[float, float]:
    try:
        low, high = map(float, re.split("[:,]", ":".join(words)))
    except ValueError:
        raise ValueError(f"--bounds must be LOW:HIGH, such as 0:1, not {' '.join(words)!r}") from None
    return low, high


def settings_of(asked: argparse.Namespace, levels: Sequence[Any]) -> dict[str, Any]:
    """The arguments of `Search`, but for the journal."""
    names = ("threshold", "shape", "budget", "epsilon", "delta", "sigma", "seed", "quantile", "setup_cost")
    settings = {name: getattr(asked, name) for name in names if getattr(asked, name) is not None}
    if asked.budget is not None:
        settings["budget"] = checks.count("--budget", asked.budget)
    if asked.bounds:
        settings["bounds"] = _bounds(asked.bounds)
    if asked.baseline is not None:
        settings["baseline"] = level_named(asked.baseline, levels)
    if asked.git is not None:
        settings = GIT_DEFAULTS | settings
        if settings["shape"] not in MONOTONE:
            raise ValueError("--git finds one change, so --shape must be increasing or decreasing")
    elif missing := [f"--{name}" for name in ("threshold", "shape") if name not in settings]:
        raise ValueError(f"--levels needs {' and '.join(missing)}")
    if (asked.git or asked.setup) and settings["shape"] in MONOTONE:
        settings.setdefault("setup_cost", SETUP_COST)
    if asked.exit_status:
        if "baseline" in settings:
            raise ValueError("--baseline compares positive readings, so it can't go with --exit-status")
        if settings["threshold"] != MIDWAY and not 0 < settings["threshold"] <= 1:
            raise ValueError("with --exit-status, --threshold is a rate of failure: above 0, and at most 1")
    if not settings.keys() & {"sigma", "bounds", "quantile", "baseline"}:
        if asked.exit_status:
            settings["bounds"] = (0, 1)
        elif asked.git and settings["threshold"] == MIDWAY:
            settings["baseline"] = levels[0]
    return settings | {"arms": levels}


def takes_raw_readings(settings: dict[str, Any]) -> bool:
    return "quantile" in settings or "baseline" in settings


def check_for_command(asked: argparse.Namespace, words: Sequence[str]) -> None:
    given = [f"--{name.replace('_', '-')}" for name in COMMAND_FLAGS if getattr(asked, name) not in (None, False)]
    if not words and (given or asked.git):
        raise ValueError(f"with {' and '.join(given or ['--git'])}, you need a command, after --")
    if words and not (asked.git or asked.setup or any("{}" in word for word in words)):
        raise ValueError("the command needs {} where the level goes")


def command_of(asked: argparse.Namespace, words: Sequence[str], settings: dict[str, Any]) -> Command | None:
    if not words:
        return None
    if (asked.retries or 0) < 0:
        raise ValueError(f"--retries must be 0 or more, not {asked.retries}")
    if asked.on_failure == "above" and not (asked.exit_status or takes_raw_readings(settings)):
        raise ValueError("--on-failure above needs --exit-status, --quantile or --baseline: a hang has no mean")
    return Command(
        words,
        by_exit_status=asked.exit_status,
        by_time=asked.time,
        pattern=None if asked.extract is None else pattern_of(asked.extract),
        may_be_infinite=takes_raw_readings(settings),
        timeout=None if asked.timeout is None else checks.positive("--timeout", asked.timeout),
        retries=asked.retries or 0,
        on_failure=asked.on_failure or "stop",
    )
