"""The plot of `worst_case`'s result. It draws on a user's axes, and sets no style."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ..fits.power_laws import Line, can_be_fitted, log_factor
from ..tables import BAND, unit_of
from .style import SCALED, exponent, factor_axis, plain_log_y


def draw_sweep(axis: Axes, rows: pd.DataFrame, factor: str, line: Line, name: str) -> None:
    in_arms = "K" in factor
    rows = rows.assign(x=np.exp(log_factor(factor, rows)), unit=unit_of(rows) if in_arms else 1.0).sort_values("x")
    fitted, left_out = rows[can_be_fitted(rows)], rows[~can_be_fitted(rows)]
    label = name.replace("$", r"\$").lstrip("_")  # matplotlib would read the first as maths, and hide the second
    label += f": slope {exponent(line)}" if line.is_fitted else ""
    bars = axis.errorbar(
        fitted.x, fitted.regret / fitted.unit, BAND * fitted.stderr / fitted.unit, fmt="o", label=label
    )
    colour = bars.lines[0].get_color()
    if len(left_out):
        style: dict[str, Any] = {"color": colour, "markerfacecolor": "none", "label": "no worst gap found: not fitted"}
        axis.plot(left_out.x, left_out.regret / left_out.unit, "o", **style)
    if line.is_fitted:
        axis.plot(fitted.x, np.exp(line.intercept) * fitted.x**line.estimate, "-", color=colour)
    has_bound = any(each.get_label() == "proven lower bound" for each in axis.get_lines())
    for _, series in rows.dropna(subset="floor").groupby("budget" if in_arms else "log2_arms"):
        label, has_bound = "" if has_bound else "proven lower bound", True
        axis.plot(series.x, series.floor / series.unit, "--", marker="_", color="0.5", label=label)
    axis.set_ylabel(f"worst-case {SCALED}" if in_arms else "worst-case regret")
    if in_arms:
        factor_axis(axis, factor, rows.log2_arms, most_ticks=6)
    else:
        axis.set(xscale="log", xlabel="budget $T$" if factor == "T" else r"$T/\log T$")
    plain_log_y(axis)
    axis.legend()
