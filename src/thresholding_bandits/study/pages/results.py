"""docs/results.md: a section for each target, with its figures, and its tables in folds."""

from collections.abc import Callable, Iterator
from typing import Any

import pandas as pd

from ...stats.assumptions import MONOTONE
from ...theory.rates import rate
from ..figures.style import PAPER, look
from ..fits.check import SHAPE_NAMES
from ..ledger.findings import interval, number
from ..tables import Tables, arms_of
from ..targets import OUR_TARGETS, Target
from .bounds import advice_table, bounds_section
from .certainty import certainty_section, coverage_section
from .ideas import ideas_section
from .markdown import GENERATED, fold, table
from .sharp_constant import sharp_section
from .slopes import slopes_section

INTRODUCTION = """\
A learner spends T noisy samples on K arms, and must say which means are above a threshold. Its *regret* is the largest
distance from the threshold of an arm that it mislabels, and σ is the size of the noise. Every figure here is of the
expected regret. The first three sections are about the four rates. The rest cover the paper's appendices and our own
algorithms, of which the recommended ones are named `best-` and then their shape.

The [method](reproducing/method.md) says how each figure is measured, and [the paper's claims](claims.md) have a page of
their own. *The check* is the workflow's last step, which fails the run if a verdict is not the expected one.

The simulations tell the four rates from each other. Only the proofs exclude a further slow factor, such as log log K.
[Coq has checked](proofs/coq.md) the rates. The bounds that this page calls proven are [our own, in
prose](proofs/README.md): language models wrote them, and no person has reviewed them."""
MOST_SIZES = 6  # columns of a table by K; data/ has them all
HEADINGS = {
    "slopes": "The paper's algorithms reach the four rates",
    "brackets": "Our algorithms' regret, beside the proven bounds",
    "ablations": "What each of the paper's ideas is worth",
    "rates": "The paper's algorithms, in more detail",
    "sharp": "The exact constant for monotone means in [0, 1]",
    "continuous": "A continuum of arms (Appendix A)",
    "subgaussian": "Sub-Gaussian noise (Appendix B)",
    "confidence": "Fixed confidence (Appendix G)",
    "anytime": "An unknown budget (Appendix I.2)",
    "dependent": "The chance of an error on a fixed problem (Appendix H.5)",
    "tails": "Tail bounds (Propositions 9 and 12)",
    "rivals": "Bisection and other rivals (Appendix H.1)",
    "frontier": "Which algorithm to use",
    "everyday": "Everyday sizes",
    "learning": "Learning σ from the samples",
    "certainty": "How sure an answer is",
    "coverage": "How often a certificate or a warning is false",
}
EXPLANATIONS = {
    "continuous": "The paper cuts [0, 1] into bins and runs its algorithms on those. It claims a power of T for each "
    "shape and each smoothness β. [The method](reproducing/method.md#a-continuum-of-arms) says why some fits fall "
    "short.",
    "subgaussian": "The claim is that each algorithm's regret is in proportion to σ. It is fitted for each of the "
    "four, under two laws of noise.",
    "confidence": "The paper turns a precision ε and a failure rate δ into a budget. A point above the dotted line "
    "breaks that promise, as MTB's do. [The errata](claims.md) give two corrected budgets for MTB, and the library "
    "uses [one of them](reproducing/algorithms.md#the-budget-for-ε-and-δ).",
    "anytime": "Each algorithm is stopped at T without notice. The claim is that its regret still falls as 1/√T.",
    "dependent": "On one fixed problem, the chance of any wrong label should fall exponentially in T. APT is the "
    "algorithm of Locatelli, Gutzeit and Carpentier, with which the paper compares its own.",
    "tails": "The two propositions bound the chance that the regret exceeds a level. Each holds where the measured "
    "chance lies below its bound. MTB's does not at the smallest ε that the paper allows, so [the errata](claims.md) "
    "narrow that range.",
    "rivals": "The paper says that plain bisection loses a factor of √(log log K). That slope is tested on bisection's "
    "exact formula, at very large K. Where bisection can be simulated, its constant is still rising, and the slope is "
    "steeper.",
}
ON_OTHER_PAGES = ("traces",)
SHOWN_FIGURES = {"slopes": 2}  # before the text. Every other section shows one, and folds the rest away.
DESCRIPTIONS = {
    "uniform-in-log-k": "Uniform's exact formula, at K too large to simulate",
    "utb-one-gap-in-k": "UTB at one fixed gap, which is more precise than a search for the worst",
    "lazy-control": "MTB, made to spend only T^(2/3) of its samples",
    "uniform-control": "Uniform, tested for the monotone rate",
    "mtb-control": "MTB, tested for the concave rate",
    "mtb-holder-few-bins": "MTB, with no window on the bins",
    "utb-holder-noisy": "UTB, at σ = ½",
    "bisection-simulated": "Bisection, at the K that can be simulated",
}


def _algorithm(name: str) -> str:
    return look(name)["label"] if name in PAPER.values() else f"`{name}`"


def _fitted(row: Any) -> str:
    return f"{row.estimate:.3f} [{row.low:.3f}, {row.high:.3f}]".replace("-", "−")


def _exponents(fits: pd.DataFrame, name: str) -> Iterator[str]:
    """The page of claims gives the fits that bear on each, so only those that were not confirmed are listed here."""

    def series(row: Any) -> str:
        smoothness = f", β = {row.smoothness:g}" if pd.notna(row.get("smoothness")) else ""
        return (DESCRIPTIONS.get(row.fit) or _algorithm(row.algorithm)) + smoothness

    def verdict(row: Any) -> str:
        return row.verdict + {"refuted": ", as a control must be", "any": ", which does not fail the check"}.get(
            row.recorded, ""
        )

    def claimed(row: Any) -> str:
        return f"{row.expected:.3g} ± {row.tolerance:g}".replace("-", "−")

    exponents = fits[fits.test == "exponent"]
    rest, claims = exponents[exponents.verdict != "confirmed"], exponents[exponents.recorded != "refuted"]
    confirmed = (claims.verdict == "confirmed").sum()
    others = "the controls, which are false on purpose" if confirmed == len(claims) else "the rest"
    yield (
        f"Of the {len(claims)} claimed slopes in [`{name}.csv`](../data/{name}.csv), the data confirm "
        f"{'all' if confirmed == len(claims) else confirmed}.{f' The table has {others}.' * bool(len(rest))}"
    )
    if len(rest):
        rows = [(series(row), row.factor, _fitted(row), claimed(row), verdict(row)) for _, row in rest.iterrows()]
        yield table(["What was fitted", "Slope on", "Slope, with its 95 % interval", "Claimed slope", "Verdict"], rows)
    if len(rivals := fits[(fits.test == "other rate") & fits.high.notna()]):
        nearest = rivals.loc[(rivals.high - rivals.low).groupby(rivals.fit, sort=False).idxmax()]
        yield (
            "Each fit in K is also tested against the other rates. The table has the nearest of those. "
            "The *position* is 0 if the data follow the claimed rate, and 1 if they follow the other. The other is "
            "rejected if the whole interval is below ½."
        )
        tested = [
            (DESCRIPTIONS.get(row.fit) or _algorithm(row.algorithm), row.factor, _fitted(row), row.verdict)
            for row in nearest.itertuples()
        ]
        yield table(["What was fitted", "Other rate", "Position", "Verdict on the other rate"], tested)


def _by_arms(rows: pd.DataFrame, values: Any, of: str = "algorithm", combine: str = "max") -> str:
    """A line for each algorithm or shape, and one number at each of a few K. Budgets at one K are combined."""
    cells = rows.assign(value=values).pivot_table("value", of, "log2_arms", aggfunc=combine, sort=False)
    commonest = cells.count().sort_index().sort_values(ascending=False, kind="stable").index[:MOST_SIZES]
    cells = cells[sorted(commonest)].dropna(how="all")
    named = _algorithm if of == "algorithm" else lambda shape: SHAPE_NAMES.get(shape, shape)
    lines = [
        (named(name), *("–" if pd.isna(each) else number(each) for each in line)) for name, line in cells.iterrows()
    ]
    return table(
        ["Algorithm" if of == "algorithm" else "Means", *(f"K = 2^{size:.4g}" for size in cells.columns)], lines
    )


def _over_rate(rows: pd.DataFrame) -> list[float]:
    return [row.regret / rate(row.shape, row.log2_arms, row.budget, row.sigma) for row in rows.itertuples()]


def _constants(tables: Tables) -> Iterator[str]:
    hard = pd.concat([tables["rates"], tables["rivals"]]).query("sweep == 'arms' and runs > 0")
    hard = hard[hard.log2_arms.isin([4, 8, 16, 32, 62, 256])]
    note = "`moss-stage` is UTB's first stage alone, which answers with the one arm that MOSS recommends."
    yield fold(
        "The worst regret on the hard families ÷ the rate", note, _by_arms(hard, _over_rate(hard), combine="mean")
    )


def _frontier(tables: Tables) -> Iterator[str]:
    frontier = tables["frontier"].query("noise == 'gaussian'")
    floors = tables["floors"].query("noise == 'gaussian' and log2_arms in (4, 10, 20, 60, 256, 2048)")
    rivals = [
        (f"`best-{row.shape}`", row.against, f"2^{row.log2_arms:g}", interval(row.ratio, row.low, row.high))
        for row in tables["goals"].itertuples()
        if row.against != "the floor"
    ]
    yield (
        "The paper's algorithms have the right rates, but only Uniform has a constant that is of use in practice. "
        "[The algorithms](reproducing/algorithms.md) says what each of the others is. These worst cases are over every "
        "family of problems, and each cell gives the range over the K at which that algorithm was measured."
    )
    yield advice_table(tables)
    yield fold(
        "Each algorithm's worst case found ÷ the lower bound, at some of the K",
        *(
            f"For {shape if shape in MONOTONE else SHAPE_NAMES[str(shape)]} means:\n\n{_by_arms(rows, rows.over_floor)}"
            for shape, rows in frontier.groupby("shape", sort=False)
        ),
    )
    yield fold("The lower bounds ÷ the rate", _by_arms(floors, _over_rate(floors), of="shape"))
    summary = "The recommended algorithms against simple ones, at the K where they gain least"
    yield fold(summary, table(["Our algorithm", "Rival", "K", "Our regret ÷ the rival's"], rivals))


def _everyday(tables: Tables) -> Iterator[str]:
    yield (
        "These are the worst regrets that we found on Bernoulli arms. APT, the algorithm of Locatelli, Gutzeit and "
        "Carpentier, runs with a precision of 0, so an arm at the threshold takes most of its budget. A dash or a "
        "missing row means that the algorithm can't run on so small a budget."
    )
    for arms, rows in tables["everyday"].groupby(arms_of(tables["everyday"])):
        cells = rows.groupby(["shape", "algorithm", "budget"]).regret.max().unstack()
        lines = [(*key, *("–" if pd.isna(each) else f"{each:.3f}" for each in line)) for key, line in cells.iterrows()]
        yield fold(f"K = {arms:,.0f}", table(["Shape", "Algorithm", *(f"T = {each:,.0f}" for each in cells)], lines))


def _learning(tables: Tables) -> Iterator[str]:
    yield (
        "The recommended algorithms can estimate σ as they go. Each cell is their worst case with σ learnt, divided by "
        "their worst case with σ given. So 1 means that learning costs nothing."
    )
    yield _by_arms(tables["learning"], tables["learning"].ratio, of="shape")


TEXTS: dict[str, Callable[[Tables], str | Iterator[str]]] = {
    "slopes": slopes_section,
    "brackets": bounds_section,
    "ablations": ideas_section,
    "sharp": sharp_section,
    "rates": _constants,
    "frontier": _frontier,
    "everyday": _everyday,
    "learning": _learning,
    "certainty": certainty_section,
    "coverage": coverage_section,
}


def _section(name: str, target: Target, tables: Tables, figure_format: str, shown: set[str]) -> Iterator[str]:
    """Nothing, for a target that this run's config has no experiments for. A figure is shown once on the page."""
    missing = {*target.measured, *(each.name for each in target.derived)} - set(tables)
    if name in ON_OTHER_PAGES or not missing <= set(target.optional):
        return
    yield f"## {HEADINGS.get(name, name.capitalize())}"
    new = [each for each in target.figures if each.name not in shown and missing.isdisjoint(each.tables)]
    first = SHOWN_FIGURES.get(name, 1)
    shown.update(each.name for each in new)
    figures = [f"![{each.name}](../figures/{each.name}.{figure_format})\n\n*{each.caption}*" for each in new]
    yield from figures[:first]
    yield EXPLANATIONS.get(name, "")
    text = TEXTS[name](tables) if name in TEXTS else ""
    yield from [text] if isinstance(text, str) else text
    if figures[first:]:
        yield fold("More figures", *figures[first:])
    if target.fits in tables and name != "brackets":
        yield from _exponents(tables[target.fits], target.fits)


def results_page(tables: Tables, figure_format: str = "png") -> str:
    parts, shown = [GENERATED, "# Results", INTRODUCTION], set[str]()
    for name in dict.fromkeys(name for name in (*HEADINGS, *OUR_TARGETS) if name in OUR_TARGETS):
        parts += _section(name, OUR_TARGETS[name], tables, figure_format, shown)
    return "\n\n".join(filter(None, parts)) + "\n"
