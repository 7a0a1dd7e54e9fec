"""A finished search, with its arms by number and its diagnostics, from which a result is made."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from .. import checks
from ..base import Above
from ..inference.answer import final_answer
from ..inference.bounds import Bounds
from ..inference.contradictions import Dip, Stretch, dip, noisier_than
from ..inference.disturbances import drifts, spike
from ..inference.evidence import Evidence
from ..inference.runs import Runs, common, minus
from ..inference.sample_log import SampleLog
from ..levels import MOST_LISTED, listed, runs_of
from ..notices import AssumptionWarning, warn
from ..stats.assumptions import MONOTONE
from .search_plan import SearchPlan, is_recommended

MOST_UNPAIRED = 0.1  # of the readings


def _other_way(plan: SearchPlan) -> str:
    shape = plan.algorithm.shape
    return f" Is it {MONOTONE[shape == 'increasing']!r}?" if shape in MONOTONE else " Give a looser shape."


def _refuted_shape(plan: SearchPlan, found: Dip) -> str:
    def reading(stretch: Stretch) -> str:
        ends = dict.fromkeys(plan.levels.name(arm) for arm in (stretch.first, stretch.last))
        return f"{stretch.mean:.6g} at {plan.levels.noun}{'s' * (len(ends) - 1)} {' to '.join(ends)}"

    readings = listed([reading(each) for each in sorted([found.low, *found.high])])
    return (
        f"the samples contradict the shape {plan.algorithm.shape!r}, so nothing is sure: "
        f"{'the share that reached the threshold is' if plan.takes_readings else 'they average'} {readings}."
        f"{_other_way(plan)}{'' if plan.baseline is not None else ' If the readings drift with time, give baseline.'}"
    )


def _refuted_sigma(plan: SearchPlan, evidence: Evidence, noisy: list[int]) -> str:
    named, spread = [plan.levels.name(arm) for arm in noisy[:MOST_LISTED]], evidence.readings.tallies[noisy[0]].spread
    return (
        f"the samples contradict sigma={evidence.assumed.sigma:g}, so nothing is sure: they vary more than that "
        f"at {plan.levels.noun}{'s' * (len(noisy) > 1)} {listed(named, len(noisy) - len(named))}, with a standard "
        f"deviation of up to about {spread.norm / math.sqrt(spread.repeats):.2g}. "
        "Give a larger sigma, or give shape and no sigma to have it learnt."
    )


def diagnostics(plan: SearchPlan, evidence: Evidence) -> Iterator[str]:
    """The warnings, in words: what the samples contradict, and what to do next."""
    assumed, levels = evidence.assumed, plan.levels
    log = evidence.log if plan.takes_readings else evidence.readings
    if evidence.is_reversed:
        yield f"the ends contradict the shape {assumed.shape!r}: they surely differ the other way.{_other_way(plan)}"
        return
    if evidence.unpaired > max(2, MOST_UNPAIRED * evidence.readings.pulls):
        yield (
            f"{evidence.unpaired:,} readings are not next to one of the baseline, so nothing is sure. Pairs are read "
            "from the samples' order: if the journal was sorted, put its rows back as they were."
        )
    if (end := evidence.end_that_crossed()) is not None:
        advice = "Give baseline, which takes them in pairs, or a" if plan.baseline is None else "Give a"
        yield (
            f"the readings at {levels.noun} {levels.name(end)} crossed the threshold that they had fixed, so nothing "
            f"is sure. They drift with time, have rare jumps, or depend on the {levels.noun} that ran just before. "
            f"{advice} fixed threshold, and discard a run to warm up after each switch."
        )
    if not log.pulls or (assumed.shape == "any" and len(set(log.arms)) == len(log.arms)):
        return  # nothing to compare, so Uniform on millions of arms needs no tallies
    rests_on_sigma = not assumed.bounds
    noisy = noisier_than(assumed.sigma, log.tallies) if assumed.sigma is not None and rests_on_sigma else []
    # A σ that is refuted, or that is only the default, must not get the shape blamed.
    found = dip(assumed._replace(sigma=None if noisy else plan.sigma) if rests_on_sigma else assumed, log.tallies)
    if noisy:
        yield _refuted_sigma(plan, evidence, noisy)
    shape = "any" if found or plan.takes_readings else assumed.shape  # as far as it holds for the readings' means
    at = spike(shape, log, assumed.sigma) if assumed.sigma != 0 and rests_on_sigma and not noisy else None
    if assumed.sigma != 0 and not assumed.drifting and drifts(shape if at is None else "any", evidence.readings):
        yield (
            "the readings drift with time, so nothing is sure. Give baseline, to compare each reading with one taken "
            "just then, or let the rig warm up and start again. A journal that was sorted looks the same."
        )
    if at is not None:
        yield (
            f"the readings have spikes, such as {log.means[at]:.6g} at {levels.noun} {levels.name(log.arms[at])}, so "
            "nothing is sure: a mean depends on how often those come, and rarer ones can't be ruled out. Give "
            "quantile=0.5 to judge the median, or bounds if there are any."
        )
    if found:
        yield _refuted_shape(plan, found)


class Proof(NamedTuple):
    evidence: Evidence
    delta: float
    above: Runs
    below: Runs
    regret: float


class Conclusion(NamedTuple):
    plan: SearchPlan
    log: SampleLog
    above: Above
    undecided: Runs
    warnings: tuple[str, ...] = ()
    capped: bool = False

    def evidence(self) -> Evidence:
        return Evidence(self.plan.question, self.log)

    def proof(self, delta: Any) -> Proof:
        """Nothing is sure after a warning. A claim against the answer is left out, and its regret covers that arm."""
        delta, evidence = self.plan.delta if delta is None else checks.chance("delta", delta), self.evidence()
        known = Bounds.unknown(self.plan.levels.size) if self.warnings else evidence.bounds(delta, self.above)
        answer = runs_of(self.above)
        above, below = common(known.runs(known.lower >= 0), answer), minus(known.runs(known.upper < 0), answer)
        return Proof(evidence, delta, above, minus(below, self.undecided), known.regret(self.above))

    def pick(self, runs: Sequence[range]) -> Sequence[Any]:
        return self.plan.levels.pick(runs, as_range=self.plan.algorithm.shape != "any")


def concluded(plan: SearchPlan, log: SampleLog, proposed: Above | None, ended: bool = True) -> Conclusion:
    """The answer, with a warning for each assumption that the samples contradict."""
    evidence = Evidence(plan.question, log)
    warnings = tuple(diagnostics(plan, evidence))
    for each in warnings:
        warn(each, AssumptionWarning)
    spent = bool(plan.pac_target and plan.budget and log.pulls >= plan.budget and proposed is None)
    if evidence.threshold is None:
        hidden = log.skipped and len(evidence.typical.arms()) < 2
        return Conclusion(plan, log, range(0), [range(plan.levels.size)] if hidden else [], warnings, spent)
    if proposed is not None and not (is_recommended(plan.algorithm) or evidence.log.skipped):
        return Conclusion(plan, log, proposed, [], warnings)  # an algorithm that is asked for by name has its own say
    epsilon = plan.pac_target.epsilon if plan.pac_target and ended and not spent else None
    conclusion = Conclusion(plan, log, *final_answer(evidence, proposed, plan.delta, epsilon, not warnings), warnings)
    return conclusion._replace(
        capped=bool(spent and plan.pac_target and conclusion.proof(None).regret > plan.pac_target.epsilon)
    )
