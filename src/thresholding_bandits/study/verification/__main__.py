"""Recomputes a cheap sample of the committed rows, and every table that is derived from them, and compares."""

import argparse
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from joblib import Parallel, delayed
from tqdm import tqdm

from ...checks import one_of
from ..experiments.points import Row
from ..fits.power_laws import fit_all
from ..jobs.plan import Plan
from ..locations import PROJECT
from ..settings.loading import load_settings
from ..tables import read_named, read_stacked
from ..targets import DERIVED, FITS_TABLES
from .comparison import Difference, changed_subjects, difference
from .sample import Check, sample_of


def _rows_of(path: str) -> list[Row]:
    return list(read_named([path])[Path(path).stem].to_dict("records"))


def _derived_rows(plan: Plan, table: str) -> list[Row]:
    if table in DERIVED:
        return list(DERIVED[table].make(read_named(plan.tables(DERIVED[table].tables))).to_dict("records"))
    measured = read_stacked(plan.fitted_tables(table))
    return fit_all(measured, plan.fits(table), plan.settings["seed"], plan.settings["resamples"])


def _derived_difference(plan: Plan, table: str) -> Difference | None:
    found = difference(f"{table}.csv", f"{table}.csv", _derived_rows(plan, table), _rows_of(plan.table(table)))
    return found and found._replace(may_be_chance=False)


def _sample(plan: Plan, effort: float, seed: int) -> Iterator[tuple[Check, list[Row]]]:
    tables = read_named(plan.tables(plan.measured_tables))
    for name, settings in plan.experiments.items():
        table = tables[settings["table"]]
        committed = table[table.experiment == name]
        rows = committed.to_dict("records")
        yield from ((check, rows) for check in sample_of(name, settings, committed, effort, seed))


def _report(differences: Sequence[Difference]) -> bool:
    changed = changed_subjects(differences)
    for each in differences:
        verdict = "DIFFERS" if each.subject in changed else "Note, a lone difference that rounding could cause"
        print(f"{verdict}: {each.subject} in {each.source}, {each.text}")
    if changed:
        print(f"The code no longer gives the committed rows of {', '.join(changed)}.")
        print("If that is meant, run `make` to compute the tables again.")
    return not changed


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m thresholding_bandits.study.verification", description=__doc__)
    parser.add_argument("subjects", nargs="*", metavar="ALGORITHM", help="check only the rows of these")
    parser.add_argument("--cores", default="all", help="a number, or all (the default)")
    parser.add_argument("--effort", type=float, default=1.0, help="check about this many times as much")
    parser.add_argument("--seed", type=int, default=0, help="which rows are sampled")
    parser.add_argument("--config", help="the config of a run of your own, whose tables are checked in place of ours")
    asked = parser.parse_args(arguments)
    try:
        settings = load_settings({"file": asked.config}) if asked.config else load_settings({"output": str(PROJECT)})
        plan, cores = Plan(settings), -1 if asked.cores == "all" else int(asked.cores)
        sample = list(_sample(plan, asked.effort, asked.seed))
        known = sorted({check.subject for check, _ in sample})
        subjects = [one_of("algorithm", name, known) for name in asked.subjects] or known
    except (OSError, ValueError) as error:
        parser.error(str(error))
    sample = sorted((each for each in sample if each[0].subject in subjects), key=lambda each: -each[0].seconds)
    derived = [] if asked.subjects else [table for table in (*FITS_TABLES, *DERIVED) if plan.makes(table)]
    computed = Parallel(cores, return_as="generator", batch_size=1)(delayed(check.compute)() for check, _ in sample)
    results = [_derived_difference(plan, table) for table in derived]  # while the workers compile
    for rows, (check, committed) in zip(tqdm(computed, total=len(sample), disable=None, leave=False), sample):
        results.append(difference(check.experiment, check.subject, rows, committed))
    differences = [found for found in results if found]
    passed, experiments = _report(differences), len({check.experiment for check, _ in sample})
    print(
        f"Recomputed {len(sample)} points from {experiments} of the {len(plan.experiments)} experiments, and "
        f"{len(derived)} derived tables: {len(results) - len(differences)} agree, and {len(differences)} differ."
    )
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
