"""The README's tables, and the results page's sections on the brackets and on the sharp constant."""

import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from ...theory import bounds
from ...theory.floors import bernoulli_floor
from ...theory.rates import CANDIDATES, GROWTH, rate, rate_name
from ..figures.style import PAPER, look
from ..fits.brackets import best_ceilings, worst_by_arms
from ..fits.check import SHAPE_NAMES
from ..ledger.findings import interval, number
from ..tables import BAND, Tables, arms_of, unit_of
from .markdown import table

FITS_IN_ARMS = {
    "uniform": ("uniform-in-k", "uniform-in-log-k"),
    "mtb": ("mtb-in-log-k",),
    "utb": ("utb-in-k", "utb-one-gap-in-k"),
    "ctb": ("ctb-in-log-log-k",),
}
LIMITS = {  # docs/proofs/
    "any": ("√2", "K → ∞ and T/K → ∞"),
    "increasing": ("√2", "K → ∞ and T/(log K)² → ∞"),
    "unimodal": ("1/(2√e)", "K → ∞ and T/K → ∞"),
    "concave": ("2", "T → ∞, and then K → ∞"),
}
NOISE_DECIDES = {"confirmed": "yes", "refuted": "**no**", "inconclusive": "can't tell"}


def _name(algorithm: str) -> str:
    return look(algorithm)["label"] if algorithm in PAPER.values() else f"`{algorithm}`"


def _span(first: float, last: float) -> str:
    return f"2^{first:g} … 2^{last:g}"


def _fitted(estimate: float, low: float, high: float) -> str:
    return f"{estimate:.3f} [{low:.3f}, {high:.3f}]".replace("-", "−")


def _measured_verdicts(tables: Tables) -> list[Any]:
    verdicts = tables.get("verdicts", pd.DataFrame())
    return list(verdicts.dropna(subset="spread").itertuples()) if "spread" in verdicts else []


def _over_rate(rows: pd.DataFrame, column: str, rounding: Callable[[float], float] = round) -> str:
    """Its range over K. A proven constant is rounded to the safe side."""
    ratios = rows[column] / rate(rows["shape"].iloc[0], rows.log2_arms, 1)
    return " to ".join(f"{rounding(100 * each) / 100:.2f}" for each in (ratios.min(), ratios.max()))


def headline_table(tables: Tables) -> str:
    """What is proven and what is found. The README repeats it. Without brackets, the fits of the paper's own."""
    rows = []
    for row in _measured_verdicts(tables):
        proven = best_ceilings(tables["ceilings"], row.shape)
        rows.append(
            (
                SHAPE_NAMES[row.shape],
                f"σ{rate_name(row.rate)}",
                f"**{_over_rate(proven, 'floor', math.floor)}**",
                f"**{_over_rate(proven, 'ceiling', math.ceil)}**",
                f"*{_over_rate(worst_by_arms(tables['frontier'], row.shape, row.algorithm), 'regret')}*",
                _span(row.log2_arms_from, row.log2_arms_to),
                row.verdict,
            )
        )
    headers = ["Shape", "The paper's rate", "Proven floor", "Proven ceiling", "Worst case found", "K", "Verdict"]
    return table(headers, rows) if rows else _paper_fits_table(tables["fits"])


def _range(ratios: Any) -> str:
    return " to ".join(dict.fromkeys(number(each) for each in (ratios.min(), ratios.max())))


def limits_table(tables: Tables) -> str:
    """How far apart the proofs' two sides are, and where they meet. The README repeats it."""
    rows = []
    for row in _measured_verdicts(tables):
        proven = best_ceilings(tables["ceilings"], row.shape)
        papers = bounds.upper(row.shape, proven.log2_arms) / bounds.lower(row.shape, proven.log2_arms)
        theirs = "no constant for the ceiling" if np.isnan(papers).any() else _range(papers)
        rows.append((SHAPE_NAMES[row.shape], _range(proven.ceiling / proven.floor), theirs, *LIMITS[row.shape]))
    headers = ["Shape", "Our ceiling over our floor", "The paper's, likewise", "Proven limit, over the rate", "When"]
    return table(headers, rows) if rows else ""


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
            f"{_name(PAPER[shape])}: {over_floor(theirs)}",
            _span(ours.log2_arms.min(), ours.log2_arms.max()),
        )
        for shape, ours, theirs in _advised(tables["frontier"])
        if len(ours)
    ]
    return table(
        ["Your means", "Use", "Worst case found, over the floor", "The paper's, likewise", "K, for ours"], rows
    )


def relative_errors(tables: Tables) -> dict[str, float]:
    """The standard error of each measured ratio in the README's tables, as a share of that ratio."""
    errors = {}
    for _, *both in _advised(tables["frontier"]):
        for rows in filter(len, both):
            for row in rows.sort_values("over_floor").iloc[[0, -1]].itertuples():
                errors[f"{row.algorithm} over the floor, at K = 2^{row.log2_arms:g}"] = row.stderr / row.regret
    for verdict in _measured_verdicts(tables):
        rows = worst_by_arms(tables["frontier"], verdict.shape, verdict.algorithm)
        for row in rows.sort_values("over_rate").iloc[[0, -1]].itertuples():
            errors[f"{row.algorithm} over the rate, at K = 2^{row.log2_arms:g}"] = row.stderr / row.regret
    return errors


def _paper_fits_table(fits: pd.DataFrame) -> str:
    fits, rows = fits[fits.test == "exponent"], []
    for shape, algorithm in PAPER.items():
        in_arms = [
            f"{row.factor}: {_fitted(row.estimate, row.low, row.high)}, "
            f"K = {_span(row.log2_arms_from, row.log2_arms_to)}"
            for row in fits[fits.fit.isin(FITS_IN_ARMS[algorithm])].itertuples()
        ]
        in_budget = [
            f"{_fitted(row.estimate, row.low, row.high)}, {row.noise.capitalize()}"
            for row in fits[fits.fit == f"{algorithm}-in-t"].itertuples()
        ]
        rows.append((_name(algorithm), rate_name(GROWTH[shape]), "<br>".join(in_arms), "<br>".join(in_budget)))
    return table(["Algorithm", "Claimed rate", "Exponent in K (claimed 0.5)", "Slope in T (claimed −0.5)"], rows)


def _constants_table(brackets: pd.DataFrame) -> str:
    def cell(row: Any) -> str:
        text = (
            f"{number(row.spread)} ({number(row.lower)} to {number(row.upper)})" if row.spread < 1000 else "over 1,000"
        )
        return f"**{text}**" if row.claimed else text

    shapes = brackets.dropna(subset="spread").groupby("shape", sort=False)
    rows = [(SHAPE_NAMES[str(shape)], *map(cell, candidates.itertuples())) for shape, candidates in shapes]
    return table(["Shape", *map(rate_name, CANDIDATES)], rows)


def _noise_table(ratios: pd.DataFrame) -> str:
    rows = [
        (
            _name(row.algorithm),
            f"2^{row.log2_arms:g}",
            interval(row.ratio, row.low, row.high),
            NOISE_DECIDES[row.verdict],
        )
        for row in ratios.itertuples()
    ]
    return table(["Algorithm", "K", "Share of the regret left", "Falls by half or more"], rows)


def _proven_algorithms(frontier: pd.DataFrame) -> list[str]:
    ends = frontier.dropna(subset="ceiling").sort_values("log2_arms").groupby("algorithm", sort=False).nth([0, -1])
    rows = [
        (_name(row.algorithm), f"2^{row.log2_arms:g}", number(row.budget), f"{row.regret / row.ceiling:.2f}")
        for row in ends.sort_values(["algorithm", "log2_arms"]).itertuples()
    ]
    headers = ["Algorithm", "K", "T", "Worst case found, over its ceiling"]
    return ["### The proven algorithms", table(headers, rows)] if rows else []


def _bracket_parts(tables: Tables) -> list[str]:
    verdicts = _measured_verdicts(tables)
    if not verdicts:
        return []
    slopes = [
        (f"`{row.algorithm}`", _fitted(row.slope, row.slope_low, row.slope_high), row.in_budget)
        for row in verdicts
        if pd.notna(getattr(row, "slope", None))
    ]
    place, error = max(relative_errors(tables).items(), key=lambda each: each[1])
    return [
        *_proven_algorithms(tables["frontier"]),
        "### Which rate fits most tightly",
        "For each rate, c and C are the best constants with c × rate ≤ floor and worst case found ≤ C × rate, at every "
        "K measured. Each cell is C/c (c to C), and the paper's rate, in bold, must have the least. The others fit "
        "less tightly. That does not exclude them on these K: only the [proofs](proofs/README.md) do, as K grows.",
        _constants_table(tables["brackets"]),
        f"Of the ratios in the README, the least precise has a standard error of {error:.1%}: {place}.",
        "### The slope in T",
        table(["Algorithm", "Slope (claimed −0.5)", "Verdict"], slopes),
        "### The noise control",
        "Each algorithm is told the same σ, the true noise is cut to an eighth, and the worst gap is searched for "
        "again. Regret that stays comes from the algorithm's own tolerances, and says nothing of how hard the problem "
        "is. A rate is confirmed only if the recommended algorithm's regret falls by half or more.",
        _noise_table(tables["noise-ratios"]),
    ]


def brackets_section(tables: Tables) -> str:
    parts = [
        *_bracket_parts(tables),
        "### The paper's algorithms",
        _paper_fits_table(tables["fits"]),
        "These fits show that each algorithm reaches its rate on the paper's hard family. They don't show that the "
        "rate is needed: the floors do.",
        "- **Uniform** has no tolerance of its own, so its errors are the noise's. Its exponent on log K is that of "
        "its exact formula, which the simulation matches.\n"
        "- **MTB** and **CTB** set their tolerances from the σ that they are told, by schedules that contain log K and "
        "log log K. Regret that outlasts the noise only reads that schedule back. So their fits show that the code "
        "follows the paper, and would come out alike for any other function of K in the schedule.\n"
        "- **UTB** runs MTB twice, and those stages decide its regret at small K, where the same caution applies. Its "
        "exponent is fitted at large K, where MOSS's search for the peak decides it.",
    ]
    return "\n\n".join(parts)


def _hedge_table(hedge: pd.DataFrame) -> str:
    rows = []
    for row in hedge.loc[hedge.groupby(["log2_arms", "budget"]).regret.idxmax()].itertuples():
        bound = bounds.hedge(row.log2_arms)
        share, margin = row.regret / unit_of(row) / bound, BAND * row.stderr / unit_of(row) / bound
        floor = bernoulli_floor("increasing", int(arms_of(row)), int(row.budget)).regret / bound
        measured = interval(share, share - margin, share + margin)
        rows.append((f"2^{row.log2_arms:g}", number(row.budget), f"{floor:.3f}", measured))
    return table(["K", "T", "The floor, over the bound", "Hedge's largest measured regret, over the bound"], rows)


def sharp_section(tables: Tables) -> str:
    if "hedge" not in tables or "bernoulli-floors" not in tables:
        return ""
    floors = tables["bernoulli-floors"].query("shape == 'increasing'")
    floors = floors[floors.budget == floors.budget.max()]
    shares = floors.regret / unit_of(floors) / bounds.hedge(floors.log2_arms)
    parts = [
        "On monotone arms in [0, 1] with a threshold of ½, Hedge's regret is [provably](proofs/monotone.md) at most "
        "√(log(K + 1)/2T). The floor for Bernoulli arms tends to the same bound.",
        _hedge_table(tables["hedge"]),
        f"It does so slowly. At T = {number(floors.budget.max())}:",
        table(
            ["K", *(f"2^{each:g}" for each in floors.log2_arms)],
            [["The floor, over the bound", *(f"{share:.3f}" for share in shares)]],
        ),
    ]
    return "\n\n".join(parts)
