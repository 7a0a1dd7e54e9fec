"""The results page's section on certificates and stopping when sure."""

from collections.abc import Iterator

import pandas as pd

from ..fits.certainty import coverage, worst_costs
from ..fits.promises import CERTIFICATES, WARNINGS
from ..tables import Tables, arms_of
from .markdown import fold, table

GROUPS = {"all": "All", "arms": "K = {}", "guarantee": "With `{}`"}  # the rows of `promise-rates` that are shown


def certainty_section(tables: Tables) -> Iterator[str]:
    costs = [
        (
            row.shape,
            f"{arms_of(row):,.0f}",
            f"{row.epsilon / row.sigma:g}",
            f"{row.delta:g}",
            row.told,
            f"{row.stopping_time:,.0f} ± {row.stderr:,.0f}",
            f"{row.floor:,.0f}",
        )
        for row in worst_costs(tables["certainty"]).itertuples()
    ]
    yield (
        "The mean samples that [stopping when sure](labelling/certificate.md#stopping-when-sure) took, "
        "with its standard error, "
        "on the worst problem that was found. The lower bounds are [proven](proofs/floors.md#stopping-times)."
    )
    yield table(["Shape", "K", "ε/σ", "δ", "σ", "Samples", "Lower bound"], costs)
    rates = [
        (
            row.shape,
            row.told,
            f"{row.runs:,}",
            f"{row.rate:.2%}" + (" **over δ**" if row.low > row.delta else ""),
            f"{row.high:.2%}",
            f"{row.bounded / row.runs:.0%}",
            f"{row.warned / row.runs:.2%}",
        )
        for row in coverage(tables["certainty"]).itertuples()
    ]
    yield (
        "The next table counts certificates, after a budget or on stopping when sure. One is wrong if any of its "
        "claims is, and the limit on that rate is exact, at 99.9 %. It is useful if it bounds the regret by ε or, "
        "after a budget, by the problem's gap. Every shape here is true, so a warning is false unless σ is too small. "
        "That control counts as wrong what would be if its warnings were ignored."
    )
    yield table(["Shape", "σ", "Runs", "Wrong", "Wrong, at most", "Useful", "Warned"], rates)


def _on_steady_noise(rates: pd.DataFrame) -> Iterator[str]:
    false, warned = (rates[rates.promise == promise] for promise in (CERTIFICATES, WARNINGS))
    lines = [
        (
            GROUPS[row.by].format(f"{int(row.group):,}" if row.group.isdigit() else row.group),
            f"{row.runs:,}",
            f"{row.rate:.2%}",
            f"{warning.rate:.2%}",
            f"{row.sure / row.runs:.0%}",
        )
        for row, warning in zip(false[false.by.isin(GROUPS)].itertuples(), warned[warned.by.isin(GROUPS)].itertuples())
    ]
    exceeded = (rates.verdict == "refuted").sum()
    yield (
        "The library promises that a certificate is false in at most δ of runs, and that under 1 % of runs on steady "
        "noise get a warning. [The sweep](reproducing/method.md#the-librarys-promises) tries every shape, kind of "
        "certificate and way to stop, at each size. The check fails if either rate is surely exceeded for any "
        f"combination of those, and that is so for {exceeded or 'none'}. Many of its problems are too hard for any "
        "label to be sure. [`promise-rates.csv`](../data/promise-rates.csv) has the rates by shape, way to stop and "
        "budget too, with their intervals."
    )
    yield table(["Runs of the sweep", "Number", "False certificate", "False warning", "Some label is sure"], lines)


def coverage_section(tables: Tables) -> Iterator[str]:
    if "promise-rates" in tables:
        yield from _on_steady_noise(tables["promise-rates"])
    rows = tables["coverage"].groupby(["guarantee", "noise"], sort=False).sum(numeric_only=True)
    shares = (100 * rows.div(rows.runs, axis=0)).round().astype(int).astype(str)
    yield (
        "Real timings are not steady, so each [kind of certificate](labelling/certificate.md) is also tried on noise "
        f"like theirs, with 41 increasing levels and {rows.runs.min():,} runs a cell. The first three kinds spend a "
        "budget, and the others stop when sure. The given σ is that of the plain noise. Only `baseline` is proven "
        "under warm-up and drift: a machine that is slow for all of a search leaves nothing to warn of. This is the "
        "percentage of runs whose certificate was false of the long-run means."
    )

    def by_noise(column: str) -> str:
        cells = shares[column].unstack(sort=False)
        return table(["With", *map(str.capitalize, cells.columns)], cells.itertuples())

    yield by_noise("failures")
    yield fold("The percentage that would be false if warnings were ignored", by_noise("unheeded"))
    yield fold("The percentage that warned", by_noise("warned"))
    yield fold("The percentage that bounded the regret by 0.1, or a share by 0.25", by_noise("bounded"))
