"""A user's algorithms beside ours."""

from itertools import cycle

from matplotlib.figure import Figure

from ..tables import Tables, unit_of
from .style import (
    SCALED,
    TITLES,
    arms_axis,
    exponent,
    legend_under,
    panels,
    plain_log_y,
    reference,
    regret_curve,
    scaled_curve,
)


def comparison(tables: Tables) -> Figure:
    frontier, points, fits = tables["frontier"], tables["points"], tables["fits"]
    shapes = frontier[frontier.source == "yours"]["shape"].unique()
    figure, axes = panels(len(shapes), 2, 4.4 * len(shapes))
    for shape, in_arms, in_budget in zip(shapes, axes[::2], axes[1::2]):
        rows = (
            frontier[frontier["shape"] == shape]
            .sort_values("regret")
            .drop_duplicates(["algorithm", "log2_arms"], keep="last")
        )
        marks = cycle(zip("oXDh", ("-", "--", "-.", ":")))
        for algorithm, series in rows.groupby("algorithm"):
            label = f"{algorithm}: up to {series.over_floor.max():.3g} × the lower bound"
            if series.source.iloc[0] == "ours":
                scaled_curve(in_arms, series, label=label)
                continue
            style = dict(zip(("marker", "linestyle"), next(marks)), color="black")
            scaled_curve(in_arms, series, label=label, **style)
            sweep = points[(points.algorithm == algorithm) & (points.sweep == "budget")]
            slope = fits[fits.fit == f"{algorithm}.budget"].iloc[0]
            regret_curve(in_budget, sweep.budget, sweep, label=f"{algorithm}: slope {exponent(slope)}", **style)
        reference(in_arms, rows.log2_arms, rows.floor / unit_of(rows), "proven lower bound")
        in_arms.set(ylabel=f"worst-case {SCALED}", title=f"{TITLES[shape]}: against $K$")
        arms_axis(in_arms, logarithmic=shape not in ("any", "unimodal"))
        plain_log_y(in_arms)
        in_budget.set(xscale="log", yscale="log", xlabel="budget $T$", ylabel="worst-case regret", title="Against $T$")
        for axis in (in_arms, in_budget):
            legend_under(axis)
    return figure
