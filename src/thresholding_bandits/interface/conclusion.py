"""A finished search with its arms by number, from which a result, its sentences and its plot are made."""

from collections.abc import Sequence
from itertools import product
from typing import Any, NamedTuple

from .. import checks
from ..inference.bounds import Above, Bounds, bounds
from ..inference.guess import best_guess
from ..inference.sample_log import SampleLog
from ..inference.skips import undecided_arms, without
from ..notices import AssumptionWarning, warn
from . import sentences
from .search_plan import SearchPlan

DEFAULT_DELTA = 0.05


class Conclusion(NamedTuple):
    plan: SearchPlan
    log: SampleLog
    above: Above
    undecided: list[range]

    def bounds(self, delta: Any) -> tuple[float, Bounds]:
        if delta is None:
            delta = self.plan.promise.delta if self.plan.promise else DEFAULT_DELTA
        delta = checks.chance("delta", delta)
        return delta, bounds(self.plan.assumed, self.log.tallies, delta, self.above)

    def pick(self, runs: Sequence[range]) -> Sequence[Any]:
        return self.plan.levels.pick(runs, as_range=self.plan.algorithm.shape != "any")


def _despite_skips(basis: Conclusion) -> Conclusion:
    plan, log, above, _ = basis
    _, known = basis.bounds(None)
    # Stand-ins can lead an algorithm to an answer that the samples disprove.
    if known.least_regret(above) > (plan.promise.epsilon if plan.promise else 0):
        above = best_guess(plan.assumed, log.tallies)
    undecided = undecided_arms(plan.assumed, log, above, known)
    above = without(above, undecided)
    if plan.algorithm.shape != "any":  # the shape may put some of them surely below
        pairs = product(undecided, known.runs(known.upper >= 0))
        undecided = [both for one, two in pairs if (both := range(max(one.start, two.start), min(one.stop, two.stop)))]
    return Conclusion(plan, log, above, undecided)


def concluded(plan: SearchPlan, log: SampleLog, above: Above) -> Conclusion:
    """An answer without what the skips leave open, and with a warning if the samples contradict what was assumed."""
    for doubt in sentences.doubts(plan, log):
        warn(doubt, AssumptionWarning)
    basis = Conclusion(plan, log, above, [])
    return _despite_skips(basis) if log.skipped else basis
