"""`thresholding-bandits find`: the levels at which a command's reading is at or above a threshold."""

import argparse
import json
import math
import os
import re
import shlex
import shutil
import sys
import tempfile
import warnings
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from .. import checks
from ..interface.result import Result
from ..interface.sampling import Skip
from ..interface.search import Search
from ..interface.sentences import counted
from ..problems.levels import Levels, text_of
from ..problems.shapes import SHAPES
from .levels import parse_levels
from .readings import Command, ask_person

MOST_LEVELS_IN_JSON = 2**24


def add_parser(commands: Any) -> None:
    find = commands.add_parser(
        "find",
        help="find the levels at which a noisy reading is at or above a threshold",
        usage="%(prog)s --levels LEVELS --threshold X --shape SHAPE (--budget N | --epsilon E --delta D) [options] "
        "[-- COMMAND ...]",
        description="Runs COMMAND once for each sample, with {} replaced by the level, and with no shell. The sample "
        "is the number on its last line. Exit status 125 skips the level. With no command, it asks you for each "
        "reading.",
        epilog="Example: %(prog)s --levels 100:5000:100 --threshold 0.25 --shape increasing --budget 200 "
        "--journal run.csv -- ./measure --load {}",
    )
    find.set_defaults(run=run)
    find._negative_number_matcher = re.compile(r"-\.?\d")  # or -5:5:1 and -1e-3 are taken for flags
    add = find.add_argument
    add("--levels", required=True, help="FIRST:LAST:STEP, a list with commas, or @FILE with a level on each line")
    add("--threshold", required=True, type=float, metavar="X", help="a level is above if its mean is at least this")
    add("--shape", required=True, choices=SHAPES, help="how the mean goes along the levels")
    add("--budget", type=float, metavar="N", help="the most samples to take")
    add("--epsilon", type=float, metavar="E", help="stop when sure that any mislabelled level is this near X")
    add("--delta", type=float, metavar="D", help="with --epsilon: the chance that it is wrong about that")
    add("--exit-status", action="store_true", help="the sample is 1 if the command fails, and 0 if it succeeds")
    add("--sigma", type=float, metavar="S", help="one sample's standard deviation (default: learnt)")
    add("--seed", type=int, metavar="N", help="for the search's own random choices")
    add("--timeout", type=float, metavar="SECONDS", help="stop if one run of the command takes longer")
    add("--journal", type=Path, metavar="FILE", help="a CSV file that keeps each sample; give it again to go on")
    add("--plot", type=Path, metavar="FILE", help="draw the readings and the answer, as .png, .pdf or .svg")
    add("--json", action="store_true", help="print the answer as one JSON object")


def _say(text: object) -> None:
    print(f"thresholding-bandits: {text}", file=sys.stderr)


def _command(asked: argparse.Namespace, words: Sequence[str]) -> Command | None:
    if not words:
        if asked.exit_status or asked.timeout is not None:
            raise ValueError("--exit-status and --timeout need a command, after --")
        return None
    if not any("{}" in word for word in words):
        raise ValueError("the command needs {} where the level goes")
    if asked.exit_status and not 0 < asked.threshold <= 1:
        raise ValueError("with --exit-status, --threshold is a rate of failure: above 0, and at most 1")
    timeout = None if asked.timeout is None else checks.positive("--timeout", asked.timeout)
    return Command(words, asked.exit_status, timeout)


def _blank_figure(path: Path, journal: Path | None) -> Any:
    """Made before any sample is taken, so that a mistake costs none."""
    try:
        from matplotlib.figure import Figure
    except ImportError:
        raise ValueError("--plot needs matplotlib: install this package with its [plot] extra") from None
    figure = Figure(figsize=(7, 4.4), layout="constrained")
    checks.one_of("file type for --plot", path.suffix[1:], figure.canvas.get_supported_filetypes())
    if path.is_dir() or not os.access(path.parent, os.W_OK):
        raise ValueError(f"--plot {path} can't be written: is its folder there?")
    if journal and path.resolve() == journal.resolve():
        raise ValueError("--plot and --journal must be different files")
    return figure


def _take_samples(search: Search, command: Command | None, budget: int | None) -> None:
    """Each sample is told on its own, so that an interruption loses none of a batch."""
    from tqdm import tqdm

    pace = 0.1 if sys.stderr.isatty() else 10
    with tqdm(total=budget, initial=search.pulls, unit=" samples", disable=not command, mininterval=pace) as progress:
        while (request := search.ask()) is not None:
            level, count = text_of(request.arm), f"{search.pulls + 1}{f'/{budget}' if budget else ''}"
            progress.set_postfix_str(f"level {level}", refresh=False)
            try:
                search.tell(request.arm, 1, command(level) if command else ask_person(level, count))
                progress.update()
            except Skip:
                search.skip(request.arm)


def _as_json(result: Result, doubts: list[str]) -> str:
    sure = result.certificate()
    certificate = {
        "above": list(sure.above),
        "below": list(sure.below),
        "regret": sure.regret if math.isfinite(sure.regret) else None,
        "delta": sure.delta,
        "approximate": sure.approximate,
    }
    left_open = {"skipped": list(result.skipped), "undecided": list(result.undecided)}
    answer = {"above": list(result.above), "pulls": result.pulls}
    return json.dumps(answer | left_open | {"certificate": certificate, "warnings": doubts})


def _report(result: Result, doubts: list[str], asked: argparse.Namespace, figure: Any) -> None:
    if not result.pulls:
        raise ValueError("every level that was tried was skipped")
    print(_as_json(result, doubts) if asked.json else f"{result}\n{result.certificate()}", flush=True)
    for doubt in doubts:
        _say(f"warning: {doubt}")
    if figure:
        result.plot(figure.subplots())
        figure.savefig(asked.plot, dpi=150)


def run(asked: argparse.Namespace, words: Sequence[str]) -> int:
    levels, command = parse_levels(asked.levels), _command(asked, words)
    if asked.json and Levels.given(levels).size > MOST_LEVELS_IN_JSON:
        raise ValueError("--json lists the levels, so it takes at most 2^24 of them")
    figure = asked.plot and _blank_figure(asked.plot, asked.journal)
    budget = None if asked.budget is None else checks.count("--budget", asked.budget)
    settings = {name: getattr(asked, name) for name in ("threshold", "shape", "epsilon", "delta", "sigma", "seed")}
    with ExitStack() as tidying:
        journal = asked.journal
        if journal is None:  # a spare one, which outlives only a failure
            journal = Path(tempfile.mkdtemp(prefix="thresholding-bandits-")) / "journal.csv"
            tidying.callback(shutil.rmtree, journal.parent)
        with warnings.catch_warnings(record=True, action="always") as notices:
            search = Search(arms=levels, budget=budget, journal=journal, **settings)
        for notice in notices:
            _say(notice.message)
        if search.pulls:
            _say(f"going on from the {counted(search.pulls)} in {journal}")
        try:
            with search:
                _take_samples(search, command, budget)
            with warnings.catch_warnings(record=True, action="always") as notices:
                result = search.result()
            _report(result, [str(notice.message) for notice in notices], asked, figure)
        except BaseException as error:
            if search.pulls:
                tidying.pop_all()
                again = "again" if asked.journal else f"again with --journal {shlex.quote(str(journal))}"
                error.add_note(f"{journal} holds the {counted(search.pulls)} so far. To go on, run this {again}")
            raise
    return 0
