"""Each of the paper's algorithms beside its ablation."""

from matplotlib.figure import Figure

from ...theory.rates import GROWTH
from ..fits.ideas import IDEAS
from ..products import made_from
from ..tables import BAND, Tables
from .style import BANDS, arms_axis, band, in_maths, look, panels


@made_from(
    "ideas",
    caption="The worst-case regret on the hard family, with and without each idea. MTB, CTB and their ablations "
    "are each told the σ that suits them best at that K, and UTB and its ablation the true one." + BANDS,
)
def ablations(tables: Tables) -> Figure:
    figure, axes = panels(1, len(IDEAS), 2.4)
    for axis, idea in zip(axes, IDEAS):
        axis.set(title=idea.name, ylabel=rf"regret ÷ $\sigma\sqrt{{{in_maths(GROWTH[idea.shape])}\,/\,T}}$")
        rows = tables["ideas"][tables["ideas"].idea == idea.name]
        if "ratio" not in rows or rows.ratio.isna().all():
            continue
        for algorithm, column in ((idea.ablation, "tuned_ablation"), (idea.algorithm, "tuned")):
            regret, margin = rows[column], BAND * rows[f"{column}_stderr"]
            band(axis, rows.log2_arms, regret, regret - margin, regret + margin, **look(algorithm))
        arms_axis(axis, logarithmic=False)
        axis.set(xticks=rows.log2_arms, ylim=(0, 1.3 * axis.get_ylim()[1]))
        axis.legend(loc="upper left")
    return figure
