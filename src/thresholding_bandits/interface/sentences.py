"""Answers, certificates and changes, in words."""

import math
from collections.abc import Sequence
from decimal import ROUND_CEILING, Context

from ..inference.change import Step
from ..levels import Levels, length, listed, runs_of
from .conclusion import Conclusion, Proof
from .search_plan import SearchPlan

PERIOD = "about the time of the search only"


def _nothing_sure(conclusion: Conclusion) -> str:
    return "Nothing is sure. Warning: " + " Warning: ".join(conclusion.warnings)


def _one(runs: Sequence[range]) -> bool:
    return sum(map(length, runs)) <= 1


def _are(levels: Levels, runs: Sequence[range]) -> str:
    return f"{levels.phrase(runs)} {'is' if _one(runs) else 'are'}"


def counted(samples: int) -> str:
    return f"{samples:,} sample{'' if samples == 1 else 's'}"


def _capital(text: str) -> str:
    return text[0].upper() + text[1:]


def _confidence(delta: float) -> str:
    return f"{100 * (1 - delta):.12g} % confidence" if delta > 1e-9 else f"a chance of error of {delta:g}"


def _bar(plan: SearchPlan, threshold: float) -> str:
    if plan.baseline is not None:
        return f"{threshold:.6g} times {plan.levels.noun} {plan.levels.name(plan.baseline)}, in the median pair"
    return f"{threshold:.{6 if plan.threshold is None else 12}g}" + (
        f", at quantile {plan.quantile:g}" if plan.quantile else ""
    )


def answer(conclusion: Conclusion) -> str:
    plan, log, above, undecided, *_ = conclusion
    levels, samples, evidence = plan.levels, counted(log.pulls), conclusion.evidence()
    if evidence.threshold is None:
        ends = "differ the other way" if evidence.is_reversed else "never surely differed"
        text = f"No change was found in {samples}: the ends {ends}, so no {levels.noun} is above."
    else:
        bar = _bar(plan, evidence.threshold)
        text = f"{_capital(_are(levels, runs_of(above)))} at or above {bar}, judging by {samples}."
    if log.skipped:
        skipped = runs_of(sorted(log.skipped))
        left = f"leaves {levels.phrase(undecided)} undecided" if undecided else "leaves nothing undecided"
        text += f" {_capital(levels.phrase(skipped))} {'was' if _one(skipped) else 'were'} skipped, which {left}."
    return text + " The budget ran out before it was sure." * conclusion.capped


def _grounds(plan: SearchPlan, sigma: float | None) -> str:
    """Only pairs say anything of other times, since a machine may be slow for the whole of a search."""
    if plan.baseline is not None:
        return "for drift that slows both of a pair alike"
    if plan.quantile:
        return f"{PERIOD}, for independent readings of any law"
    if sigma is None:
        return f"{PERIOD}, and approximate: the noise was learnt, and spikes rarer than those seen can't be ruled out"
    if plan.bounds and sigma:
        return f"{PERIOD}, for samples from {plan.bounds[0]:g} to {plan.bounds[1]:g}"
    return f"{PERIOD}, for σ = {sigma:g}"


def certificate(conclusion: Conclusion, proof: Proof) -> str:
    plan, (evidence, delta, above, below, regret) = conclusion.plan, proof
    if conclusion.warnings or evidence.threshold is None:
        return _nothing_sure(conclusion) if conclusion.warnings else "Nothing is sure, as no threshold was fixed."
    if regret == math.inf:
        loss = "The samples put no bound on how wrong the other labels may be."
    elif regret:
        rounded_up = float(Context(3, ROUND_CEILING).create_decimal(repr(regret)))
        loss = f"Any mislabelled {plan.levels.noun} is within {rounded_up:g} of the threshold"
        loss += (
            f", as a share of its {'readings' if plan.quantile else 'pairs, if those are steady'}."
            if plan.takes_readings
            else "."
        )
    else:
        loss = "Every label is right."
    sure = f"{_are(plan.levels, above)} surely above, and {_are(plan.levels, below)} surely below"
    return f"With {_confidence(delta)} ({_grounds(plan, evidence.assumed.sigma)}), {sure}. {loss}"


def change(conclusion: Conclusion, step: Step, delta: float) -> str:
    levels, (least, most) = conclusion.plan.levels, step.size
    whole = f"the last {levels.noun} {'over' if conclusion.plan.baseline is not None else 'less'} the first"
    size = f"{whole} is from {least:.4g} to {most:.4g}"
    if step.verdict == "reversed":
        return f"The ends differ the other way: with {_confidence(delta)}, {size}."
    if step.verdict == "none":
        ruled_out = f"With {_confidence(delta)}, {size}." if math.isfinite(most - least) else "None is ruled out."
        return f"No change was found, which does not prove that there is none. {ruled_out}"
    if conclusion.warnings:
        return _nothing_sure(conclusion)
    where = "at" if step.verdict == "found" else "among"
    proviso = "" if step.before is not None and step.after is not None else ", if there is one,"
    text = f"With {_confidence(delta)}, the change{proviso} is {where} {levels.phrase([step.candidates])}."
    rest = [f"from {levels.noun} {levels.name(first)} to {levels.name(last)}" for first, last in step.rest]
    return text + (f" That is only part of it: the readings also change {listed(rest)}." if rest else "")
