"""A cautious σ for one arm, when none is given. Nothing here is proven; the workflow measures its coverage."""

import math

from ..jit import cold, jitable
from .tallies import Pool, Spread, Tally

FEWEST_REPEATS = 4
UNSEEN_JUMPS = 3  # a rare event may be this many occurrences short of its due
QUIETER = 2  # skewed noise looks quiet just when its mean is low, so an arm must be clearly quieter than the rest


@jitable
def _padded(spread: Spread, nats: float) -> float:
    """The measured σ, widened as Student's t is for few repeats, or for rare jumps if that is more."""
    exponent = 2 * nats / spread.repeats
    for_few = spread.norm * math.sqrt(math.expm1(exponent) / (2 * nats)) if exponent < 700 else math.inf
    for_rare = math.hypot(spread.norm, math.sqrt(UNSEEN_JUMPS) * spread.largest) / math.sqrt(spread.repeats)
    return max(for_few, for_rare)


@jitable
def seems_noise_free(pool: Pool) -> bool:
    """No repeat has differed, at three values. Two might still be coins that have not yet turned."""
    return pool.three_repeated and not pool.overall.spread.norm


@jitable
def _without_spread(pool: Pool, tally: Tally, threshold: float) -> float:
    if seems_noise_free(pool):
        return 0.0
    reach = max(pool.highest, threshold) - min(pool.lowest, threshold)
    if pool.lowest == pool.highest and pool.lowest in (0.0, 1.0):
        reach = max(reach, 1.0)
    return reach * min(0.5, math.sqrt(UNSEEN_JUMPS / tally.n))


@cold
def learnt_sigma(pool: Pool, tally: Tally, threshold: float, nats: float, trust_quiet: bool) -> float:
    """σ for a bound that may fail with chance exp(−nats). With `trust_quiet`, it may be below the pooled σ."""
    own, pooled = tally.spread, pool.overall.spread
    if pooled.repeats < FEWEST_REPEATS:
        return math.inf
    usual = max(_padded(pooled, nats), pooled.sized_norm / math.sqrt(pool.overall.n)) if pooled.norm else 0.0
    if not own.repeats:  # a lone batch may be far out by noise alone
        return max(usual, math.sqrt(tally.n) * max(abs(tally.mean - threshold), abs(tally.mean - pool.overall.mean)))
    if not pooled.norm:
        return _without_spread(pool, tally, threshold)
    # Coins that seldom turn give equal batches now and then. Other noise is not suspected of hiding a jump in each.
    jump = 0.0 if pool.lowest_repeated == math.inf else own.jump if own.jump else pooled.jump
    for_rare = math.hypot(own.sized_norm, math.sqrt(UNSEEN_JUMPS) * jump) / math.sqrt(tally.n)
    if own.norm and trust_quiet:
        usual = min(usual, QUIETER * _padded(own, nats))
    return max(usual, own.norm / math.sqrt(own.repeats), for_rare)
