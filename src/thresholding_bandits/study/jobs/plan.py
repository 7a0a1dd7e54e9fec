"""What a config asks for: the files of each target, and roughly how long each job takes on one core.

The times here order the jobs, size a cluster's requests and give the time left. They change no result.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from ..columns import RELEASED
from ..experiments.measurements import MEASUREMENTS
from ..experiments.points import Settings
from ..experiments.shards import tasks_of
from ..locations import PROJECT
from ..products import Product
from ..targets import DERIVED, FIGURES, FITS_TABLES, OUR_TARGETS, TARGETS
from .provenance import Stamp, recipe_of

FIGURE_FORMATS = ("png", "svg", "pdf")
DRAWN_TABLES = {table for figure in FIGURES.values() for table in figure.tables}
STEP_SECONDS = {"draw_figure": 3.0, "compare_algorithms": 4.0, "judge_claims": 1.0, "derive_table": 0.5}
OTHER_STEP_SECONDS = 0.1
SECONDS_TO_COMPILE = 4.0
SECONDS_A_CLUSTER_CORE = 30  # less work than this would not repay a core's start
MOST_CLUSTER_CORES = 8  # few clusters have no node of this size
SLOWEST_MACHINE = 10


def seconds_by_experiment(experiments: Mapping[str, Settings]) -> dict[str, float]:
    """An algorithm is compiled by its longest experiment. So that one starts early, and the others need not wait."""
    seconds = {name: sum(task.seconds for task in tasks_of(settings)) for name, settings in experiments.items()}
    compiled: set[str] = set()
    for name in sorted(seconds, key=seconds.__getitem__, reverse=True):
        if experiments[name]["kind"] in MEASUREMENTS:
            seconds[name] += SECONDS_TO_COMPILE * len(set(experiments[name]["algorithm"]) - compiled)
            compiled.update(experiments[name]["algorithm"])
    return seconds


def cores_to_ask(settings: Settings, seconds: float) -> int:
    return settings.get("threads") or min(MOST_CLUSTER_CORES, 1 + int(seconds / SECONDS_A_CLUSTER_CORE))


def minutes_to_ask(settings: Settings, seconds: float) -> int:
    """A cluster ends a job that overruns, so ask for plenty."""
    uncompiled = 240 if "file" in settings else 0  # a user's algorithm may have to run in Python
    return max(uncompiled, 15 + math.ceil(SLOWEST_MACHINE * seconds / 60))


class Plan:
    def __init__(self, settings: dict[str, Any]) -> None:
        self.settings, self.experiments = settings, settings["experiments"]
        self.output = Path(settings["output"])
        # In a checkout the tables and figures are committed, and all else goes where git ignores it.
        self.scratch = Path("results") if self.output == Path() else self.output
        self.measured_tables = sorted({each["table"] for each in self.experiments.values()} - {"custom"})
        self.recipe = cache(self._recipe)
        # The first format is the one that the pages and the report show.
        self.formats = [each for each in FIGURE_FORMATS if each in settings["figures"]["formats"]]

    def table(self, name: str) -> str:
        return str(self.output / "data" / f"{name}.csv")

    def tables(self, names: Iterable[str]) -> list[str]:
        """Those that this config can make."""
        return [self.table(name) for name in names if self.makes(name)]

    def figure(self, name: str, suffix: str) -> str:
        return str(self.output / "figures" / f"{name}.{suffix}")

    def latex_table(self) -> str:
        return self.figure("slopes", "tex")

    @cached_property
    def existing_data(self) -> Path:
        """The tables that the target `figures` draws from: this output's own if it has any, and else ours."""
        own = self.output / "data"
        return own if any((own / f"{name}.csv").is_file() for name in DRAWN_TABLES) else PROJECT / "data"

    def existing_tables(self, names: Iterable[str]) -> list[str]:
        return [str(file) for name in names if (file := self.existing_data / f"{name}.csv").is_file()]

    def _drawable(self) -> list[str]:
        def has_all(tables: Sequence[str]) -> bool:
            return len(self.existing_tables(tables)) == len(tables)

        figures = [self.figure(name, self.formats[0]) for name, each in FIGURES.items() if has_all(each.tables)]
        return [*figures, *[self.latex_table()] * has_all(["slopes"])]

    def look(self) -> dict[str, Any]:
        """A figure is drawn again when any of this changes, so it holds the text of each style file."""
        styles = self.settings["figures"]["style"]
        texts = [Path(each).read_text(errors="replace") for each in styles if Path(each).is_absolute()]
        return {"styles": styles, "texts": texts, "width": self.settings["figures"].get("width")}

    def page(self, name: str) -> str:
        return str(self.output / "docs" / f"{name}.md")

    def working(self, path: str) -> str:
        return str(self.scratch / path)

    def shard(self, name: str) -> str:
        return self.working(f"shards/{name}.json")

    def tasks(self, name: str) -> str:
        return self.working(f"tasks/{name}")

    def _filling(self, tables: Iterable[str]) -> list[str]:
        return [name for name, each in self.experiments.items() if each["table"] in tables]

    def shards(self, *tables: str) -> list[str]:
        return [self.shard(name) for name in self._filling(tables)]

    def recipes(self, table: str) -> list[Stamp]:
        return [self.recipe(name) for name in self._filling([table])]

    def _recipe(self, name: str) -> Stamp:
        """The settings and code that decide an experiment's rows. A change in any other reruns nothing."""
        settings = self.experiments[name]
        return recipe_of({key: settings[key] for key in sorted(settings) if key not in ("threads", "table")})

    @cached_property
    def _experiment_seconds(self) -> dict[str, float]:
        return seconds_by_experiment(self.experiments)

    def seconds(self, step: str, name: str = "") -> float:
        if step == "run_experiment":
            return self._experiment_seconds[name]
        return STEP_SECONDS.get(step, OTHER_STEP_SECONDS)

    def cores(self, name: str) -> int:
        return cores_to_ask(self.experiments[name], self.seconds("run_experiment", name))

    def minutes(self, name: str) -> int:
        return minutes_to_ask(self.experiments[name], self.seconds("run_experiment", name))

    def fits(self, table: str) -> dict[str, Any]:
        own = FITS_TABLES[table].tables
        return {
            name: fit
            for name, fit in self.settings["fits"].items()
            if self.experiments[fit["experiment"]]["table"] in own
        }

    def fitted_tables(self, table: str) -> list[str]:
        return self.tables(sorted({self.experiments[fit["experiment"]]["table"] for fit in self.fits(table).values()}))

    def makes(self, table: str) -> bool:
        if table in DERIVED:
            product = DERIVED[table]
            return self._can_make(product) if table in RELEASED else all(map(self.makes, product.tables))
        if table in FITS_TABLES:
            return bool(self.fits(table) or (table in RELEASED and self.tables(FITS_TABLES[table].tables)))
        return table == "claims" or table in self.measured_tables

    def _can_make(self, product: Product) -> bool:
        """An older config has no experiments for the newer tables, so figures and older tables do without those."""
        needed = [table for table in product.tables if table in RELEASED]
        return all(map(self.makes, needed)) and (any(map(self.makes, product.tables)) or not product.tables)

    def products(self, name: str) -> list[str]:
        """A target's files, but for its check. The shards are among them, so that a fresh clone recomputes."""
        if name == "tables":
            return [*self.shards(*self.measured_tables), *self.tables(self.measured_tables)]
        if name == "figures":
            return self._drawable()
        if name == "custom":
            return [self.working("custom/comparison.png")]
        if name == "claims":
            ours = [file for target in OUR_TARGETS for file in self.products(target)]
            return list(dict.fromkeys([*ours, self.table("claims"), self.page("claims"), self.page("results")]))
        target = TARGETS[name]
        tables = self.tables([*target.measured, *(each.name for each in target.derived), *filter(None, [target.fits])])
        figures = [self.figure(each.name, self.formats[0]) for each in target.figures if self._can_make(each)]
        figures += [self.latex_table()] * (self.table("slopes") in tables)
        return [*self.shards(*target.measured), *tables, *figures]

    def verdict_table(self, name: str) -> str | None:
        target = TARGETS.get(name)
        table = "claims" if name == "claims" else (target.checked or target.fits) if target else None
        return table if table and self.makes(table) else None

    def goal(self, *names: str) -> list[str]:
        checks = [self.working(f"checks/{name}.passed") for name in names if self.verdict_table(name)]
        return list(dict.fromkeys([*checks, *(file for name in names for file in self.products(name))]))

    def evidence(self) -> list[str]:
        """Every table that the verdicts on the paper's claims may read."""
        return self.tables([*TARGETS["claims"].tables, *DERIVED, *FITS_TABLES])


def only_draws(workflow: Any, plan: Plan) -> bool:
    """Whether `figures` is the only target, on Snakemake's command line or else in the config."""
    return {*(workflow.dag_settings.targets or plan.settings["targets"])} == {"figures"}
