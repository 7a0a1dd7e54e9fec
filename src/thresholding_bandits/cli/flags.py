"""The flags of `find`, and the command that they ask for."""

import argparse
import re
from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

from .. import checks
from ..problems.shapes import SHAPES
from .numbers import pattern_of
from .places import FOLDER_VARIABLE
from .readings import Command
from .units import UNIT, Quantity, Units, standard

MIDWAY = "midway"
SETUP_COST = 30
READING_FLAGS = ("exit_status", "time", "extract", "decimal_mark")
COMMAND_FLAGS = (*READING_FLAGS, "accept_status", "timeout", "retries", "on_failure", "setup")
THRESHOLD_FLAGS = ["threshold", "baseline", "sigma", "bounds", "quantile", "setup_cost"]
USAGE = """%(prog)s --git OLD..NEW [options] -- COMMAND ...
       %(prog)s --levels LEVELS [options] [-- COMMAND ...]
       %(prog)s --levels LEVELS --threshold X --shape SHAPE
              (--budget N | --epsilon E --delta D) [options] [-- COMMAND ...]"""
DESCRIPTION = """Finds the commit or level at which a reading changes or, with --threshold, the levels that pass it.
It runs COMMAND once for each reading, with {} replaced by the level, and with no shell.
The reading is the number on its last line. Exit status 125 skips the level.
With no command, it asks you for each reading."""
EPILOG = """examples:
  %(prog)s --git v1.0..HEAD --setup "make -j4" --time -- ./benchmark
  %(prog)s --git v1.0..HEAD --exit-status -- pytest tests/test_flaky.py
  %(prog)s --levels 100:5000:100 --threshold 0.25 --shape increasing \\
      --budget 200 --journal run.csv -- ./measure --load {}

With --git, or with no threshold, the exit status is 0 if the change is found,
1 if no change is found, 3 if no one commit or level is sure, and 2 after an error."""


def threshold(text: str) -> Quantity | str:
    if text.lower() == MIDWAY:
        return MIDWAY
    with_unit = re.fullmatch(rf"(.*[\d.])\s*({UNIT})", text)
    return Quantity(float(with_unit[1]), standard(with_unit[2])) if with_unit else Quantity(float(text))


def share(text: str) -> float:
    return float(Decimal(repr(float(text[:-1]))) / 100) if text.endswith("%") else float(text)


def statuses(text: str) -> list[int]:
    return [*map(int, text.split(","))]


def add_parser(commands: Any) -> argparse.ArgumentParser:
    find: argparse.ArgumentParser = commands.add_parser(
        "find",
        help="find the commit or level at which a noisy reading changes, or passes a threshold",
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
    add("--shape", choices=SHAPES, help="how the readings go along the levels (--git: increasing)")
    add("--least", type=share, metavar="SHARE", help="the least change worth finding (2%%; of a rate of failure, 10%%)")
    add("--all", action="store_true", help="go on after the first sure step, and find the others")

    add = find.add_argument_group("when to stop").add_argument
    add("--budget", type=float, metavar="N", help="the most runs to make (--git, or no threshold: 1,000)")
    add("--delta", type=float, metavar="D", help="the chance of a wrong answer (--git, or no threshold: 0.05)")

    add = find.add_argument_group("to search for a threshold, in place of a change").add_argument
    add("--threshold", type=threshold, metavar="X", help="a number, perhaps with a unit, or midway between the ends")
    add("--quantile", type=float, metavar="Q", help="compare this quantile of the readings with X, and not their mean")
    add("--baseline", metavar="LEVEL", help="pair each reading with one of this level; X is then a ratio")
    add("--bounds", nargs="+", metavar="LOW:HIGH", help="every reading lies in this range")
    add("--sigma", type=float, metavar="S", help="one reading's standard deviation, or 0 if exact (default: learnt)")
    add("--epsilon", type=float, metavar="E", help="stop when sure that any mislabelled level is this near X")
    add("--setup-cost", type=float, metavar="N", help=f"a new level costs N samples (--git, --setup: {SETUP_COST})")

    running = find.add_argument_group("how to take a reading")
    add = running.add_mutually_exclusive_group().add_argument
    add("--time", action="store_true", help="it is the command's wall time, in seconds")
    add("--exit-status", action="store_true", help="it is 1 if the command fails, and 0 if it succeeds")
    add("--extract", metavar="REGEX", help="it is the first group of the last match, in the output or else the errors")
    add = running.add_argument
    add(
        "--setup", metavar="COMMAND", help=f"a shell command that builds a level, in its worktree or ${FOLDER_VARIABLE}"
    )
    add("--copy", type=Path, action="append", metavar="PATH", help="put this from your checkout into each worktree")
    add("--decimal-mark", choices=(".", ","), metavar="MARK", help="the command's, . or , so that 12,423 can be read")
    add("--accept-status", type=statuses, action="extend", metavar="N", help="exit statuses that are no failure")
    add("--timeout", type=float, metavar="SECONDS", help="end a run that takes longer")
    add("--retries", type=int, metavar="N", help="more tries for a run that times out, fails or gives no number")
    add("--on-failure", choices=("stop", "skip", "above"), help="what then (default: stop)")

    add = find.add_argument_group("what to keep").add_argument
    add("--journal", type=Path, metavar="FILE", help="a CSV file that keeps each sample; give it again to go on")
    add("--plot", type=Path, metavar="FILE", help="draw the readings and the answer, as .png, .pdf or .svg")
    add("--json", action="store_true", help="print the answer as one JSON object")
    add("--seed", type=int, metavar="N", help="for the search's own random choices")
    # Abbreviations that were the only ones of their kind in an earlier release.
    for flag, starts in {
        "--budget": "--b",
        "--delta": "--d --de",
        "--exit-status": "--ex",
        "--levels": "--l --le",
        "--seed": "--se",
        "--timeout": "--ti --tim",
    }.items():
        find._option_string_actions |= dict.fromkeys(starts.split(), find._option_string_actions[flag])
    return find


def bounds(words: Sequence[str]) -> tuple[float, float]:
    try:
        low, high = map(float, re.split("[:,]", ":".join(words)))
    except ValueError:
        raise ValueError(f"--bounds must be LOW:HIGH, such as 0:1, not {' '.join(words)!r}") from None
    return low, high


def _as_flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def threshold_flag(asked: argparse.Namespace) -> str | None:
    """A flag that only the search for a threshold has. To be sure of the very level is what both do by default."""
    given = [name for name in THRESHOLD_FLAGS if getattr(asked, name) is not None] + ["epsilon"] * bool(asked.epsilon)
    return _as_flag(given[0]) if given else None


def check_for_command(asked: argparse.Namespace, words: Sequence[str]) -> None:
    given = [_as_flag(name) for name in COMMAND_FLAGS if getattr(asked, name) not in (None, False)]
    if not words and (given or asked.git):
        raise ValueError(f"with {' and '.join(given or ['--git'])}, you need a command, after --")
    if asked.copy and not asked.git:
        raise ValueError("--copy puts files into the worktrees of --git, and --levels has none")
    if words and not (asked.git or asked.setup or any("{}" in word for word in words)):
        raise ValueError("the command needs {} where the level goes")


def command_of(asked: argparse.Namespace, words: Sequence[str], may_be_infinite: bool, units: Units) -> Command | None:
    if not words:
        return None
    if (asked.retries or 0) < 0:
        raise ValueError(f"--retries must be 0 or more, not {asked.retries}")
    if asked.on_failure == "above" and not (asked.exit_status or may_be_infinite):
        raise ValueError("--on-failure above needs --exit-status, --quantile or --baseline: a hang has no mean")
    return Command(
        words,
        by_exit_status=asked.exit_status,
        by_time=asked.time,
        pattern=None if asked.extract is None else pattern_of(asked.extract),
        may_be_infinite=may_be_infinite,
        decimal_mark=asked.decimal_mark,
        units=units,
        accepted=frozenset([0, *(asked.accept_status or ())]),
        timeout=None if asked.timeout is None else checks.positive("--timeout", asked.timeout),
        retries=asked.retries or 0,
        on_failure=asked.on_failure or "stop",
    )
