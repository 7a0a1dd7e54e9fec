"""The end of a run: what it found, and where to look."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from pathlib import Path

import pandas as pd

from ..fits.check import verdict_lines
from ..tables import read_named, read_stacked
from ..targets import FITS_TABLES
from .plan import Plan


def _counts(verdicts: Iterable[str]) -> str:
    return ", ".join(f"{count} {verdict}" for verdict, count in Counter(verdicts).most_common())


def _fits(fits: pd.DataFrame) -> str:
    fits = fits[fits.test != "other rate"]
    checked = fits[fits.recorded != "any"]
    expected = (checked.verdict != "confirmed") & (checked.verdict == checked.recorded)
    counts = _counts(checked.verdict.mask(expected, checked.verdict + " as expected")) or "none checked"
    return f"Fits: {counts}" + (
        f"; {more} more reported, and not checked" if (more := len(fits) - len(checked)) else ""
    )


def _claims(claims: pd.DataFrame) -> str:
    return f"The paper's claims: {_counts((claims[claims.counted] if 'counted' in claims else claims).verdict)}"


def _yours(frontier: pd.DataFrame) -> Iterator[str]:
    for name, ratios in frontier[frontier.source == "yours"].groupby("algorithm").over_floor:
        yield f"{name}: its worst case is {ratios.min():.3g} to {ratios.max():.3g} times the proven lower bound"


def _verdicts(plan: Plan, built: Collection[str]) -> Iterator[str]:
    if (rates := plan.table("verdicts")) in built:
        yield from verdict_lines(rates)
    fits = read_stacked(table for table in plan.tables(FITS_TABLES) if table in built)
    if len(fits):
        yield _fits(fits)
    if (claims := plan.table("claims")) in built:
        yield _claims(read_named([claims])["claims"])
    if (frontier := plan.working("custom/frontier.csv")) in built:
        yield from _yours(read_named([frontier])["frontier"])


def _places(plan: Plan, built: Collection[str]) -> Iterator[str]:
    if (headline := plan.figure("brackets", "png")) in built:
        yield f"The main figure: {Path(headline).absolute()}"
        built = set(built) - {headline}
    for title, suffix in (("Figures", ".png"), ("Tables", ".csv"), ("Pages", ".md")):
        files = [Path(file).absolute() for file in sorted(built) if file.endswith(suffix)]
        if places := files if len(files) <= 2 else sorted({file.parent for file in files}):
            yield f"{title + ':':8} {', '.join(map(str, places))}"


def summary(plan: Plan, built: Collection[str]) -> str:
    """`built` holds the files that were asked for, and are now up to date."""
    return "\n\n".join(filter(None, ("\n".join(_verdicts(plan, built)), "\n".join(_places(plan, built)))))
