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
            f"{row.family}, gap {row.gap:g}",
        )
        for row in worst_costs(tables["certainty"]).itertuples()
    ]
    yield (
        "The mean samples that [stopping when sure](labelling/certificate.md#stopping-when-sure) took, "
        "with its standard error, "
        "on the worst of the families and gaps tried. The floors are [proven](proofs/floors.md#stopping-times)."
    )
    yield table(["Shape", "K, ε/σ, δ", "σ", "Samples", "Floor", "Worst problem"], costs)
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
        "gap. Every shape here is true, so a warning is false unless σ is too small."
    )
    yield table(["Shape", "σ", "Runs", "Wrong", "Useful", "Warned"], rates)
