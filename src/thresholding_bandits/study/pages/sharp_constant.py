"""The results page's section on the sharp constant for monotone means in [0, 1]."""

import pandas as pd

from ...theory import bounds
from ...theory.floors import bernoulli_floor
from ..ledger.findings import interval, number
from ..tables import BAND, Tables, arms_of, unit_of
from .markdown import table


def _hedge_table(hedge: pd.DataFrame) -> str:
    rows = []
    for row in hedge.loc[hedge.groupby(["log2_arms", "budget"]).regret.idxmax()].itertuples():
        bound = bounds.hedge(row.log2_arms)
        share, margin = row.regret / unit_of(row) / bound, BAND * row.stderr / unit_of(row) / bound
        floor = bernoulli_floor("increasing", int(arms_of(row)), int(row.budget)).regret / bound
        measured = interval(share, share - margin, share + margin)
        rows.append((f"2^{row.log2_arms:g}", number(row.budget), f"{floor:.3f}", measured))
    return table(["K", "T", "Lower bound ÷ upper bound", "Largest measured regret of `hedge` ÷ upper bound"], rows)


def sharp_section(tables: Tables) -> str:
    if "hedge" not in tables or "bernoulli-floors" not in tables:
        return ""
    floors = tables["bernoulli-floors"].query("shape == 'increasing'")
    floors = floors[floors.budget == floors.budget.max()]
    shares = floors.regret / unit_of(floors) / bounds.hedge(floors.log2_arms)
    parts = [
        "`hedge` is an algorithm of ours, which keeps exponential weights on the place of the crossing. On monotone "
        "arms in [0, 1] with a threshold of ½, its regret is [proven](proofs/monotone.md) to be at most "
        "√(log(K + 1)/2T). The lower bound for Bernoulli arms tends to that upper bound as K grows.",
        _hedge_table(tables["hedge"]),
        f"The two bounds meet slowly, as their ratio at T = {number(floors.budget.max())} shows.",
        table(
            ["K", *(f"2^{each:g}" for each in floors.log2_arms)],
            [["Lower bound ÷ upper bound", *(f"{share:.3f}" for share in shares)]],
        ),
    ]
    return "\n\n".join(parts)
