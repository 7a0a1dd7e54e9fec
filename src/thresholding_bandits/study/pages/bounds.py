"""The tables of the proven bounds and of the worst cases found, and the results page's section on them."""

import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from ...theory import bounds
from ...theory.rates import CANDIDATES, GROWTH, rate, rate_name
from ..figures.style import PAPER, look
from ..fits.brackets import best_ceilings, enclosing, worst_by_arms
from ..fits.check import SHAPE_NAMES
from ..ledger.findings import interval, number
from ..tables import Tables
from .markdown import table
from .slopes import arms_range, recommended_table

LIMITS = {  # theory/rates.py has their values
    "any": ("√2 ≈ 1.41", "K → ∞ and T/K → ∞"),
    "increasing": ("√2 ≈ 1.41", "K → ∞ and T/(log K)² → ∞"),
    "unimodal": ("1/(2√e) ≈ 0.30", "K → ∞ and T/K → ∞"),
    "concave": ("2", "T → ∞, and then K → ∞"),
}
SLIGHTLY_FASTER = {
    "any": "K log² K",
    "increasing": "log K log log K",
}  # rates that the tightest-rate test is not offered
NOISE_DECIDES = {"confirmed": "yes", "refuted": "**no**", "inconclusive": "can't tell"}


def _name(algorithm: str) -> str:
    return look(algorithm)["label"] if algorithm in PAPER.values() else f"`{algorithm}`"


def _measured_verdicts(tables: Tables) -> list[Any]:
    verdicts = tables.get("verdicts", pd.DataFrame())
    return list(verdicts.dropna(subset="spread").itertuples()) if "spread" in verdicts else []


def _over_rate(rows: pd.DataFrame, column: str, rounding: Callable[[float], float] = round) -> str:
    """Its range over K. A proven constant is rounded to the safe side."""
    ratios = rows[column] / rate(rows["shape"].iloc[0], rows.log2_arms, 1)
    return " to ".join(f"{rounding(100 * each) / 100:.2f}" for each in (ratios.min(), ratios.max()))


def bounds_table(tables: Tables) -> str:
    """What is proven and what is found, in multiples of each rate. The README repeats it."""
    rows = []
    for row in _measured_verdicts(tables):
        proven = best_ceilings(tables["ceilings"], row.shape)
        lower, upper = _over_rate(proven, "floor", math.floor), _over_rate(proven, "ceiling", math.ceil)
        found = _over_rate(worst_by_arms(tables["frontier"], row.shape, row.algorithm), "regret")
        rows.append((SHAPE_NAMES[row.shape], lower, upper, LIMITS[row.shape][0], found, arms_range(row)))
    headers = [
        "Means",
        "Lower bound ÷ rate",
        "Upper bound ÷ rate",
        "Limit of minimax regret ÷ rate, as K grows",
        "Worst case found ÷ rate",
        "Range of K",
    ]
    return table(headers, rows)


def _range(ratios: Any) -> str:
    return " to ".join(dict.fromkeys(number(each) for each in (ratios.min(), ratios.max())))


def limits_table(tables: Tables) -> str:
    """How far apart the proofs' two sides are, and when they meet."""
    rows = []
    for row in _measured_verdicts(tables):
        proven = best_ceilings(tables["ceilings"], row.shape)
        papers = bounds.upper(row.shape, proven.log2_arms) / bounds.lower(row.shape, proven.log2_arms)
        theirs = "it gives no constant" if np.isnan(papers).any() else _range(papers)
        rows.append((SHAPE_NAMES[row.shape], _range(proven.ceiling / proven.floor), theirs, LIMITS[row.shape][1]))
    headers = ["Means", "Our upper bound ÷ our lower bound", "The paper's upper bound ÷ its lower bound"]
    return table([*headers, "The limit is reached as"], rows)


def _advised(frontier: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame, pd.DataFrame]]:
    """For each shape, the worst cases of the recommended algorithm and of the paper's."""
    for shape, paper in PAPER.items():
        yield shape, worst_by_arms(frontier, shape, f"best-{shape}"), worst_by_arms(frontier, shape, paper)


def advice_table(tables: Tables) -> str:
    """Which algorithm to use. The README repeats it."""

    def over_floor(rows: pd.DataFrame) -> str:
        return _range(rows.over_floor) if len(rows) else "not measured"

    rows = [
        (
            SHAPE_NAMES[shape],
            f'`shape="{shape}"`' + (' or `"decreasing"`' if shape == "increasing" else ""),
            over_floor(ours),
            _name(PAPER[shape]),
            over_floor(theirs),
        )
        for shape, ours, theirs in _advised(tables["frontier"])
        if len(ours)
    ]
    return table(
        ["Your means", "Use", "Our worst case ÷ lower bound", "The paper's algorithm", "Its worst case ÷ lower bound"],
        rows,
    )


def relative_errors(tables: Tables) -> dict[str, float]:
    """The standard error of each measured ratio in the README's tables, as a share of that ratio."""
    errors = {}
    for _, *both in _advised(tables["frontier"]):
        for rows in filter(len, both):
            for row in rows.sort_values("over_floor").iloc[[0, -1]].itertuples():
                errors[f"{row.algorithm} ÷ lower bound, at K = 2^{row.log2_arms:g}"] = row.stderr / row.regret
    for verdict in _measured_verdicts(tables):
        rows = worst_by_arms(tables["frontier"], verdict.shape, verdict.algorithm)
        for row in rows.sort_values("over_rate").iloc[[0, -1]].itertuples():
            errors[f"{row.algorithm} ÷ rate, at K = 2^{row.log2_arms:g}"] = row.stderr / row.regret
    return errors


def _tightness_table(brackets: pd.DataFrame) -> str:
    def cell(row: Any) -> str:
        text = number(row.spread) if row.spread < 1000 else "over 1,000"
        return f"**{text}**" if row.claimed else text

    shapes = brackets.dropna(subset="spread").groupby("shape", sort=False)
    rows = [(SHAPE_NAMES[str(shape)], *map(cell, candidates.itertuples())) for shape, candidates in shapes]
    return table(["Means", *map(rate_name, CANDIDATES)], rows)


def _other_rates(frontier: pd.DataFrame) -> Iterator[str]:
    """What the test of the tightest rate would say of a rate that is only slightly faster than the proven one."""
    for shape, other in SLIGHTLY_FASTER.items():
        if len(rows := worst_by_arms(frontier, shape, f"best-{shape}")):
            ours, theirs = (enclosing(rows, growth)["spread"] for growth in (GROWTH[shape], other))
            yield (
                f"- For {SHAPE_NAMES[shape]} means it would {'prefer' if theirs < ours else 'not prefer'} "
                f"{rate_name(other)}, whose C/c is {theirs:.2f}, to the proven rate, whose C/c is {ours:.2f}."
            )


def _tightest_rate(tables: Tables) -> list[str]:
    return [
        "### Which of the four rates fits most tightly",
        "For each rate, take the largest c for which c × rate is under the lower bound at every K measured, and the "
        "least C for which C × rate is over the worst case found. The table gives C/c. The check demands that the "
        "paper's rate, in bold, has the least.",
        _tightness_table(tables["brackets"]),
        "This test only tells the four rates apart. The constants are still rising at these K, so the test can't "
        "exclude a further slow factor. Only the [proofs](proofs/README.md) do that. This is what the test would say "
        "if it were offered two more rates:",
        "\n".join(_other_rates(tables["frontier"])),
    ]


def _noise_control(ratios: pd.DataFrame) -> list[str]:
    rows = [
        (
            _name(row.algorithm),
            f"2^{row.log2_arms:g}",
            interval(row.ratio, row.low, row.high),
            NOISE_DECIDES[row.verdict],
        )
        for row in ratios.itertuples()
    ]
    return [
        "### The noise control",
        "Each algorithm is told the same σ as before, while the true noise is cut to an eighth, and its worst case is "
        "searched for again. Any regret that is left comes from the algorithm's own tolerances, and not from the "
        "problem. The check demands that our algorithms' regret falls by half or more. The paper's algorithms are "
        "measured too, and are not held to that.",
        table(["Algorithm", "K", "Share of the regret that is left", "Does it fall by half or more?"], rows),
    ]


def _slopes_in_budget(verdicts: list[Any]) -> list[str]:
    rows = [
        (f"`{row.algorithm}`", f"{row.slope:.3f} [{row.slope_low:.3f}, {row.slope_high:.3f}]".replace("-", "−"))
        for row in verdicts
        if pd.notna(getattr(row, "slope", None))
    ]
    return ["### Our algorithms' slopes in T", table(["Algorithm", "Slope in T (claimed −½)"], rows)] if rows else []


def _proven_algorithms(frontier: pd.DataFrame) -> list[str]:
    ends = frontier.dropna(subset="ceiling").sort_values("log2_arms").groupby("algorithm", sort=False).nth([0, -1])
    rows = [
        (_name(row.algorithm), f"2^{row.log2_arms:g}", number(row.budget), f"{row.regret / row.ceiling:.2f}")
        for row in ends.sort_values(["algorithm", "log2_arms"]).itertuples()
    ]
    parts = [
        "### The algorithms behind the upper bounds",
        "The upper bounds are proven for Uniform, and for three [algorithms of ours](reproducing/algorithms.md) that "
        "keep exponential weights on a crossing: `side-hedge` for monotone means, `index-hedge` for unimodal ones and "
        "`zoom-hedge` for concave ones. They draw one sample at a time, so they are simulated on small budgets. The "
        "check demands that no worst case is surely over its algorithm's upper bound, or under the lower bound.",
        table(["Algorithm", "K", "T", "Worst case found ÷ its upper bound"], rows),
    ]
    return parts if rows else []


def bounds_section(tables: Tables) -> Iterator[str]:
    if not (verdicts := _measured_verdicts(tables)):
        return
    place, error = max(relative_errors(tables).items(), key=lambda each: each[1])
    yield (
        "The *minimax regret* is the least worst-case regret of any algorithm. It is [proven](proofs/README.md) to lie "
        "between a lower and an upper bound, and to tend to the limit given here. Our recommended algorithms were "
        "tuned so that the noise sets their regret, and no tolerance of theirs. Their *worst case found*, over every "
        "family of problems and an adversarial search, is no bound, but shows where the truth may lie. Each cell "
        "gives the range over K."
    )
    yield bounds_table(tables)
    yield (
        "The upper bounds are for T = 10¹⁰, and loosen on smaller budgets. The monotone one is that of `side-hedge`, "
        "which keeps a weight for each arm, and so can't be run beyond K = 2^24. Of the measured ratios here and in "
        f"the README, the least precise has a standard error of {error:.1%} ({place})."
    )
    yield limits_table(tables)
    yield "### Our algorithms' slopes in K, beside the lower bounds'"
    yield (
        "Each slope is on the factor in that shape's rate, over every K measured. At these K the true slope need not "
        "be ½, because most of the constants are still rising towards their limits. The lower bound shows that too. "
        "For concave means the lower bound starts far under our algorithm, and is the steeper as it catches up. The "
        "two proven bounds are furthest apart there, so that rate rests most on the proofs."
    )
    yield recommended_table(tables)
    yield from _slopes_in_budget(verdicts)
    yield from _noise_control(tables["noise-ratios"])
    yield from _tightest_rate(tables)
    yield from _proven_algorithms(tables["frontier"])
    yield "### The verdict on each rate"
    yield "A rate is confirmed if it passes the [four tests](reproducing/method.md#a-shapes-verdict) above."
    yield table(["Means", "Verdict on the paper's rate"], [(SHAPE_NAMES[row.shape], row.verdict) for row in verdicts])
