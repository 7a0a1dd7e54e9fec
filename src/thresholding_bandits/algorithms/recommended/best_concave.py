"""The recommended concave algorithm: climb towards the peak while no arm seems above, and else seek the two edges.

It commits to neither. The likelier it is that some arm is above, the larger the edges' share of the batches.
"""

import math

from ...base import LEARN, Pull, Rng, ceil_log2
from ...jit import hot, jitable
from ...stats.arm_stats import Noise, Readings, is_steady, no_readings, noise_near, place_of
from ..parts.concave_edge import SURE_ERRORS, Edge, Seen, edge_beside, last_above, make_room
from ..parts.probabilistic_bisection import Pace, log_odds, pace_for, sample_into

FIRST_SPACES = 4  # between the arms of the first grid
BATCHES = 50
GLANCES_A_BATCH = 6
NATS_A_LOG_LOG = 6.5  # the posterior assumes the gap at which the budget yields this many, times log log K
TOLL_ERRORS = 2.0  # what the climb charges for each sample, in σ/√T
BUDGET_BETWEEN_NEW_ARMS = 0.07  # the most that the climb spends before it refines its grid on a doubtful fall
LEAST_FREEDOM = 8  # before the samples' spread may replace a given σ that is twice as large
PRIOR_LOG_ODDS = 0.8  # that some arm is above
NO_ARM = -1


@jitable
def least_budget(arms: int, sigma: float) -> int:
    return 12 * ceil_log2(arms + 1)


@jitable
def arm_to_add(readings: Readings, place: int, sigma: float, room: float) -> int:
    """A new arm beside the highest one, if the means could rise there by more than `room`; otherwise NO_ARM.

    Concave means can rise on one side only as steeply as they fall on the other. Halving the wider side tightens that.
    """
    top = readings[place]
    left, right = readings[max(place - 1, 0)], readings[min(place + 1, len(readings) - 1)]
    if max(left.gap, right.gap) > top.gap:
        return NO_ARM
    far = NO_ARM
    for near, opposite in ((left, right), (right, left)):
        behind = near if opposite.arm == top.arm else opposite
        width, run = abs(near.arm - top.arm), abs(behind.arm - top.arm)
        fall = top.gap - behind.gap - SURE_ERRORS * sigma * math.sqrt(1 / top.samples + 1 / behind.samples)
        if width > 1 and fall > room * (run / width):
            far, room = (behind.arm if run > width + 1 else near.arm), fall * (width / run)
    return far if far == NO_ARM else top.arm + (far - top.arm) // 2


@jitable
def most_promising(readings: Readings, toll: float) -> int:
    """The place of the highest sum of (sample − threshold − toll). The toll gives up on an arm at the threshold."""
    leader, best = 0, -math.inf
    for place in range(len(readings)):
        promise = readings[place].samples * (readings[place].gap - toll)
        leader, best = (place, promise) if promise > best else (leader, best)
    return leader


@jitable
def likeliest_above(evidence: list[float]) -> int:
    """The middle, by evidence, of the run of readings that has the most; NO_ARM if none has any."""
    start, first, total, best = 0, NO_ARM, 0.0, 0.0
    for place in range(len(evidence)):
        start, total = (place, evidence[place]) if total < 0 else (start, total + evidence[place])
        first, best = (start, total) if total > best else (first, best)
    left = best / 2
    while first != NO_ARM and evidence[first] < left:
        first, left = first + 1, left - evidence[first]
    return first


@hot
def weigh(seen: Seen, place: int, sigma: float, pace: Pace) -> float:
    """Bring one reading's error and evidence up to date, and return the noise there."""
    if len(seen.errors) < len(seen.readings):
        make_room(seen, place)
    reading, noise = seen.readings[place], noise_near(seen.readings, place, LEARN)
    if sigma != LEARN and (noise.freedom < LEAST_FREEDOM or 2 * noise.sigma > sigma):  # a given σ is only a bound
        noise = Noise(sigma, math.inf)
    seen.errors[place] = math.inf if is_steady(reading, noise) else noise.sigma / math.sqrt(reading.samples)
    seen.evidence[place] = log_odds(reading, noise, pace)
    return noise.sigma


@jitable
def best_concave(pull: Pull, arms: int, budget: int, threshold: float, sigma: float, rng: Rng) -> range:
    readings = no_readings()
    seen = Seen(readings, [0.0] * 0, [0.0] * 0, [0], [0.0] * 0)
    # With no noise, the peak and the two edges can each be found exactly, on a third of the budget.
    steady = pace_for(1.0, arms, 1 + budget // 3).steady
    pace = Pace(math.sqrt(2 * NATS_A_LOG_LOG * math.log(math.log(arms + 2)) / budget), steady, 0.0)
    batch = max(1, budget // BATCHES)
    least_glance = min(batch, 2) if sigma == LEARN else 1  # a lone sample says nothing of its arm's noise
    glance, spent, noise = max(least_glance, batch // GLANCES_A_BATCH), 0, 0.0
    for point in range(FIRST_SPACES + 1):
        spaces, rest = divmod(arms - 1, FIRST_SPACES)
        arm = spaces * point + (rest * point + FIRST_SPACES // 2) // FIRST_SPACES
        sample_into(pull, arm, glance, threshold, sigma, readings, place_of(readings, arm))
        spent += glance
    for place in range(len(readings)):
        noise = weigh(seen, place, sigma, pace)
    edges_due = left_due = 0.0  # shares of the batches, which are paid out once they pass a half
    refined_at, basis = 0, (NO_ARM, NO_ARM, noise)
    left = right = Edge(0.0, 0.0, NO_ARM, 0)
    while True:
        # With less than a glance, a new arm would be labelled by the prior alone.
        anchor, arm, is_over = likeliest_above(seen.evidence), NO_ARM, budget - spent < glance
        earlier_basis, basis = basis, (anchor, readings[anchor].arm, noise)
        if anchor != NO_ARM:
            # An edge stands, unless the last batch was on its side or changed what both rest on.
            if place <= anchor or basis != earlier_basis:
                left = edge_beside(seen, anchor, -1, pace.height * noise)
            if place >= anchor or basis != earlier_basis:
                right = edge_beside(seen, anchor, 1, pace.height * noise)
            odds = PRIOR_LOG_ODDS + left.log_odds + seen.evidence[anchor] + right.log_odds
            if is_over and odds > 0:
                # Where the chord is as far below as it began above, neither label can lose more than the other.
                return range(last_above(seen, left.inside, -1, 2.0), last_above(seen, right.inside, 1, 2.0) + 1)
            edges_due += (1 + math.tanh(odds)) / 2
            if edges_due > 0.5:
                edges_due, left_due = edges_due - 1, left_due + left.spread / (left.spread + right.spread)
                arm, left_due = (left.to_sample, left_due - 1) if left_due > 0.5 else (right.to_sample, left_due)
        if is_over:
            return range(0)
        climbing = arm == NO_ARM
        if climbing:
            toll = TOLL_ERRORS * noise / math.sqrt(budget)
            leader, doubt = most_promising(readings, toll), spent < refined_at + BUDGET_BETWEEN_NEW_ARMS * budget
            arm = arm_to_add(readings, leader, doubt * noise, doubt * toll)
            arm, refined_at = (readings[leader].arm, refined_at) if arm == NO_ARM else (arm, spent)
        place = place_of(readings, arm)
        earlier = readings[place].samples
        size = min(batch, earlier) if climbing else batch
        if earlier == 0:
            size = glance if noise else max(1, min(glance, budget // least_budget(arms, sigma)))
        while size and spent < budget:
            size = min(size, budget - spent)
            sample_into(pull, arm, size, threshold, sigma, readings, place)
            spent, noise = spent + size, weigh(seen, place, sigma, pace)
            # A glance that may decide a label is made up to a batch, unless it has settled that arm.
            unsettled = abs(readings[place].gap) < SURE_ERRORS * seen.errors[place] < math.inf
            may_decide = readings[place].gap > 0 or not climbing
            size = max(0, batch - readings[place].samples) if unsettled and may_decide else 0
