"""What the rules ask: where each file goes, and which settings and tables each job depends on."""

from collections.abc import Iterable
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from ..columns import RELEASED
from ..products import Product
from ..targets import DERIVED, FITS_TABLES, OUR_TARGETS, TARGETS
from .estimates import OTHER_STEP_SECONDS, STEP_SECONDS, cores_to_ask, minutes_to_ask, seconds_by_experiment
from .provenance import Stamp, recipe_of


class Plan:
    def __init__(self, settings: dict[str, Any]) -> None:
        self.settings, self.experiments = settings, settings["experiments"]
        self.output = Path(settings["output"])
        # In a checkout the tables and figures are committed, and all else goes where git ignores it.
        self.scratch = Path("results") if self.output == Path() else self.output
        self.measured_tables = sorted({each["table"] for each in self.experiments.values()} - {"custom"})
        self.recipe = cache(self._recipe)

    def table(self, name: str) -> str:
        return str(self.output / "data" / f"{name}.csv")

    def tables(self, names: Iterable[str]) -> list[str]:
        """Those that this config can make."""
        return [self.table(name) for name in names if self.makes(name)]

    def figure(self, name: str, suffix: str) -> str:
        return str(self.output / "figures" / f"{name}.{suffix}")

    def page(self, name: str) -> str:
        return str(self.output / "docs" / f"{name}.md")

    def working(self, path: str) -> str:
        return str(self.scratch / path)

    def shard(self, name: str) -> str:
        return self.working(f"shards/{name}.json")

    def pieces(self, name: str) -> str:
        return self.working(f"pieces/{name}")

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
        if name == "custom":
            return [self.working("custom/comparison.png")]
        if name == "claims":
            ours = [file for target in OUR_TARGETS for file in self.products(target)]
            return list(dict.fromkeys([*ours, self.table("claims"), self.page("claims"), self.page("results")]))
        target = TARGETS[name]
        tables = self.tables([*target.measured, *(each.name for each in target.derived), *filter(None, [target.fits])])
        figures = [self.figure(each.name, "png") for each in target.figures if self._can_make(each)]
        return [*self.shards(*target.measured), *tables, *figures]

    def verdict_table(self, name: str) -> str | None:
        target = TARGETS.get(name)
        table = "claims" if name == "claims" else (target.checked or target.fits) if target else None
        return table if table and self.makes(table) else None

    def goal(self, *names: str) -> list[str]:
        checks = [self.working(f"checks/{name}.passed") for name in names if self.verdict_table(name)]
        return list(dict.fromkeys([*checks, *(file for name in names for file in self.products(name))]))

    def evidence(self) -> list[str]:
        """Every table that the ledger may read."""
        return self.tables([*TARGETS["claims"].tables, *DERIVED, *FITS_TABLES])
