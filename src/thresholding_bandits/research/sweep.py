"""The result of `worst_case`: its table, its slopes and its plot."""

import math
from functools import cached_property
from typing import Any, NamedTuple

from .. import checks
from ..pickles import PickledAsValues
from ..theory.rates import GROWTH

FACTORS = ("K", "K log K", "log K", "log log K", "T", "T/log T")
DIVISORS = ("1", "K", "log K", "log T", "log log T")


class Slope(NamedTuple):
    """The slope of log regret on the logarithm of a factor, with its 95 % interval from `low` to `high`."""

    slope: float
    low: float
    high: float


def _factor(what: str, given: Any, valid: tuple[str, ...]) -> str:
    by_lower_case = {each.lower(): each for each in valid}
    if not isinstance(given, str) or given.lower() not in by_lower_case:
        raise checks.unknown(what, given, valid)
    return by_lower_case[given.lower()]


class Sweep(PickledAsValues):
    """An algorithm's worst-case regret at each number of arms and each budget."""

    def __init__(self, algorithm: str, shape: str, sigma: float, seed: int, rows: list[dict[str, Any]]) -> None:
        self.algorithm, self.shape, self.sigma, self.seed, self._rows = algorithm, shape, sigma, seed, rows

    def __repr__(self) -> str:
        return f"Worst cases of {self.algorithm}, shape {self.shape!r}:\n{self.table}"

    def _to_values(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "table"}

    @cached_property
    def table(self) -> Any:
        """A pandas DataFrame with a row for each point.

        `gap` is the worst that was found, and `regret` and `stderr` come from `runs` fresh runs there. `lower_bound`
        holds for every algorithm on the worst problem of the shape, so an easy family may lie below it. `edge` marks a
        worst gap that was the largest allowed. Such a point is too low, and no fit uses it.
        """
        import pandas as pd

        return pd.DataFrame(self._rows)

    def _points(self) -> Any:
        """The rows as the workflow's tables have them."""
        import pandas as pd

        table = pd.DataFrame(self._rows).astype({"budget": float})
        log2_arms = [math.log2(row["arms"]) for row in self._rows]
        return table.assign(log2_arms=log2_arms, floor=table.lower_bound, sigma=self.sigma, shape=self.shape)

    def _line(self, factor: str, divide_by: str = "1") -> Any:
        from ..study.fits.power_laws import fit_points

        return fit_points(self._points(), factor, divide_by, self.seed)

    def fit(self, factor: str, divide_by: str = "1") -> Slope:
        """The exponent of the regret on a factor: "K", "K log K", "log K", "log log K", "T" or "T/log T".

        The paper's rates have ½ on their factor of K, and −½ on T. The square root of `divide_by` is divided out first.
        """
        factor = _factor("factor", factor, FACTORS)
        line = self._line(factor, _factor("divide_by", divide_by, DIVISORS))
        if not line.is_fitted:
            left_out = sum(row["edge"] or not row["regret"] for row in self._rows)
            advice = f" At {left_out} of these points no worst gap was found: raise budget or max_gap." * bool(left_out)
            raise ValueError(
                f"a slope on {factor} needs three or more values of {'arms' if 'K' in factor else 'budget'}.{advice}"
            )
        return Slope(line.estimate, line.low, line.high)

    def plot(self, ax: Any = None, factor: str | None = None) -> Any:
        """Draw the points, the fit and the lower bound, in your own style, and return the matplotlib axes.

        factor: by default, that of the shape's rate if the arms vary, and else "T".
        """
        from ..study.figures.sweep import draw_sweep

        if factor is None:
            varies = {key for key in ("arms", "budget") if len({row[key] for row in self._rows}) > 1}
            factor = "T" if varies == {"budget"} else GROWTH[self.shape]
        factor = _factor("factor", factor, FACTORS)
        if ax is None:
            import matplotlib.pyplot as plt

            ax = plt.gca()
        draw_sweep(ax, self._points(), factor, self._line(factor), self.algorithm)
        return ax
