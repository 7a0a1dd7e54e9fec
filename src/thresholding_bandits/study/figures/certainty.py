"""What being sure costs, and how often a certificate is wrong."""

from typing import Any

from matplotlib.figure import Figure

from ..fits.certainty import GIVEN, LEARNT, TOO_SMALL, coverage, worst_costs
from ..products import made_from
from ..tables import BAND, Tables
from .style import GREY, PALETTE, TITLES, legend_below, panels

LOOKS = {GIVEN: (-0.15, PALETTE[0], "o"), LEARNT: (0.0, PALETTE[1], "s"), TOO_SMALL: (0.15, PALETTE[3], "X")}


@made_from(
    "certainty",
    caption="Left: the mean samples that stopping when sure took on its worst problem, with 95 % intervals, and the "
    "lower bound, below which no strategy can be as sure on every problem. Right: how often any part of a certificate "
    "was wrong, with exact 99.9 % intervals. The control ignores its warnings.",
)
def certainty(tables: Tables) -> Figure:
    figure, (cost, wrong) = panels(1, 2, 3.3)
    costs, rates = worst_costs(tables["certainty"]), coverage(tables["certainty"])
    places = {shape: place for place, shape in enumerate(rates["shape"].unique())}
    for told, (shift, colour, marker) in LOOKS.items():
        style: dict[str, Any] = {
            "color": colour,
            "marker": marker,
            "markersize": 4.5,
            "linestyle": "",
            "label": f"σ {told}",
        }
        if len(rows := costs[costs.told == told]):
            cost.errorbar(rows["shape"].map(places) + shift, rows.stopping_time, BAND * rows.stderr, **style)
        if len(rows := rates[rates.told == told]):
            margins = (rows.rate - rows.low, rows.high - rows.rate)
            wrong.errorbar(rows["shape"].map(places) + shift, rows.rate, margins, clip_on=False, **style)
    for axis, rows, level, label, line in (
        (cost, costs, costs.floor, "lower bound", "-"),
        (wrong, rates, rates.delta, "δ, the promise", ":"),
    ):
        middle = rows["shape"].map(places)
        axis.hlines(level, middle - 0.35, middle + 0.35, colors=GREY, ls=line, label=label, linewidth=1)
        axis.set_xticks(list(places.values()), [TITLES[shape] for shape in places])
    cost.set(yscale="log", ylabel="samples", title="The cost of being sure")
    wrong.set_yscale("symlog", linthresh=0.01)
    wrong.set(ylim=(0, 1), ylabel="share of runs (linear below 0.01)", title="Wrong certificates")
    legend_below(figure)
    return figure
