"""Whether the library keeps its promises at every size."""

from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from ..fits.promises import CERTIFICATES, WARNINGS
from ..products import made_from
from ..tables import Tables
from .style import GREY, PALETTE, legend_below, panels


@made_from(
    "promise-rates",
    caption="On steady noise, the share of runs with a false certificate, and with a false warning, at each number of "
    "arms. The intervals are exact, at 99.9 %.",
)
def promises(tables: Tables) -> Figure:
    figure, axes = panels(1, 2, 2.4)
    for axis, promise in zip(axes, (CERTIFICATES, WARNINGS)):
        rows = tables["promise-rates"].query("by == 'arms' and promise == @promise")
        arms, margins = rows.group.astype(float), (rows.rate - rows.low, rows.high - rows.rate)
        axis.errorbar(
            arms, rows.rate, margins, fmt="o", color=PALETTE[0], markersize=4, clip_on=False, label="measured"
        )
        for most in rows.most.unique():
            axis.axhline(most, color=GREY, linestyle=":", label="the stated rate")
        axis.set(xscale="log", xlabel="arms K", ylabel="share of runs", title=promise.capitalize())
        axis.set_ylim(0, 1.15 * max(rows.most.max(), rows.high.max()))
        axis.set_xticks(arms, [f"{each:,.0f}" for each in arms])
        axis.set_xticks([], minor=True)
        axis.yaxis.set_major_formatter(PercentFormatter(1))
    legend_below(figure)
    return figure
