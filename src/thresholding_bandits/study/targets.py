"""The named targets. A new group of experiments needs its config entries, its figures, and an entry here."""

from typing import NamedTuple

from .figures import ablations, certainty, comparisons, extensions, families, probabilities, rates, traces
from .figures import brackets as bracket_figures
from .figures import promises as promise_figures
from .figures import slopes as slope_figures
from .fits import brackets, ceilings, frontier, ideas, learning, promises, slopes
from .products import Product


class Target(NamedTuple):
    tables: tuple[str, ...]  # the tables that it measures
    figures: tuple[Product, ...] = ()
    derived: tuple[Product, ...] = ()  # the tables that it computes from others
    fits: str | None = None  # the table of its fits
    borrowed: tuple[str, ...] = ()  # measured tables that it draws on, and that another target fits
    checked: str | None = None  # the table of verdicts that its check reads, if not its fits
    optional: tuple[
        str, ...
    ] = ()  # tables that an older config lacks, and that its section of the results can do without

    @property
    def measured(self) -> tuple[str, ...]:
        return (*self.tables, *self.borrowed)


OUR_TARGETS = {
    "slopes": Target(
        (),
        (slope_figures.regret_against_arms, slope_figures.regret_against_budget),
        (slopes.slopes,),
        borrowed=("rates",),
        checked="fits",
    ),
    "brackets": Target(
        ("recommended", "noise-control"),
        (bracket_figures.brackets,),
        (
            frontier.frontier,
            ceilings.ceilings,
            brackets.brackets,
            brackets.noise_ratios,
            brackets.verdicts,
            slopes.recommended_slopes,
        ),
        fits="recommended-fits",
        borrowed=("stress",),
        checked="verdicts",
    ),
    "rates": Target(
        ("rates", "controls", "gaps", "families"),
        (
            rates.four_shapes,
            slope_figures.regret_against_arms,
            slope_figures.regret_against_budget,
            rates.regret_over_rate,
            rates.regret_against_gap,
            families.hard_families,
        ),
        fits="fits",
    ),
    "ablations": Target(("ablations",), (ablations.ablations,), (ideas.ideas,), checked="ideas"),
    "traces": Target(("traces",), (traces.real_runs,)),
    "continuous": Target(("continuous",), (extensions.continuous,), fits="continuous-fits"),
    "subgaussian": Target(("subgaussian", "wrong-sigma"), (extensions.subgaussian,), fits="subgaussian-fits"),
    "confidence": Target(("confidence", "stopping"), (probabilities.confidence,)),
    "anytime": Target(("anytime",), (extensions.anytime,), fits="anytime-fits"),
    "dependent": Target(("dependent",), (probabilities.dependent,)),
    "tails": Target(("tails", "three-arms"), (probabilities.tails,)),
    "rivals": Target(("rivals",), (comparisons.rivals,), fits="rivals-fits", borrowed=("rates",)),
    "frontier": Target(
        ("stress", "floors"),
        (comparisons.frontier, families.stress_families),
        (frontier.frontier, frontier.goals),
        borrowed=("families",),
    ),
    "everyday": Target(("everyday-stress",), (comparisons.everyday,), (frontier.everyday,)),
    "sharp": Target(("hedge", "bernoulli-floors")),
    "learning": Target(("learnt-stress",), derived=(learning.learning,), borrowed=("stress",)),
    "certainty": Target(("certainty",), (certainty.certainty,)),
    "coverage": Target(
        ("promises", "coverage"),
        (promise_figures.promises,),
        (promises.promise_rates,),
        checked="promise-rates",
        optional=("promises", "promise-rates"),
    ),
}
TARGETS = OUR_TARGETS | {
    "custom": Target(("custom",)),
    "claims": Target(tuple(table for target in OUR_TARGETS.values() for table in target.tables)),
}
FIGURES = {figure.name: figure for target in OUR_TARGETS.values() for figure in target.figures}
DERIVED = {table.name: table for target in OUR_TARGETS.values() for table in target.derived}
FITS_TABLES = {target.fits: target for target in OUR_TARGETS.values() if target.fits}
COMPUTED_TABLES = {"claims", *FITS_TABLES, *DERIVED}
