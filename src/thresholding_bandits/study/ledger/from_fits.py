"""From rows of a table of fits to a finding."""

from typing import Any

import pandas as pd

from .findings import NO_DATA, Finding, all_of, interval, noting, weakest


def _described(row: Any) -> str:
    series = [row.algorithm, row.noise, *([f"β = {row.smoothness:g}"] if pd.notna(row.get("smoothness")) else [])]
    measured = interval(row.estimate, row.low, row.high)
    if row.test == "formula":
        evidence = f"the simulated regret over the formula's is {measured}, with p = {row.p_value:.2g}"
    else:
        evidence = f"the exponent on {row.factor} is {measured}, against {row.expected:.3g} ± {row.tolerance:g}"
    return f"{evidence} ({', '.join(series)})"


def decided_by(fits: pd.DataFrame) -> Finding:
    findings = [Finding(row.verdict, _described(row), row.estimate, row.low, row.high) for _, row in fits.iterrows()]
    return all_of(*findings) if findings else NO_DATA


def leaving_out(finding: Finding, fits: pd.DataFrame, why: str = "one fit does not count") -> Finding:
    """Shows fits that don't decide the verdict. They lower its strength, and the more so if they contradict it."""
    if fits.empty:
        return finding
    most = "weak" if (fits.verdict == "refuted").any() else "partial"
    remarks = [f"{why}, and is {row.verdict}: {_described(row)}" for _, row in fits.iterrows()]
    return noting(finding, *remarks)._replace(strength=weakest(finding.strength, most))


def fitted(fits: pd.DataFrame, *names: str) -> Finding:
    """Each named fit must be there and agree. One that the config only reports can never confirm."""
    fits = fits[fits.fit.isin(names)]
    others, own = fits[fits.test == "other rate"], fits[fits.test != "other rate"]
    findings = [decided_by(own[own.recorded != "any"])]
    findings += [Finding("refuted", f"the data favour {rate}") for rate in others[others.verdict == "favoured"].factor]
    findings += [Finding("inconclusive", f"there is no fit {name}") for name in names if name not in set(own.fit)]
    finding = leaving_out(all_of(*findings), own[own.recorded == "any"])
    undecided = set(others[others.verdict == "can't tell"].factor) - set(others[others.verdict == "rejected"].factor)
    if not undecided:
        return finding
    remarks = [f"the data can't tell it from {rate}" for rate in sorted(undecided)]
    return noting(finding, *remarks)._replace(strength=weakest(finding.strength, "partial"))
