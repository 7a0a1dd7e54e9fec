"""docs/results.md: a section for each target, with its figures, and its tables in folds."""

from collections.abc import Callable, Iterator
from typing import Any

import pandas as pd

from ...theory.rates import rate
from ..ledger.findings import interval, number
from ..tables import Tables, arms_of
from ..targets import OUR_TARGETS, Target
from .certainty import certainty_section, coverage_section
from .headline import advice_table, brackets_section, headline_table, limits_table, sharp_section
from .markdown import GENERATED, fold, table

INTRODUCTION = """\
The least worst-case regret of any strategy is [proven](proofs/README.md) to lie between a **floor** and a **ceiling**.
The *worst case found* for a recommended algorithm is no bound, but shows where in between the truth may lie. All three
are multiples of the rate, and range over K. The [method](reproducing/method.md) says how they are made, and the
[ledger](claims.md) has the verdict on each claim of the paper."""
MOST_SIZES = 6  # columns of a table by K; data/ has them all
HEADINGS = {
    "brackets": "The evidence for them",
    "sharp": "Monotone means in [0, 1]",
    "rates": "The paper's algorithms, in detail",
    "continuous": "Arms on [0, 1] (Appendix A)",
    "subgaussian": "Sub-Gaussian noise (Appendix B)",
    "confidence": "Fixed confidence (Appendix G)",
    "anytime": "An unknown budget (Appendix I.2)",
    "dependent": "Given gaps (Appendix H.5)",
    "tails": "Tail bounds (Propositions 9 and 12)",
    "rivals": "Bisection and other rivals (Appendix H.1)",
    "frontier": "Which algorithm to use",
    "everyday": "Everyday sizes",
    "learning": "Learning σ from the samples",
    "certainty": "How sure an answer is",
    "coverage": "Noise like that of real timings",
}


def _fitted(row: Any) -> str:
    return f"{row.estimate:.3f} [{row.low:.3f}, {row.high:.3f}]".replace("-", "−")


def _exponents(fits: pd.DataFrame, name: str) -> Iterator[str]:
    """The ledger gives the fits that bear on each claim, so only those that were not confirmed are listed here."""

    def series(row: Any) -> str:
        return row.fit + (f", β = {row.smoothness:g}" if pd.notna(row.get("smoothness")) else "")

    def verdict(row: Any) -> str:
        return row.verdict + (" (a control)" if row.recorded == "refuted" else "")

    def claimed(row: Any) -> str:
        return f"{row.expected:.3g} ± {row.tolerance:g}".replace("-", "−")

    exponents = fits[fits.test == "exponent"]
    rest = exponents[exponents.verdict != "confirmed"]
    count = f"{len(exponents) - len(rest)} of {len(exponents)}"
    yield f"Fitted exponents confirmed: {count}, in [`{name}.csv`](../data/{name}.csv).{' The rest:' * bool(len(rest))}"
    if len(rest):
        rows = [(series(row), row.factor, _fitted(row), claimed(row), verdict(row)) for _, row in rest.iterrows()]
        yield table(["Fit", "On", "Exponent, with its 95 % interval", "Claimed", "Verdict"], rows)
    if len(others := fits[fits.test == "other rate"]):
        hardest = others.loc[others.groupby("fit", sort=False).high.idxmax()]
        yield (
            "Each fit in K against the other rate that it rejects least firmly. "
            "The position is 0 if the data follow the claimed rate, and 1 if they follow the other."
        )
        yield table(
            ["Fit", "Other rate", "Position", "Verdict"],
            [(row.fit, row.factor, _fitted(row), row.verdict) for row in hardest.itertuples()],
        )


def _by_arms(rows: pd.DataFrame, values: Any, of: str = "algorithm", combine: str = "max") -> str:
    """A line for each algorithm or shape, and one number at each of a few K. Budgets at one K are combined."""
    cells = rows.assign(value=values).pivot_table("value", of, "log2_arms", aggfunc=combine, sort=False)
    commonest = cells.count().sort_index().sort_values(ascending=False, kind="stable").index[:MOST_SIZES]
    cells = cells[sorted(commonest)].dropna(how="all")
    lines = [(name, *("–" if pd.isna(value) else number(value) for value in line)) for name, line in cells.iterrows()]
    return table([of.capitalize(), *(f"K = 2^{size:.4g}" for size in cells.columns)], lines)


def _over_rate(rows: pd.DataFrame) -> list[float]:
    return [row.regret / rate(row.shape, row.log2_arms, row.budget, row.sigma) for row in rows.itertuples()]


def _constants(tables: Tables) -> Iterator[str]:
    hard = pd.concat([tables["rates"], tables["rivals"]]).query("sweep == 'arms' and runs > 0")
    hard = hard[hard.log2_arms.isin([4, 8, 16, 32, 62, 256])]
    summary = "Worst regret on the paper's hard problems, over σ times the rate"
    yield fold(summary, _by_arms(hard, _over_rate(hard), combine="mean"))


def _frontier(tables: Tables) -> Iterator[str]:
    frontier = tables["frontier"].query("noise == 'gaussian'")
    floors = tables["floors"].query("noise == 'gaussian' and log2_arms in (4, 10, 20, 60, 256, 2048)")
    rivals = [
        (row.shape, row.against, f"{interval(row.ratio, row.low, row.high)} at K = 2^{row.log2_arms:g}")
        for row in tables["goals"].itertuples()
        if row.against != "the floor"
    ]
    yield advice_table(tables)
    yield fold(
        "The worst regret that we found, over the floor",
        *(_by_arms(rows, rows.over_floor) for _, rows in frontier.groupby("shape", sort=False)),
    )
    yield fold("The floors, over σ times the rate", _by_arms(floors, _over_rate(floors), of="shape"))
    summary = "The recommended algorithms against simple ones, each at its worst K"
    yield fold(summary, table(["Shape", "Regret over that of", "Measured"], rivals))


def _everyday(tables: Tables) -> Iterator[str]:
    yield (
        "The worst regret that we found on Bernoulli arms. APT has precision 0, so an arm at the threshold takes most "
        "of its budget. A dash, or a missing algorithm, could not run on that budget."
    )
    for arms, rows in tables["everyday"].groupby(arms_of(tables["everyday"])):
        cells = rows.groupby(["shape", "algorithm", "budget"]).regret.max().unstack()
        lines = [(*key, *("–" if pd.isna(each) else f"{each:.3f}" for each in line)) for key, line in cells.iterrows()]
        yield fold(f"K = {arms:,.0f}", table(["Shape", "Algorithm", *(f"T = {each:,.0f}" for each in cells)], lines))


def _learning(tables: Tables) -> Iterator[str]:
    yield "The worst regret with σ learnt, over that with σ given:"
    yield _by_arms(tables["learning"], tables["learning"].ratio, of="shape")


TEXTS: dict[str, Callable[[Tables], str | Iterator[str]]] = {
    "brackets": brackets_section,
    "sharp": sharp_section,
    "rates": _constants,
    "frontier": _frontier,
    "everyday": _everyday,
    "learning": _learning,
    "certainty": certainty_section,
    "coverage": coverage_section,
}


def _section(name: str, target: Target, tables: Tables) -> Iterator[str]:
    """Nothing, for a target that this run's config has no experiments for."""
    if not {*target.measured, *(each.name for each in target.derived)} <= set(tables):
        return
    yield f"## {HEADINGS.get(name, name.capitalize())}"
    figures = [f"![{each.name}](../figures/{each.name}.png)\n\n*{each.caption}*" for each in target.figures]
    yield from figures[:1]
    text = TEXTS[name](tables) if name in TEXTS else ""
    yield from [text] if isinstance(text, str) else text
    if figures[1:]:
        yield fold("More figures", *figures[1:])
    if target.fits in tables:
        yield from _exponents(tables[target.fits], target.fits)


def results_page(tables: Tables) -> str:
    parts = [GENERATED, "# Results", "## The four rates", INTRODUCTION, headline_table(tables), limits_table(tables)]
    for name in dict.fromkeys(name for name in (*HEADINGS, *OUR_TARGETS) if name in OUR_TARGETS):
        parts += _section(name, OUR_TARGETS[name], tables)
    return "\n\n".join(filter(None, parts)) + "\n"
