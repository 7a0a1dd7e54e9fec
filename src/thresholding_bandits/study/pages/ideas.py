"""The results page's section on what each of the paper's ideas is worth."""

from collections.abc import Iterator

import pandas as pd

from ..figures.style import look
from ..fits.ideas import LEAST_WORTH
from ..ledger.findings import interval, number
from ..tables import Tables
from .markdown import table


def _measured(tables: Tables) -> pd.DataFrame:
    ideas = tables["ideas"]
    return ideas.dropna(subset="ratio") if "ratio" in ideas else ideas.iloc[:0]


def _cell(value: float) -> str:
    return "–" if pd.isna(value) else number(value)


def worth_table(tables: Tables) -> str:
    rows = [
        (
            row.idea,
            f"2^{row.log2_arms:g}",
            _cell(row.printed_ablation / row.printed),
            interval(row.ratio, row.low, row.high),
        )
        for row in _measured(tables).itertuples()
    ]
    headers = ["Regret without it ÷ with it, as printed", "Regret without it ÷ with it, each at its best σ"]
    return table(["Idea", "K", *headers], rows)


def _tolerances_table(tables: Tables) -> str:
    rows = [
        (
            look(row.algorithm)["label"],
            f"2^{row.log2_arms:g}",
            _cell(row.printed),
            f"σ/{row.sigma_divisor:,.0f}",
            number(row.tuned),
        )
        for row in _measured(tables).itertuples()
        if row.algorithm != "utb"
    ]
    return table(
        ["Algorithm", "K", "Regret ÷ rate, as printed", "Best σ to tell it", "Regret ÷ rate, when told that"], rows
    )


def ideas_section(tables: Tables) -> Iterator[str]:
    yield (
        "An *ablation* is the algorithm's own code with one idea switched off. MTB loses its backtracking, CTB "
        "searches every arm in place of its log-sets, and UTB finds its peak by uniform sampling in place of MOSS."
    )
    yield (
        "As printed, MTB and CTB have tolerances so wide that these ideas make little or no difference. Telling them a "
        "smaller σ than the true one cuts the tolerances, and lets the noise decide. So each algorithm and each "
        "ablation is also taken at the best σ of a grid. UTB keeps the true σ, since MOSS needs it. The check "
        f"demands that, at the largest K, the ratio in the last column is surely above {LEAST_WORTH}."
    )
    yield worth_table(tables)
    yield (
        "This is each idea's worth inside its own algorithm. Even with the best σ, MTB does worse than [plain "
        "bisection](#bisection-and-other-rivals-appendix-h1) at these K, since it spreads its budget more thinly."
    )
    yield "### How much better MTB and CTB do with smaller tolerances"
    yield (
        "These worst cases are on the hard families alone. A smaller σ gives up the paper's guarantees. CTB's tuned "
        "figures are for T = 10⁶: on a larger budget its rare large losses weigh more, and the best σ is larger. "
        "The grid of σ for MTB ends at σ/1,024, where its tolerance is as good as zero."
    )
    yield _tolerances_table(tables)
