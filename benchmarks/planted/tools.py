"""`find --git`, `git bisect run`, `asv find` and git_bayesect, each run on a real repository of a planted history."""

import contextlib
import io
import json
import math
import os
import re
import shutil
import signal
import subprocess
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np
from peers import python_of

from thresholding_bandits.cli import main

from .histories import COMMITS, MOST_RUNS, History

PLANTED = Path(__file__).resolve().parent
BISECTION_STEPS = 7
ASV_ROUNDS, ASV_COMMITS = 2, BISECTION_STEPS + 2
RANGE = "old..main"


class Verdict(NamedTuple):
    named: str | None  # its best guess, as the start of a hash
    blames: bool  # it gave that as its finding
    builds: int | None = None  # by default, the commits that it ran


class Trial:
    """A repository, and the noise of each run in turn, which is the same for every tool."""

    def __init__(self, history: History, folder: Path) -> None:
        self.case, self.number = history.case, history.number
        self.folder, self.repository = folder, folder / "repository"
        shutil.rmtree(self.repository, ignore_errors=True)
        self.repository.mkdir()
        self.run("git", "init", "--quiet", "--initial-branch", "main")
        self.run("git", "fast-import", "--quiet", given="".join(map(self._commit, range(COMMITS), history.values)))
        self.run("git", "tag", "old", f"main~{COMMITS - 1}")
        hashes = self.run("git", "rev-list", "--reverse", "main").split()
        self.culprits = [hashes[place] for place in history.culprits]
        np.savetxt(folder / "noise", history.noise, "%.6f")

    def _commit(self, place: int, value: float) -> str:
        content = f"{place} {self.case.kind} {value:.9g} {self.case.cold}\n"
        return (
            f"commit refs/heads/main\ncommitter Benchmark <> {10**9 + place} +0000\ndata <<.\nChange {place}\n.\n"
            f"M 644 inline commit\ndata <<.\n{content}.\n"
        )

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
        (self.folder / "count").write_text("0 -1\n")
        (self.folder / "log").write_text("")
        self.run("git", "checkout", "--quiet", "--force", "main")
        named, blames, builds = tool(self, runs)
        log = (self.folder / "log").read_text().split()
        right = bool(named and any(culprit.startswith(named) for culprit in self.culprits))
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
    """To use all of our runs it must not stop at 95 %."""
    program = [python_of("git_bayesect"), "-u", "-m", "git_bayesect"]
    trial.run(*program, "start", "--old", "old", "--new", "main")
    confidence = ["--confidence", "0.999999999"] if runs else []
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
