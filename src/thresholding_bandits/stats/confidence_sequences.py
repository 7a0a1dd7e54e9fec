"""An interval for one arm's mean that holds at every moment. Each is the set of means that a bettor fails to beat."""

import math
from typing import NamedTuple

from ..jit import cold, hot, jitable
from .arm_stats import gap_from
from .assumptions import Ruler, Shares
from .tallies import Pool, Tally, learnt_sigma

# With an aim, this share of the money goes on stakes near those that win fastest against a mean that is off by the aim.
AIMED_SHARE = 0.9
STAKE = 1.2  # their mean, in aim/σ²
STAKE_PRECISION = 8.0  # one over their variance, in those units
NEWTON_STEPS = 8


@jitable
def single_nats(shares: Shares, sampled: int) -> float:
    """−log of one arm's share of δ, when so many arms have been sampled."""
    return shares.single + (math.log(max(sampled, 1)) if shares.by_rank else 0.0)


@jitable
def standard_errors(n: float, nats: float) -> float:
    """How many standard errors the mean of n samples ever strays, but for a chance of exp(−nats)."""
    return math.sqrt((1 + 1 / n) * (math.log(1 + n) + 2 * nats))


@jitable
def aimed_radius(information: float, nats: float) -> float:
    """Likewise, in aims, for stakes that are normal about ±STAKE. `information` is n (aim/σ)²."""
    bar = 2 * (nats + math.log(2)) + math.log(1 + information / STAKE_PRECISION) + STAKE_PRECISION * STAKE**2
    return (math.sqrt((information + STAKE_PRECISION) * bar) - STAKE_PRECISION * STAKE) / information


@jitable
def _divergence(share: float, chance: float) -> float:
    heads = share * math.log(share / chance) if share > 0 else 0.0
    return heads + ((1 - share) * (math.log1p(-share) - math.log1p(-chance)) if share < 1 else 0.0)


@jitable
def _price_of_not_knowing(share: float, n: float) -> float:
    """How many nats the Beta(½, ½) mixture wins less than the best stake in hindsight."""
    heads, tails = share * n, (1 - share) * n
    if n > 1e9:  # lgamma would cancel badly, and this is never less
        return math.log(2 * math.sqrt(n))
    best = (heads * math.log(share) if share > 0 else 0.0) + (tails * math.log1p(-share) if share < 1 else 0.0)
    return best + math.log(math.pi) + math.lgamma(n + 1) - math.lgamma(heads + 0.5) - math.lgamma(tails + 0.5)


@cold
def coin_nats(share: float, n: float, chance: float) -> float:
    """What the bettor has won against a mean of `chance`, from n samples in [0, 1] whose mean is `share`."""
    return n * _divergence(share, chance) - _price_of_not_knowing(share, n)


@cold
def coin_upper(share: float, n: float, nats: float) -> float:
    """The highest mean that survives. Newton's steps on a convex function stay on the safe side of it."""
    allowed = (nats + _price_of_not_knowing(share, n)) / n
    # Two bounds to start from: one that is close for rare heads, and one for rare tails.
    entropy = -share * math.log(share) if share > 0 else 0.0
    tails = (1 - share) * math.exp(-(allowed + entropy) / (1 - share)) if share < 1 else 0.0
    chance = min(share + allowed + math.sqrt(allowed * (allowed + 2 * share)), 1 - tails)
    if chance >= 1 or _divergence(share, chance) < allowed * (1 - 1e-6):
        return min(1.0, share + math.sqrt(allowed / 2))
    for _ in range(NEWTON_STEPS if allowed > 1e-12 else 0):
        chance -= max(0.0, _divergence(share, chance) - allowed) * chance * (1 - chance) / (chance - share)
    return min(chance, share + math.sqrt(allowed / 2))


@jitable
def sigma_of(ruler: Ruler, pool: Pool, tally: Tally, nats: float) -> float:
    return learnt_sigma(pool, tally, ruler.threshold, nats, True) if ruler.learnt else ruler.sigma


@hot
def interval(ruler: Ruler, pool: Pool, tally: Tally, nats: float) -> tuple[float, float]:
    """Bounds on a sampled arm's mean, less the threshold. They ever fail with chance at most exp(−nats)."""
    gap, n, sigma = gap_from(tally.mean, ruler.threshold), float(tally.n), sigma_of(ruler, pool, tally, nats)
    aimed = math.inf
    if ruler.aim and 1e-50 < sigma / ruler.aim < 1e50:
        aimed = ruler.aim * aimed_radius(n * (ruler.aim / sigma) ** 2, nats - math.log(AIMED_SHARE))
        nats -= math.log(1 - AIMED_SHARE)
    if ruler.width:
        share = min(max((tally.mean - ruler.least) / ruler.width, 0.0), 1.0)
        down = ruler.width * (coin_upper(1 - share, n, nats) - (1 - share))
        up = ruler.width * (coin_upper(share, n, nats) - share)
    else:
        down = up = sigma / math.sqrt(n) * standard_errors(n, nats)
    return gap - min(down, aimed), gap + min(up, aimed)


POOLED_STAKE = 1.0  # in aim/σ², which wins fastest on arms at the threshold
MOST_NATS, MOST_MONEY = 700.0, 1e300  # within the range of floats. To give up money is always safe.


class Bet(NamedTuple):
    """What one arm's samples multiply the money by, of those who bet that it is high, and that it is low."""

    place: int
    up: float
    down: float


NO_BET = Bet(-1, 1.0, 1.0)


@jitable
def bet_on(ruler: Ruler, pool: Pool, place: int, tally: Tally, nats: float) -> Bet:
    sigma = sigma_of(ruler, pool, tally, nats)
    if not 1e-50 < sigma / ruler.aim < 1e50:
        return Bet(place, 1.0, 1.0)
    gap, staked = gap_from(tally.mean, ruler.threshold) / ruler.aim, tally.n * POOLED_STAKE * (ruler.aim / sigma) ** 2
    up, down = staked * (1 + gap - POOLED_STAKE / 2), staked * (1 - gap - POOLED_STAKE / 2)
    return Bet(place, math.exp(min(up, MOST_NATS)), math.exp(min(down, MOST_NATS)))


@hot
def pooled_limits(bets: list[Bet], size: int, nats: float) -> tuple[int, int]:
    """For means that rise with the places: the first surely at least τ − aim, and how many are surely at most τ + aim.

    Each reaches as far inwards from its end as the bettors' money has grown by `nats` at every sampled arm.
    """
    enough = 2 * math.exp(min(nats, MOST_NATS))  # they start with 1 at the end, and 1 more over all the places
    rising, falling, left, right, above_from, below_to = 1.0, 1.0, -1, size, size, 0
    for at in range(len(bets)):
        place, up, _ = bets[at]
        if place != NO_BET.place:
            rising, left = min((rising + (place - left) / size) * up, MOST_MONEY), place
            above_from = min(above_from, place) if rising >= enough else size
        place, _, down = bets[len(bets) - 1 - at]
        if place != NO_BET.place:
            falling, right = min((falling + (right - place) / size) * down, MOST_MONEY), place
            below_to = max(below_to, place + 1) if falling >= enough else 0
    return above_from, below_to
