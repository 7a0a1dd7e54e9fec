"""`find --git` beside `git bisect run`, `asv find` and git_bayesect, on repositories with a planted change.

The tools and the repositories are real. The readings are generated: see planted/measure.awk.
Each search is added to a file as it ends, and is not run again, so this can be stopped and resumed.
"""

import argparse
import contextlib
import io
import json
import math
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import zlib
from collections.abc import Callable, Iterator
from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from peers import HERE, python_of
from scipy.signal import lfilter

from thresholding_bandits.cli import main

PLANTED = HERE.resolve() / "planted"
COMMITS = 128
MOST_RUNS = 1000  # our default
NOISE, PAUSE_CHANCE, PAUSE_FACTOR, DRIFT_RUNS = 0.03, 0.02, 1.5, 100
BISECTION_STEPS = 7
ASV_ROUNDS, ASV_COMMITS = 2, BISECTION_STEPS + 2
RANGE = "old..main"
KEY = ("case", "trial", "tool", "mode")


class Case(NamedTuple):
    title: str
    kind: str
    before: float
    after: float  # the peers' limits are set for this, even if it is not planted
    is_planted: bool = True
    drift: float = 0.0


CASES = (
    Case("5 % slower", "timed", 1, 1.05),
    Case("20 % slower", "timed", 1, 1.2),
    Case("5 % slower, with drift", "timed", 1, 1.05, drift=0.03),
    Case("Flaky, 2 % to 30 %", "flaky", 0.02, 0.3),
    Case("No change in time", "timed", 1, 1.05, is_planted=False),
    Case("No change in 2 % flaky", "flaky", 0.02, 0.3, is_planted=False),
)


class Verdict(NamedTuple):
    named: str | None  # its best guess, as the start of a hash
    blames: bool  # it gave that as its finding
    builds: int | None = None  # by default, the commits that it ran


class Trial:
    """A repository, and the noise of each run in turn, which is the same for every tool."""

    def __init__(self, case: Case, number: int, folder: Path) -> None:
        rng = np.random.default_rng([zlib.crc32(case.title.encode()), number])
        self.case, self.number, self.folder, self.repository = case, number, folder, folder / "repository"
        culprit = int(rng.integers(1, COMMITS)) if case.is_planted else COMMITS
        shutil.rmtree(self.repository, ignore_errors=True)
        self.repository.mkdir()
        self.run("git", "init", "--quiet", "--initial-branch", "main")
        self.run("git", "fast-import", "--quiet", given="".join(self._commit(each, culprit) for each in range(COMMITS)))
        self.run("git", "tag", "old", f"main~{COMMITS - 1}")
        self.culprit = [*self.run("git", "rev-list", "--reverse", "main").split(), None][culprit]
        np.savetxt(folder / "noise", self._noise(rng, 4 * MOST_RUNS), "%.6f")

    def _commit(self, place: int, culprit: int) -> str:
        content = f"{place} {self.case.kind} {self.case.before if place < culprit else self.case.after}\n"
        return (
            f"commit refs/heads/main\ncommitter Benchmark <> {10**9 + place} +0000\ndata <<.\nChange {place}\n.\n"
            f"M 644 inline commit\ndata <<.\n{content}.\n"
        )

    def _noise(self, rng: np.random.Generator, size: int) -> np.ndarray:
        if self.case.kind == "flaky":
            return rng.random(size)
        memory = 1 - 1 / DRIFT_RUNS
        steps = rng.normal(0, self.case.drift, size) * np.r_[1, np.full(size - 1, math.sqrt(1 - memory**2))]
        pauses = np.where(rng.random(size) < PAUSE_CHANCE, PAUSE_FACTOR, 1)
        return pauses * np.exp(rng.normal(0, NOISE, size) + lfilter([1], [1, -memory], steps))

    def run(self, *words: object, given: str | None = None) -> str:
        return subprocess.check_output(
            [*map(str, words)], input=given, cwd=self.repository, text=True, stderr=subprocess.STDOUT
        )

    def vote(self, repeats: int) -> list[str]:
        """With the best limit for the planted change, which a real user would not know."""
        before, after, script = self.case.before, self.case.after, ["sh", str(PLANTED / "vote.sh"), str(repeats)]
        if self.case.kind == "timed":
            return [*script, str(repeats // 2 + 1), str(math.sqrt(before * after))]
        for_a_pass, for_a_failure = math.log((1 - before) / (1 - after)), math.log(after / before)
        return [*script, str(math.ceil(repeats * for_a_pass / (for_a_pass + for_a_failure)))]

    def score(self, tool: "Tool", runs: int | None) -> dict[str, object]:
        (self.folder / "count").write_text("0\n")
        (self.folder / "log").write_text("")
        self.run("git", "checkout", "--quiet", "--force", "main")
        named, blames, builds = tool(self, runs)
        log = (self.folder / "log").read_text().split()
        right = bool(named and self.culprit and self.culprit.startswith(named))
        return {"right": right, "blames": blames, "builds": builds or len(set(log)), "runs": len(log)}


Tool = Callable[[Trial, int | None], Verdict]  # given a number of runs, or None for its defaults


def ours(trial: Trial, runs: int | None) -> Verdict:
    flags = ["--git", RANGE, "--json", "--seed", str(trial.number), *["--exit-status"] * (trial.case.kind == "flaky")]
    output, errors = io.StringIO(), io.StringIO()
    with contextlib.chdir(trial.repository), contextlib.redirect_stdout(output), contextlib.redirect_stderr(errors):
        status = main(["find", *flags, "--", "awk", "-f", str(PLANTED / "measure.awk")])
    assert status != 2, errors.getvalue()
    answer = json.loads(output.getvalue())
    return Verdict(answer["commit"] or next(iter(answer["above"]), None), bool(answer["commit"]), answer["setups"])


def git_bisect(trial: Trial, runs: int | None) -> Verdict:
    trial.run("git", "bisect", "start", "main", "old")
    said = trial.run("git", "bisect", "run", *trial.vote(math.ceil((runs or 1) / BISECTION_STEPS) | 1))
    trial.run("git", "bisect", "reset")
    return Verdict(re.findall(r"(\w+) is the first bad commit", said)[0], True)


def git_bayesect(trial: Trial, runs: int | None) -> Verdict:
    """To use all of our runs it must not stop at 95 %. With nothing planted that stop is what is being counted."""
    program = [python_of("git_bayesect"), "-u", "-m", "git_bayesect"]
    trial.run(*program, "start", "--old", "old", "--new", "main")
    confidence = ["--confidence", "0.999999999"] if runs and trial.case.is_planted else []
    words, named, chance, done = [*program, "run", *confidence, *trial.vote(1)], None, 0.0, 0
    # It has no limit of its own, so it is stopped once it has reported on that many runs.
    with subprocess.Popen(
        words, cwd=trial.repository, stdout=subprocess.PIPE, text=True, start_new_session=True
    ) as process:
        for line in process.stdout or ():
            if seen := re.search(r"after (\d+) observations", line):
                done, named, chance = int(seen[1]), None, 0.0
            if found := re.search(r"(?:converged to|Most likely commit:) (\w+) \(([\d.]+)%", line):
                named, chance = found[1], float(found[2])
            if line.startswith("Checking out") and done >= (runs or MOST_RUNS):
                os.killpg(process.pid, signal.SIGTERM)
                break
    assert done, "git_bayesect reported nothing"
    (trial.repository / ".git" / "index.lock").unlink(missing_ok=True)
    (trial.repository / ".git" / "HEAD.lock").unlink(missing_ok=True)
    return Verdict(named, chance >= 95)


def asv_find(trial: Trial, runs: int | None) -> Verdict:
    home = trial.folder / "asv"
    (home / "benchmarks").mkdir(parents=True, exist_ok=True)
    (home / "benchmarks" / "__init__.py").touch()
    shutil.copy(PLANTED / "asv_suite.py", home / "benchmarks")
    for stale in [*home.glob("env/*/project"), *home.glob("results")]:
        shutil.rmtree(stale)
    for stale in home.glob("env/*/asv-install-status.json"):
        stale.unlink()
    config = {"version": 1, "project": "planted", "repo": str(trial.repository), "branches": ["main"]}
    config |= {"environment_type": "virtualenv", "build_command": [], "install_command": [], "uninstall_command": []}
    (home / "asv.conf.json").write_text(json.dumps(config))
    repeat = math.ceil((runs or 0) / ASV_COMMITS / ASV_ROUNDS)
    settings = {"REPEAT": str(repeat), "MEASURE": str(PLANTED / "measure.awk"), "HOME": str(home)}

    def asv(*words: str) -> str:
        return subprocess.check_output(
            [python_of("asv"), "-m", "asv", *words], cwd=home, env=os.environ | settings, text=True
        )

    if not (home / ".asv-machine.json").exists():
        asv("machine", "--yes")
    # Its ranges leave their start out, and `main` alone is all the commits.
    return Verdict(re.findall(r"regression found: (\w+)", asv("find", "--skip-save", "main", "time_planted"))[0], True)


TOOLS = {"find": ours, "git bisect run": git_bisect, "asv find": asv_find, "git_bayesect": git_bayesect}


def searches(case: Case, number: int, tools: list[str], folder: Path, done: dict[tuple, dict]) -> Iterator[dict]:
    trial = Trial(case, number, folder)
    for name, mode in product(tools, ("default", "our runs")):
        key, ours = (case.title, number, name, mode), done.get((case.title, number, "find", "default"))
        applies = (case.kind, name) != ("flaky", "asv find") and (mode == "default" or (ours and name != "find"))
        if applies and key not in done:
            runs = ours["runs"] if mode == "our runs" else None
            is_a_repeat = name == "git_bayesect" and runs == MOST_RUNS and not case.is_planted
            score = done[*key[:3], "default"] if is_a_repeat else trial.score(TOOLS[name], runs)
            done[key] = score | dict(zip(KEY, key))
            yield done[key]


def share(events: pd.Series) -> str:
    """With a standard error that is not 0 when all or none had it (Agresti and Coull's)."""
    centre = (events.sum() + 1) / (len(events) + 2)
    return f"{100 * events.mean():.0f} ± {100 * math.sqrt(centre * (1 - centre) / (len(events) + 2)):.0f}"


def print_table(rows: pd.DataFrame) -> None:
    print(f"{rows.trial.nunique()} repositories for each case.\n")
    print("| Case | Tool | Right | Blames it | Blames another | Builds | Runs |\n|---|---|---|---|---|---|---|")
    for case in CASES:
        parts = rows[rows.case == case.title].groupby(["tool", "mode"])
        for (tool, mode), part in sorted(parts, key=lambda each: list(TOOLS).index(each[0][0])):
            name = f"**{case.title}** | `find`" if tool == "find" else f"| {tool}{', our runs' * (mode != 'default')}"
            found = [share(each) * case.is_planted for each in (part.right, part.right & part.blames)]
            costs = f"{part.builds.mean():.1f} | {part.runs.mean():.0f}"
            print(f"| {name} | {' | '.join(found)} | {share(part.blames & ~part.right)} | {costs} |")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=20, help="repositories for each case")
    parser.add_argument("--tools", nargs="+", choices=TOOLS, default=list(TOOLS))
    parser.add_argument("--cases", default="", help="a regular expression for their titles")
    parser.add_argument("--file", type=Path, default=HERE.parent / "results" / "commits.jsonl")
    asked = parser.parse_args()
    asked.file.parent.mkdir(exist_ok=True)
    with asked.file.open("a+", buffering=1) as file, tempfile.TemporaryDirectory() as folder:
        file.seek(0)
        done = {tuple(row[name] for name in KEY): row for row in map(json.loads, file)}
        os.environ |= {"TRIAL": folder, "OPENBLAS_NUM_THREADS": "1"}
        for number in range(asked.trials):
            for case in (case for case in CASES if re.search(asked.cases, case.title)):
                for row in searches(case, number, asked.tools, Path(folder), done):
                    print(json.dumps(row), file=file)
            print(f"{number + 1} of {asked.trials} trials", end="\r", file=sys.stderr)
    print_table(pd.DataFrame(done.values()))
