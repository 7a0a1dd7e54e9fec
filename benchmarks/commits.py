"""The search for a change on planted histories: against its targets, and beside other tools.

The first table calls `find_change` on many histories. The second makes real repositories of the first few, and runs
`find --git` and its peers in them. The readings are generated: see planted/histories.py.
Each search is added to a file as it ends, and is not run again, so this can be stopped and resumed.
"""

import argparse
import json
import math
import os
import re
import sys
import tempfile
from collections.abc import Iterator
from itertools import product
from pathlib import Path

import pandas as pd
from peers import HERE
from planted.histories import CASES, COMMITS, Case, History
from planted.tools import TOOLS, Trial

import thresholding_bandits as tb

KEY = ("case", "trial", "tool", "mode")
LIBRARY = "find_change"
LEAST_RIGHT, MOST_BUILDS, MOST_INNOCENT = 0.95, 12, 0.05  # targets, for the cases that have one for their runs
Done = dict[tuple, dict]


def library_search(history: History) -> dict[str, object]:
    """As `find --git` calls it. With nothing planted, the right answer is that there is no change."""
    failures = history.case.kind == "flaky"
    result = tb.find_change(history.measure, arms=COMMITS, failures=failures, shape="increasing", seed=history.number)
    return {
        "right": result.level in history.culprits if history.culprits else result.verdict == "none",
        "innocent": any(step.last not in history.culprits for step in result.steps),
        "capped": result.capped,
        "builds": len(set(history.runs)),
        "runs": len(history.runs),
    }


def tool_searches(history: History, tools: list[str], folder: Path, done: Done) -> Iterator[dict]:
    """With nothing planted there is no better answer for more runs to buy, so the peers run only at their defaults."""
    case, trial = history.case, Trial(history, folder)
    for name, mode in product(tools, ("default", "our runs") if case.steps else ("default",)):
        key, ours = (case.title, history.number, name, mode), done.get((case.title, history.number, "find", "default"))
        applies = (case.kind, name) != ("flaky", "asv find") and (mode == "default" or (ours and name != "find"))
        if applies and key not in done:
            yield trial.score(TOOLS[name], ours["runs"] if mode == "our runs" else None) | dict(zip(KEY, key))


def searches(case: Case, number: int, asked: argparse.Namespace, folder: Path, done: Done) -> Iterator[dict]:
    if number < asked.histories and (key := (case.title, number, LIBRARY, "default")) not in done:
        yield library_search(History(case, number)) | dict(zip(KEY, key))
    if number < asked.trials and case.has_peers:
        yield from tool_searches(History(case, number), asked.tools, folder, done)


def share(events: pd.Series) -> str:
    """With a standard error that is not 0 when all or none had it (Agresti and Coull's)."""
    centre = (events.sum() + 1) / (len(events) + 2)
    error, decimals = math.sqrt(centre * (1 - centre) / (len(events) + 2)), int(len(events) > 100)
    return f"{100 * events.mean():.{decimals}f} ± {100 * error:.{decimals}f}"


def print_own_table(rows: pd.DataFrame) -> list[str]:
    """Returns the targets that were missed."""
    print(f"{rows.trial.nunique()} histories for each case.\n")
    print("| Case | Right | Blames an unchanged commit | Reaches the cap | Builds | Runs |\n|---|---|---|---|---|---|")
    missed = []
    for case in CASES:
        if (part := rows[rows.case == case.title]).empty:
            continue
        shares = " | ".join(share(each.astype(bool)) for each in (part.right, part.innocent, part.capped))
        print(
            f"| {case.title} | {shares} | {part.builds.mean():.1f} | {part.runs.mean():.0f} ± {part.runs.sem():.0f} |"
        )
        met = {
            "runs": part.runs.mean() <= (case.most_runs or 0),
            "right": part.right.mean() >= LEAST_RIGHT,
            "builds": part.builds.mean() <= MOST_BUILDS,
            "unchanged commits": part.innocent.mean() <= MOST_INNOCENT,
        }
        missed += [f"{case.title}: {name}" for name, is_met in met.items() if case.most_runs and not is_met]
    print(f"\nTargets missed: {'; '.join(missed) or 'none'}.\n")
    return missed


def print_peers_table(rows: pd.DataFrame) -> None:
    print(f"{rows.trial.nunique()} repositories for each case.\n")
    print("| Case | Tool | Right | Blames it | Blames another | Builds | Runs |\n|---|---|---|---|---|---|---|")
    for case in CASES:
        parts = rows[rows.case == case.title].groupby(["tool", "mode"])
        for (tool, mode), part in sorted(parts, key=lambda each: list(TOOLS).index(each[0][0])):
            name = f"**{case.title}** | `find`" if tool == "find" else f"| {tool}{', our runs' * (mode != 'default')}"
            right, blames = part.right.astype(bool), part.blames.astype(bool)
            found = [share(each) if case.steps else "" for each in (right, right & blames)]
            costs = f"{part.builds.mean():.1f} | {part.runs.mean():.0f}"
            print(f"| {name} | {' | '.join(found)} | {share(blames & ~right)} | {costs} |")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--histories", type=int, default=200, help="for each case of the first table")
    parser.add_argument("--trials", type=int, default=10, help="repositories for each case of the second")
    parser.add_argument("--tools", nargs="+", choices=TOOLS, default=list(TOOLS))
    parser.add_argument("--cases", default="", help="a regular expression for their titles")
    parser.add_argument("--file", type=Path, default=HERE.parent / "results" / "changes.jsonl")
    asked = parser.parse_args()
    asked.file.parent.mkdir(exist_ok=True)
    with asked.file.open("a+", buffering=1) as file, tempfile.TemporaryDirectory() as folder:
        file.seek(0)
        done = {tuple(row[name] for name in KEY): row for row in map(json.loads, file)}
        os.environ |= {"TRIAL": folder, "OPENBLAS_NUM_THREADS": "1"}
        for number in range(most := max(asked.histories, asked.trials)):
            for case in (case for case in CASES if re.search(asked.cases, case.title)):
                for row in searches(case, number, asked, Path(folder), done):
                    done[tuple(row[name] for name in KEY)] = row
                    print(json.dumps(row), file=file)
            print(f"{number + 1} of {most}", end="\r", file=sys.stderr)
    rows = pd.DataFrame(done.values())
    missed = print_own_table(rows[rows.tool == LIBRARY])
    print_peers_table(rows[rows.tool != LIBRARY])
    return int(bool(missed))


if __name__ == "__main__":
    sys.exit(main())
