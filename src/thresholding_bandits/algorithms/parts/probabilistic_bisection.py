"""The search for the place where increasing means cross the threshold: sample the median of a posterior on it."""

import math
from typing import NamedTuple

from ...base import LEARN, Pull, View, arm_at
from ...jit import cold, hot, jitable
from ...stats.arm_stats import (
    Noise,
    Reading,
    Readings,
    gap_from,
    is_steady,
    no_readings,
    noise_near,
    place_of,
    record,
    score,
)
from .cuts import Cuts, median_arm, reweigh, scaled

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


NO_ARM = -1
LOOK_BACK = 24  # an end that might show a reversed direction gets one sample in so many
SHOWS, PROVES = 2.0, 8.0  # standard errors
TREND = 3.0  # standard errors of a slope that is worth following


@jitable
def _errors(reading: Reading, noise: Noise) -> float:
    """Its gap, in standard errors. An arm that has shown no noise counts as a coin that keeps falling one way."""
    if is_steady(reading, noise):
        return (SHOWS + reading.samples / 4) * (1 if reading.gap >= 0 else -1)
    return score(reading.gap, reading.samples, noise)


@cold
def unchecked_end(crossing: Crossing, sigma: float) -> int:
    """An end that needs samples, or NO_ARM. Means that run the other way drive the search to the other end."""
    readings, lowest, highest, spent = crossing.readings, 0.0, 0.0, 0
    noise = noise_near(readings, len(readings) // 2, sigma)
    for reading in readings:
        errors = _errors(reading, noise)
        lowest, highest, spent = min(lowest, errors), max(highest, errors), spent + reading.samples
    first, final = readings[0], readings[-1]
    counts = first.samples * (first.arm == 0), final.samples * (final.arm == crossing.arms.size - 1)
    end, samples = (0, counts[0]) if counts[0] <= counts[1] else (crossing.arms.size - 1, counts[1])
    if min(highest, -lowest) <= SHOWS and samples * LOOK_BACK < spent:
        return end
    too_high, too_low = _errors(first, noise), -_errors(final, noise)
    own, other = (too_low, too_high) if end else (too_high, too_low)
    return end if 0 < own < PROVES and other > SHOWS and 0 < 2 * samples < spent else NO_ARM


@jitable
def next_arm(
    crossing: Crossing, median: tuple[int, float], new_arm_odds: float, sigma: float, checks_ends: bool
) -> int:
    """The median arm. If that is new, the sampled arms beside it must first be on their sides with these odds."""
    (edges, weights), (cell, before) = crossing.cuts, median
    after, last = 1 - before - weights[cell], crossing.arms.size - 1
    if checks_ends and (edges[cell + 1] == 1 or edges[cell] > last):
        end = unchecked_end(crossing, sigma)
        if end != NO_ARM:
            return end
    if max(before, after) * (1 + new_arm_odds) > 1:
        return edges[cell] - 1 if before > after else edges[cell + 1] - 1
    return median_arm(crossing.cuts, median)


@jitable
def _slope(crossing: Crossing, cut: int, enough: float) -> tuple[float, float]:
    """The rise over all the arms of a line through the cut, and its weight. Far larger gaps than `enough` end it."""
    readings, moment, weight = crossing.readings, 0.0, 0.0
    inner = 0
    while inner < len(readings) and readings[inner].arm < cut:
        inner += 1
    for start, stop, outwards in ((inner - 1, -1, -1), (inner, len(readings), 1)):
        for place in range(start, stop, outwards):
            arm, samples, gap, _, _ = readings[place]
            distance = (arm - cut) / crossing.arms.size + 1 / crossing.arms.size / 2
            moment, weight = moment + samples * distance * gap, weight + samples * distance**2
            if outwards * gap >= 2 * enough:
                break
    return moment / weight if weight else 0.0, weight


@jitable
def witness(crossing: Crossing, cut: int, outwards: int, samples: int, sigma: float) -> int:
    """The arm nearest the cut, on one side, whose label so many samples should make sure; NO_ARM if none needs them.

    The search for the cut alone leaves far arms with too few samples to be sure of.
    """
    readings, size = crossing.readings, crossing.arms.size
    noise, room = noise_near(readings, len(readings) // 2, sigma), size - cut if outwards > 0 else cut
    enough = PROVES * noise.sigma / math.sqrt(samples)
    slope, weight = _slope(crossing, cut, enough)
    if not (room and enough) or slope * math.sqrt(weight) <= TREND * noise.sigma or 2 * slope * (room / size) < enough:
        return NO_ARM
    first = cut if outwards > 0 else cut - 1
    chosen = first + outwards * scaled(size, enough / slope, room - 1)
    for reading in readings:
        if min(first, chosen) <= reading.arm <= max(first, chosen) and outwards * _errors(reading, noise) >= PROVES:
            return NO_ARM
    return chosen
