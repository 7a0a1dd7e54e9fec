"""What the rules ask: where each file goes, and which settings and sources each job depends on."""

import ast
import importlib.metadata
import math
import platform
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

from ...algorithms.catalogue import MEASURABLE
from ..experiments.points import points_of, runs_of, work_a_run
from ..locations import PACKAGE
from ..settings.feasibility import SIMULATED
from ..targets import DERIVED, FIGURES, FITS_TABLES, OUR_TARGETS, TARGETS

CATALOGUE = PACKAGE / "algorithms" / "catalogue.py"
REPORTED_PACKAGES = (
    "thresholding-bandits",
    "numpy",
    "numba",
    "scipy",
    "pandas",
    "matplotlib",
    "seaborn",
    "joblib",
    "snakemake",
)
WORK_A_MINUTE = 2e7  # a slow machine's, with the search for the gap


@cache
def _imported_by(file: Path) -> list[Path]:
    found = []
    for node in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(node, ast.ImportFrom) and node.level:
            base = file.parents[node.level - 1].joinpath(*(node.module or "").split("."))
            found += [base.with_suffix(".py"), *(base / f"{alias.name}.py" for alias in node.names)]
    return [path for path in found if path.is_file()]


def sources(*modules: str) -> list[str]:
    """These modules' files and all that they import, since Snakemake reruns a job only for its inputs.

    The catalogue imports every algorithm, so it is not followed: a job names the ones that it runs.
    """
    seen: set[Path] = set()
    waiting = [PACKAGE.joinpath(*module.split(".")).with_suffix(".py") for module in modules]
    while waiting:
        if (file := waiting.pop()) not in seen:
            seen.add(file)
            waiting += [] if file == CATALOGUE else _imported_by(file)
    return sorted(map(str, seen))


class Plan:
    def __init__(self, settings: dict[str, Any]) -> None:
        self.settings, self.experiments = settings, settings["experiments"]
        self.output = Path(settings["output"])
        # In a checkout the tables and figures are committed, and all else goes where git ignores it.
        self.scratch = Path("results") if self.output == Path() else self.output
        self.measured_tables = sorted({each["table"] for each in self.experiments.values()} - {"custom"})

    def table(self, name: str) -> str:
        return str(self.output / "data" / f"{name}.csv")

    def tables(self, names: Iterable[str]) -> list[str]:
        return [self.table(name) for name in names]

    def figure(self, name: str, suffix: str) -> str:
        return str(self.output / "figures" / f"{name}.{suffix}")

    def page(self, name: str) -> str:
        return str(self.output / "docs" / f"{name}.md")

    def working(self, path: str) -> str:
        return str(self.scratch / path)

    def shards(self, *tables: str) -> list[str]:
        return [
            self.working(f"shards/{name}.json") for name, each in self.experiments.items() if each["table"] in tables
        ]

    def experiment(self, name: str) -> dict[str, Any]:
        """The settings that decide an experiment's rows. A change in any other reruns nothing."""
        return {key: value for key, value in sorted(self.experiments[name].items()) if key not in ("threads", "table")}

    def experiment_sources(self, name: str) -> list[str]:
        experiment = self.experiments[name]
        if "file" in experiment:
            return [experiment["file"], *sources("study.experiments.shards")]
        ours = [MEASURABLE[each].run.__module__.partition(".")[2] for each in experiment.get("algorithm", [])]
        return sources("study.experiments.shards", *ours)

    def minutes(self, name: str) -> int:
        experiment = self.experiments[name]
        if "file" in experiment:
            return 240  # it may have to run uncompiled
        points = points_of(experiment) if experiment["kind"] in SIMULATED else []
        work = sum(runs_of(point, experiment) * work_a_run(point, experiment) for point in points)
        return 15 + math.ceil(work / WORK_A_MINUTE)

    def fits(self, table: str) -> dict[str, Any]:
        own = FITS_TABLES[table].tables
        return {
            name: fit
            for name, fit in self.settings["fits"].items()
            if self.experiments[fit["experiment"]]["table"] in own
        }

    def fitted_tables(self, table: str) -> list[str]:
        return self.tables(sorted({self.experiments[fit["experiment"]]["table"] for fit in self.fits(table).values()}))

    def products(self, name: str) -> list[str]:
        """A target's files, but for its check. The shards are among them, so that a fresh clone recomputes."""
        if name == "tables":
            return [*self.shards(*self.measured_tables), *self.tables(self.measured_tables)]
        if name == "custom":
            return [self.working("custom/comparison.png")]
        if name == "claims":
            ours = [file for target in OUR_TARGETS for file in self.products(target)]
            return list(dict.fromkeys([*ours, self.table("claims"), self.page("claims"), self.page("results")]))
        target = TARGETS[name]
        tables = self.tables([*target.measured, *(each.name for each in target.derived), *filter(None, [target.fits])])
        return [*self.shards(*target.measured), *tables, *(self.figure(each.name, "png") for each in target.figures)]

    def verdict_table(self, name: str) -> str | None:
        return "claims" if name == "claims" else TARGETS[name].fits if name in TARGETS else None

    def goal(self, *names: str) -> list[str]:
        checks = [self.working(f"checks/{name}.passed") for name in names if self.verdict_table(name)]
        return list(dict.fromkeys([*checks, *(file for name in names for file in self.products(name))]))

    def figure_sources(self, name: str) -> list[str]:
        return sources(FIGURES[name].module, "study.figures.saving")

    def evidence(self) -> list[str]:
        """Every table that the ledger may read."""
        return self.tables([*TARGETS["claims"].tables, *DERIVED, *FITS_TABLES])

    def provenance(self) -> str:
        """For the report's front page."""
        versions = ", ".join(f"{name} {importlib.metadata.version(name)}" for name in REPORTED_PACKAGES)
        return f"Seed {self.settings['seed']}. Versions: Python {platform.python_version()}, {versions}."
