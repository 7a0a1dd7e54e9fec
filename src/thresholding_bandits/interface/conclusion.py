"""A finished search with its arms by number, from which a result, its sentences and its plot are made."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from .. import checks
from ..inference.answer import final_answer
from ..inference.bounds import Above, Bounds
from ..inference.evidence import Evidence
from ..inference.runs import Runs, common, minus
from ..inference.sample_log import SampleLog
from ..notices import AssumptionWarning, warn
from ..problems.levels import runs_of
from .arguments import is_recommended
from .doubts import doubts
from .search_plan import SearchPlan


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
    warnings = tuple(doubts(plan, evidence))
    for each in warnings:
        warn(each, AssumptionWarning)
    spent = bool(plan.promise and plan.budget and log.pulls >= plan.budget and proposed is None)
    if evidence.threshold is None:
        hidden = log.skipped and len(evidence.typical.arms()) < 2
        return Conclusion(plan, log, range(0), [range(plan.levels.size)] if hidden else [], warnings, spent)
    if proposed is not None and not (is_recommended(plan.algorithm) or evidence.log.skipped):
        return Conclusion(plan, log, proposed, [], warnings)  # an algorithm that is asked for by name has its own say
    epsilon = plan.promise.epsilon if plan.promise and ended and not spent else None
    conclusion = Conclusion(plan, log, *final_answer(evidence, proposed, plan.delta, epsilon, not warnings), warnings)
    return conclusion._replace(
        capped=bool(spent and plan.promise and conclusion.proof(None).regret > plan.promise.epsilon)
    )
