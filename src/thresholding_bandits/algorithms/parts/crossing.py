"""The search for the place where increasing means cross the threshold: sample the median of a posterior on it."""

import math
from typing import NamedTuple

from ...jit import hot, jitable
from ..base import LEARN, Pull, View, arm_at
from .cuts import Cuts, reweigh
from .readings import Noise, Reading, Readings, gap_from, is_steady, no_readings, noise_near, place_of, record, score

PIECES = 4
# An arm's sign counts for a little by itself, so that a given σ that is too large can't stall the search.
SIGN = 0.35  # nats
LINEAR = 0.87
SIGN_SAMPLES = 8  # with fewer, skewed noise would bias the sign
DECISIVE = 5.0  # standard errors
STEADY_NATS = 3.5


class Pace(NamedTuple):
    """What the samples are taken to show."""

    height: float  # of the step that the posterior assumes, in σ
    steady: float  # the log-odds of a sample from an arm that has shown no noise
    sign: float  # the log-odds that an arm's sign is worth


class Crossing(NamedTuple):
    """A search for one crossing. `evidence` holds, for each reading, the log-odds that its arm is above."""

    arms: View
    cuts: Cuts
    pace: Pace
    readings: Readings
    evidence: list[float]


@jitable
def pace_for(nats: float, arms: int, budget: int) -> Pace:
    """The least that the budget can locate, when that takes `nats`: a low step in noise, or a coin's rare turn."""
    exact = math.log(arms + 1)  # with no noise, any shape's crossing can be found exactly
    return Pace(math.sqrt(2 * nats / budget), STEADY_NATS * exact / max(exact, budget - 2 * exact), SIGN)


@jitable
def new_crossing(view: View, cuts: Cuts, pace: Pace) -> Crossing:
    return Crossing(view, cuts, pace, no_readings(), [0.0 for _ in range(0)])


@jitable
def log_odds(reading: Reading, noise: Noise, pace: Pace) -> float:
    if is_steady(reading, noise):
        return pace.steady * reading.samples * (1 if reading.gap >= 0 else -1)
    linear = 2 * pace.height * math.sqrt(reading.samples) * score(reading.gap, reading.samples, noise)
    if noise.freedom < math.inf or reading.samples < SIGN_SAMPLES:
        return linear
    return LINEAR * linear + (pace.sign if reading.gap >= 0 else -pace.sign)


@hot
def sample_into(
    pull: Pull, arm: int, batch: int, threshold: float, sigma: float, readings: Readings, place: int
) -> None:
    """To learn the noise, an arm's first batches are split: their pieces differ by noise alone."""
    wanted = 1 if sigma != LEARN or readings[place].batches >= PIECES else PIECES if len(readings) <= PIECES else 2
    for pieces in range(min(batch, wanted), 0, -1):
        piece = batch // pieces
        record(readings, place, gap_from(pull(arm, piece), threshold), piece)
        batch -= piece


@jitable
def evidence_of(reading: Reading, noise: Noise, pace: Pace) -> float:
    """It is worked out from all of an arm's samples, so that a coin's first turn takes back what its silence said."""
    odds = log_odds(reading, noise, pace)
    decisive = not is_steady(reading, noise) and abs(score(reading.gap, reading.samples, noise)) > DECISIVE
    return math.copysign(max(abs(odds), DECISIVE), odds) if decisive else odds


@jitable
def observe(pull: Pull, crossing: Crossing, at: int, batch: int, threshold: float, sigma: float) -> None:
    """Sample one arm of the view, and update the posterior."""
    view, cuts, pace, readings, evidence = crossing
    place = place_of(readings, at)
    if len(evidence) < len(readings):
        evidence.insert(place, 0.0)
    sample_into(pull, arm_at(view, at), batch, threshold, sigma, readings, place)
    odds = evidence_of(readings[place], noise_near(readings, place, sigma), pace)
    reweigh(cuts, at, odds - evidence[place])
    evidence[place] = odds
