"""The results page's section on certificates and stopping when sure."""

from collections.abc import Iterator

from ..fits.certainty import coverage, worst_costs
from ..tables import Tables, arms_of
from .markdown import table


def certainty_section(tables: Tables) -> Iterator[str]:
    costs = [
        (
            row.shape,
            f"{arms_of(row):,.0f}, {row.epsilon / row.sigma:g}, {row.delta:g}",
            row.told,
            f"{row.stopping_time:,.0f} ± {row.stderr:,.0f}",
            f"{row.floor:,.0f}",
        )
        for row in worst_costs(tables["certainty"]).itertuples()
    ]
    yield (
        "The mean samples that [stopping when sure](labelling/certificate.md#stopping-when-sure) took, "
        "with its standard error, "
        "on the worst problem that was found. The floors are [proven](proofs/floors.md#stopping-times)."
    )
    yield table(["Shape", "K, ε/σ, δ", "σ", "Samples", "Floor"], costs)
    rates = [
        (
            row.shape,
            row.told,
            f"{row.runs:,}",
            f"{row.rate:.2%} ({row.high:.2%})" + (" **over δ**" if row.low > row.delta else ""),
            f"{row.bounded / row.runs:.0%}",
            f"{row.warned / row.runs:.2%}",
        )
        for row in coverage(tables["certainty"]).itertuples()
    ]
    yield (
        "Certificates, after a budget or on stopping when sure. One is wrong if any of its claims is; the bracket is "
        "an exact 99.9 % upper limit. It is useful if it bounds the regret by ε or, after a budget, by the problem's "
        "gap. Every shape here is true, so a warning is false unless σ is too small. That control counts as "
        "wrong what would be if its warnings were ignored."
    )
    yield table(["Shape", "σ", "Runs", "Wrong", "Useful", "Warned"], rates)


def coverage_section(tables: Tables) -> Iterator[str]:
    rows = tables["coverage"].groupby(["guarantee", "noise"], sort=False).sum(numeric_only=True)
    shares = (100 * rows.div(rows.runs, axis=0)).round().astype(int).astype(str)
    cells = (shares.failures + " (" + shares.unheeded + "), " + shares.warned + ", " + shares.bounded).unstack(
        sort=False
    )
    yield (
        f"Each [kind of certificate](labelling/certificate.md), on 41 increasing levels, in {rows.runs.min():,} runs. "
        "A cell has the percentages of runs that were false (or would be if warnings were ignored, as a control), that "
        "warned, and that bounded the regret by 0.1, or a share by 0.25. The first three spend a budget, and the "
        "others stop when sure. The given σ is that of the plain noise. Only `baseline` is proven under warm-up and "
        "drift: a machine that is slow for all of a search leaves nothing to warn of."
    )
    yield table(["With", *map(str.capitalize, cells.columns)], cells.itertuples())
