"""docs/results.md, and the two tables that the README repeats."""

from typing import Any

import pandas as pd

from ...theory.rates import rate
from ..ledger.findings import interval, number
from ..tables import Tables, arms_of
from ..targets import FIGURES, FITS_TABLES
from .markdown import GENERATED, table

NAMES = {"uniform": "Uniform", "mtb": "MTB", "utb": "UTB", "ctb": "CTB"}
HEADLINES = (
    ("unstructured", "uniform", "√(K log K/T)", ("uniform-in-k", "uniform-in-log-k")),
    ("monotone", "mtb", "√(log K/T)", ("mtb-in-log-k",)),
    ("unimodal", "utb", "√(K/T)", ("utb-in-k",)),
    ("concave", "ctb", "√(log log K/T)", ("ctb-in-log-log-k",)),
)


def _fitted(row: Any) -> str:
    return f"{row.estimate:.3f} [{row.low:.3f}, {row.high:.3f}]".replace("-", "−")


def headline_table(fits: pd.DataFrame) -> str:
    """Claimed against measured. The README repeats it."""
    fits, rows = fits[fits.test == "exponent"], []
    for shape, algorithm, claimed, names in HEADLINES:
        in_arms = [
            f"{row.factor}: {_fitted(row)}, K = 2^{row.log2_arms_from:g} … 2^{row.log2_arms_to:g}"
            for row in fits[fits.fit.isin(names)].itertuples()
        ]
        in_budget = [
            f"{_fitted(row)}, {row.noise.capitalize()}" for row in fits[fits.fit == f"{algorithm}-in-t"].itertuples()
        ]
        rows.append((shape, NAMES[algorithm], claimed, "<br>".join(in_arms), "<br>".join(in_budget)))
    return table(
        ["Shape", "Algorithm", "Claimed rate", "Exponent in K (claimed 0.5)", "Slope in T (claimed −0.5)"], rows
    )


def _fits_table(fits: pd.DataFrame) -> str:
    def series(row: Any) -> str:
        extras = [f"β = {row.smoothness:g}"] if pd.notna(row.smoothness) else ["anytime"] if row.anytime is True else []
        return ", ".join([row.algorithm, row.noise, *extras])

    rows = [
        (row.fit, series(row), row.factor, _fitted(row), f"{row.expected:.3g} ± {row.tolerance:g}", row.verdict)
        for row in fits[fits.test == "exponent"].itertuples()
    ]
    return table(["Fit", "Series", "On", "Exponent", "Claimed", "Verdict"], rows)


def _constants(rows: pd.DataFrame, values: Any) -> str:
    """A line for each algorithm, with a value for each K. Budgets within one sawtooth are averaged."""
    lines = []
    for (shape, algorithm, _), group in rows.assign(value=values).groupby(["shape", "algorithm", "series"], sort=False):
        budgets = dict.fromkeys(number(each) for each in (group.budget.min(), group.budget.max()))
        by_arms = group.groupby("log2_arms").value.mean()
        cells = ", ".join(f"2^{log2_arms:g}: {number(value)}" for log2_arms, value in by_arms.items())
        lines.append((shape, algorithm, " … ".join(budgets), cells))
    return table(["Shape", "Algorithm", "T", "By K"], lines)


def advice_table(frontier: pd.DataFrame) -> str:
    """Which algorithm to use. The README repeats it."""

    def over_floor(algorithm: str) -> str:
        ratios = frontier[frontier.algorithm == algorithm].over_floor
        return f"{number(ratios.min())} to {number(ratios.max())}"

    rows = []
    for shape, (means, algorithm, *_) in zip(("any", "increasing", "unimodal", "concave"), HEADLINES):
        sizes = frontier[frontier.algorithm == f"best-{shape}"].log2_arms
        use = f'`shape="{shape}"`' + (' or `"decreasing"`' if shape == "increasing" else "")
        paper = f"{NAMES[algorithm]}: {over_floor(algorithm)}"
        rows.append((means, use, over_floor(f"best-{shape}"), paper, f"2^{sizes.min():g} … 2^{sizes.max():g}"))
    return table(["Your means", "Use", "Its worst case, over the floor", "The paper's, likewise", "K tried"], rows)


def _over_rate(rows: pd.DataFrame) -> list[float]:
    return [row.regret / rate(row.shape, row.log2_arms, row.budget, row.sigma) for row in rows.itertuples()]


def _everyday_table(everyday: pd.DataFrame) -> str:
    sizes = everyday.assign(size=[f"K = {arms_of(row):g}, T = {row.budget:g}" for row in everyday.itertuples()])
    columns = list(sizes.sort_values(["log2_arms", "budget"])["size"].unique())
    rows = []
    for key, group in sizes.groupby(["shape", "algorithm"], sort=False):
        regrets = dict(zip(group["size"], group.regret))
        rows.append([*key, *(f"{regrets[size]:.3f}" if size in regrets else "–" for size in columns)])
    return table(["Shape", "Algorithm", *columns], rows)


def results_page(tables: Tables) -> str:
    fits = pd.concat([tables[name] for name in FITS_TABLES], ignore_index=True)
    others = tables["fits"].query("test == 'other rate'")
    frontier = tables["frontier"]
    frontier = frontier.assign(series=frontier.groupby(["algorithm", "log2_arms"]).cumcount())
    floors = tables["floors"].query("log2_arms in (4, 10, 20, 40, 60, 256, 2048)").assign(series=0)
    hard = pd.concat([tables["rates"], tables["rivals"]]).query("sweep == 'arms' and runs > 0")
    hard = hard.assign(series=0)
    goals = [
        (
            row.shape,
            row.against,
            f"{row.most:.3g}",
            interval(row.ratio, row.low, row.high),
            f"2^{row.log2_arms:g}",
            "met" if row.met else "**missed**",
        )
        for row in tables["goals"].itertuples()
    ]

    def figures(*names: str) -> str:
        return "\n\n".join(f"![{name}](../figures/{name}.png)\n\n*{FIGURES[name].caption}*" for name in names)

    parts = [
        GENERATED,
        "# Results",
        "Made by `snakemake --cores N`. The [method](method.md) says how; brackets are 95 % intervals.",
        "## The four rates",
        headline_table(tables["fits"]),
        figures(
            "regret-against-arms", "regret-against-budget", "regret-over-rate", "regret-against-gap", "hard-families"
        ),
        "### Other rates",
        "The position is 0 if the data follow the claimed rate, and 1 if they follow the other. The data can't "
        "tell two rates apart where their exponents differ by less than the fit's tolerance.",
        table(
            ["Fit", "Other rate", "Position", "Verdict"],
            [(row.fit, row.factor, _fitted(row), row.verdict) for row in others.itertuples()],
        ),
        "### Constants",
        "Worst-case regret on the hard family, over σ times the shape's rate.",
        _constants(hard, _over_rate(hard)),
        "## Every fit",
        "The three controls are wrong on purpose, and must be refuted.",
        _fits_table(fits),
        "## The rest of the paper",
        "The verdicts are in the [ledger](claims.md).",
        figures("continuous", "subgaussian", "confidence", "anytime", "dependent", "tails", "rivals"),
        "## Floors and recommended algorithms",
        advice_table(frontier),
        figures("frontier", "stress-families"),
        "Each goal is for the worst case over all families and the hunt, shown at its worst K.",
        table(["Shape", "Regret over", "Goal: at most", "Measured", "At K", ""], goals),
        "The floors, over σ times the shape's rate:",
        _constants(floors, _over_rate(floors)),
        "The worst case over all families and the hunt, over the floor:",
        _constants(frontier, frontier.over_floor),
        "## Everyday sizes",
        "Worst-case regret on Bernoulli arms, over all families and the hunt. APT has precision 0, so an arm at the "
        "threshold takes most of its budget. "
        "A dash, or a missing algorithm, could not run on that budget.",
        _everyday_table(tables["everyday"]),
        figures("everyday"),
    ]
    return "\n\n".join(parts) + "\n"
