"""The recommended unimodal algorithm: find any arm above the threshold, then search to each side of it."""

import math

from ..base import Pull, Rng, View, arm_at, ceil_log2, hot, jitable, leftwards, rightwards
from ..parts.crossing import follow_median, log_odds, new_crossing, pace_for
from ..parts.cuts import cuts_given
from ..parts.passes import NOBODY, Survey, add_batch, batch_error, make_passes, survey_of
from ..parts.readings import Noise, Reading
from ..parts.safest_cut import likeliest_split
from . import best_monotone

BATCHES_AN_ARM = 12
TOLL = 0.55
SURE = 1.0
SIDES_SHARE = 0.6
CHECK_SHARE = 0.2
HEIGHT = 1.0
SIDE_BATCHES = 20
LEAN = 0.0
END = 2.0
LAST_CHECK = 0.6
TRUST = 1.0


def least_budget(arms: int, sigma: float) -> int:
    return arms + 3 * best_monotone.least_budget(arms, sigma)


@hot
def promise(total: float) -> float:
    return total


@jitable
def holds_up(pull: Pull, survey: Survey, arm: int, batches: int) -> bool:
    """Whether fresh batches of the arm are above the threshold too."""
    before = survey.totals[arm]
    for _ in range(batches):
        add_batch(pull, survey, arm)
    return bool(survey.totals[arm] >= before)


@jitable
def find_anchor(pull: Pull, survey: Survey, batches: int, spare: int) -> tuple[int, int]:
    """The arm likeliest to be above, and how many of the batches are left.

    It samples the arms with the highest sum of (sample − threshold − toll). The toll gives up on an arm that sits at
    the threshold. A rare large sample can make an arm look sure, so the search goes on if fresh ones disagree.
    """
    arms = len(survey.totals)
    left, sure = batches - arms, math.sqrt(2 * math.log(arms + 1)) + SURE
    while left:
        left, found = make_passes(pull, survey, left, promise, TOLL * math.sqrt(arms / batches), sure)
        if found != NOBODY:
            check = min(left, 1 + int(CHECK_SHARE * survey.counts[found]))
            left, sure = left - check, 1.25 * sure
            if holds_up(pull, survey, found, check):
                return found, left
    anchor = 0
    for arm in range(arms):
        anchor = arm if survey.totals[arm] > survey.totals[anchor] else anchor
    if survey.totals[anchor] < 0:
        return NOBODY, 0
    if survey.totals.sum() >= TRUST * batch_error(survey) * math.sqrt(batches):
        return anchor, 0
    goal = survey.totals[anchor] + LAST_CHECK * batch_error(survey) * math.sqrt(spare)
    for used in range(spare):
        add_batch(pull, survey, anchor)
        if survey.totals[anchor] >= goal:
            return anchor, -1 - used
    return anchor if spare == 0 or survey.totals.sum() >= 0 else NOBODY, -spare


@jitable
def count_below(pull: Pull, survey: Survey, view: View, budget: int, whole_budget: int) -> int:
    """The crossing on one side of the anchor. The search starts from what the survey saw."""
    if view.size == 0:
        return 0
    pace = pace_for(HEIGHT * math.log(view.size + 1), view.size, max(budget, whole_budget // 16))
    noise = Noise(batch_error(survey) * math.sqrt(survey.batch), math.inf)
    lean = LEAN * noise.sigma / math.sqrt(whole_budget)
    evidence = []
    for place in range(view.size):
        total, count = float(survey.totals[arm_at(view, place)]), int(survey.counts[arm_at(view, place)])
        evidence.append(log_odds(Reading(place, count * survey.batch, total / count + lean, 0.0, 1), noise, pace))
    evidence[0] += END
    crossing = new_crossing(view, cuts_given(evidence), pace)
    follow_median(
        pull, crossing, budget, int(SIDE_BATCHES) + ceil_log2(view.size), budget, survey.threshold, survey.sigma
    )
    for place in range(len(crossing.readings)):
        evidence[crossing.readings[place].arm] += crossing.evidence[place]
    return likeliest_split(evidence)


@jitable
def best_unimodal(pull: Pull, arms: int, budget: int, threshold: float, sigma: float, rng: Rng) -> range:
    # Finding the peak costs in proportion to K, and the crossings to log K.
    sides = max(2, min(budget - arms, int(budget / (1 + 1 / (SIDES_SHARE * math.sqrt(math.log(arms + 1) / arms))))))
    batch = max(1, (budget - sides) // int(BATCHES_AN_ARM * arms))
    survey, batches = survey_of(pull, arms, batch, threshold, sigma, rng), (budget - sides) // batch
    anchor, left = find_anchor(pull, survey, batches, sides // batch)
    if anchor == NOBODY or survey.totals[anchor] < 0:
        return range(0)
    rising, falling = rightwards(0, anchor), leftwards(arms - 1, arms - 1 - anchor)
    share = (budget - (batches - left) * batch) // (2 if rising.size and falling.size else 1)
    start = count_below(pull, survey, rising, share, budget)
    return range(start, arms - count_below(pull, survey, falling, share, budget))
