"""Answers, certificates and doubts, in words."""

import math
from collections.abc import Iterator, Sequence
from decimal import ROUND_CEILING, Context

from ..inference.assumptions import MONOTONE
from ..inference.bounds import Above
from ..inference.contradictions import Dip, Stretch, dip, noisier_than
from ..inference.sample_log import SampleLog
from ..problems.levels import MOST_LISTED, Levels, length, listed, runs_of
from .search_plan import SearchPlan


def _one(runs: Sequence[range]) -> bool:
    return sum(map(length, runs)) <= 1


def _are(levels: Levels, runs: Sequence[range]) -> str:
    return f"{levels.phrase(runs)} {'is' if _one(runs) else 'are'}"


def counted(samples: int) -> str:
    return f"{samples:,} sample{'' if samples == 1 else 's'}"


def _capital(text: str) -> str:
    return text[0].upper() + text[1:]


def answer(plan: SearchPlan, log: SampleLog, above: Above, undecided: list[range]) -> str:
    levels, samples = plan.levels, counted(log.pulls)
    text = f"{_capital(_are(levels, runs_of(above)))} at or above {plan.threshold:.12g}, judging by {samples}."
    if log.skipped:
        skipped = runs_of(sorted(log.skipped))
        left = f"leaves {levels.phrase(undecided)} undecided" if undecided else "leaves nothing undecided"
        text += f" {_capital(levels.phrase(skipped))} {'was' if _one(skipped) else 'were'} skipped, which {left}."
    return text


def certificate(plan: SearchPlan, above: list[range], below: list[range], regret: float, delta: float) -> str:
    noise = f"for σ = {plan.told_sigma:g}" if plan.told_sigma else "approximate, as the noise was learnt"
    confidence = f"{100 * (1 - delta):.12g} % confidence" if delta > 1e-9 else f"a chance of error of {delta:g}"
    if regret == math.inf:
        loss = "The samples put no bound on how wrong the other labels may be."
    elif regret:
        rounded_up = float(Context(3, ROUND_CEILING).create_decimal(repr(regret)))
        loss = f"Any mislabelled {plan.levels.noun} is within {rounded_up:g} of the threshold."
    else:
        loss = "Every label is right."
    sure = f"{_are(plan.levels, above)} surely above, and {_are(plan.levels, below)} surely below"
    return f"With {confidence} ({noise}), {sure}. {loss}"


def _refuted_shape(plan: SearchPlan, found: Dip) -> str:
    def reading(stretch: Stretch) -> str:
        ends = dict.fromkeys(plan.levels.name(arm) for arm in (stretch.first, stretch.last))
        return f"{stretch.mean:.6g} at {plan.levels.noun}{'s' * (len(ends) - 1)} {' to '.join(ends)}"

    shape, stretches = plan.algorithm.shape, sorted([found.low, *found.high])
    hint = f" Is it {MONOTONE[shape == 'increasing']!r}?" if shape in MONOTONE else ""
    return (
        f"the samples contradict the shape {shape!r}, so the answer may be wrong: "
        f"they average {listed([reading(each) for each in stretches])}.{hint}"
    )


def doubts(plan: SearchPlan, log: SampleLog) -> Iterator[str]:
    assumed, levels = plan.assumed, plan.levels
    if assumed.shape == "any" and len(set(log.arms)) == len(log.arms):
        return  # nothing to compare, so Uniform on millions of arms needs no tallies
    tallies = log.tallies
    noisy = noisier_than(assumed.sigma, tallies) if assumed.sigma else []
    if noisy:
        named, spread = [levels.name(arm) for arm in noisy[:MOST_LISTED]], tallies[noisy[0]].spread
        yield (
            f"the samples contradict sigma={assumed.sigma:g}, so the answer may be wrong: they vary more than that "
            f"at {levels.noun}{'s' * (len(noisy) > 1)} {listed(named, len(noisy) - len(named))}, with a standard "
            f"deviation of up to about {spread.norm / math.sqrt(spread.repeats):.2g}. "
            "Give a larger sigma, or give shape and no sigma to have it learnt."
        )
    # A σ that is refuted, or that is only the default, must not get the shape blamed.
    if found := dip(assumed._replace(sigma=None if noisy else plan.sigma), tallies):
        yield _refuted_shape(plan, found)
