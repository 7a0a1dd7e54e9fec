"""The computation behind each refutation. None rests on sampling; docs/reproducing/corrections.md has the arguments."""

import itertools
import math
from collections.abc import Callable

import numpy as np
from scipy.special import ndtr
from scipy.stats import binom

from ...algorithms.paper import mtb
from ...problems.shapes import has_shape
from ...theory import bounds
from ...theory.exact import maximise
from . import three_arms
from .findings import Finding, computed, number

ARMS, BELOW = 1024, 300  # of the problem on which MTB fails


def _refuted_if(fails: bool, evidence: str, value: float) -> Finding:
    """A counterexample that does not work shows nothing."""
    return computed("refuted" if fails else "inconclusive", evidence, value)


def three_arms_beat_the_bound() -> Finding:
    reached, ceiling = three_arms.worst_case()
    bound = float(bounds.lower("any", math.log2(3))) / math.sqrt(3)
    evidence = f"its worst regret is between {reached:.4f} and {ceiling:.4f} σ√(K/T), against a bound of {bound:.4f}"
    return _refuted_if(ceiling < bound, evidence, reached)._replace(high=ceiling)


def longest_test(arms: int, delta: float, batch: float = 0.25) -> float:
    """The sequential test's mean time on any one Gaussian arm is at most this. It and `batch` are in σ²/ε²."""
    boundary = math.log(arms / (2 * delta))
    times = np.arange(batch, 2 * boundary, batch)
    return float(batch * (1 + (2 * ndtr((boundary - times / 2) / np.sqrt(times)) - 1).sum()))


def sequential_test_beats_the_bound(bits: int = 40, delta: float = 0.01) -> Finding:
    time, bound = longest_test(2**bits, delta), bounds.stopping_time_lower("any", 2**bits, delta) / 2**bits
    evidence = (
        f"it takes at most {time:.3g} Kσ²/ε² samples, against a bound of {bound:.3g}, at K = 2^{bits} and δ = {delta}"
    )
    return _refuted_if(time < bound, evidence, time)


def _mtb_fails(budget: int, epsilon: float, allowed: float, runs: int = 20) -> Finding:
    """With σ = 1 and τ = ½, on constant arms: the first few are 1.2ε below τ, and the rest are at 1."""

    def pull(arm: int, n: int) -> float:
        return 0.5 - 1.2 * epsilon if arm < BELOW else 1.0

    answers = [mtb.mtb(pull, ARMS, budget, 0.5, 1.0, np.random.default_rng(run)) for run in range(runs)]
    failures = sum(answer.start < BELOW for answer in answers)
    evidence = (
        f"an arm 1.2ε below τ is labelled above in {failures} of {runs} runs, against a chance of {allowed:.2g}, "
        f"at K = {ARMS}, T = {budget:,} and ε = {epsilon:.3g}"
    )
    return _refuted_if(failures == runs and allowed < 1, evidence, failures / runs)


def mtb_misses_its_tail(base_tolerances: float = 1.5, budget: int = 10**6) -> Finding:
    epsilon = base_tolerances * bounds.mtb_base_tolerance(ARMS, budget, 1.0)
    return _mtb_fails(budget, epsilon, bounds.mtb_tail(ARMS, budget, 1.0, epsilon, 216))


def mtb_misses_its_arm(budget: int = 10**6) -> Finding:
    epsilon = math.sqrt(12 * math.log(48) * math.log(ARMS) / budget)
    return _mtb_fails(budget, epsilon, bounds.mtb_tail(ARMS, budget, 1.0, epsilon, 216))


def mtb_misses_its_confidence(epsilon: float = 0.05, delta: float = 0.01) -> Finding:
    return _mtb_fails(bounds.printed_mtb_budget(ARMS, epsilon, delta, 1.0), epsilon, delta)


def printed_end_holds(outside: float, end: float, peak: float, threshold: float) -> bool:
    """UTB's last test of its left end, as Algorithm 4 has it."""
    return outside < threshold < end or abs(end - threshold) <= peak - threshold


def _log10_chance_of_second_arm(budget: int) -> float:
    """That MTB's estimates of a fair first coin are all over 2ε₀ too low, and its answer starts at the second."""
    batch = budget // mtb.least_budget(3, 1.0)
    heads, pulled = math.ceil(batch * (0.5 - 2 * mtb.base_tolerance(batch, 1.0))) - 1, []

    def pull(arm: int, n: int) -> float:
        pulled.append(arm)
        return 0.75 if arm else heads / n

    answer = mtb.mtb(pull, 3, budget, 0.5, 1.0, np.random.default_rng(0))
    return pulled.count(0) * math.log10(binom.cdf(heads, batch, 0.5)) if answer.start == 1 else -math.inf


def utb_rejects_a_right_answer(end_holds: Callable[..., bool] = printed_end_holds) -> Finding:
    """The test rejects if the first coin looks no lower than τ, and the second looks higher than the third."""
    budgets = np.array([10**6, 10**12])
    batches = budgets // 10
    tie = binom.pmf(3 * batches // 4, batches, 0.75)  # at most the chance of the likeliest count
    rejected = binom.sf(batches // 2 - 1, batches, 0.5) * (1 - tie) / 2
    rejected *= [not end_holds(0.5, 0.75 + 1 / batch, 0.75, 0.5) for batch in batches]
    reached = [_log10_chance_of_second_arm(int(budget) // 8) for budget in budgets]
    evidence = (
        f"MTB starts the answer at the second arm with a chance of at least 10^{math.floor(reached[0])} at T = 10⁶, "
        f"and 10^{math.floor(reached[1])} at T = 10¹²; the last test then rejects it, and loses ¼, with chance at "
        f"least {math.floor(1000 * rejected.min()) / 1000} at both"
    )
    return _refuted_if(rejected.min() > 0.24 and reached[1] > reached[0] - 1, evidence, rejected.min())


def _too_many_bad_steps(arms: int, chance: float) -> float:
    steps = math.ceil(6 * math.log(arms))
    return float(binom.sf(steps // 8, steps, chance))


def bad_steps_are_too_likely(bits: int = 60, jump: float = 2.8) -> Finding:
    """With one sample a batch, on noise that is ±jump or 0."""
    # The largest chance of a jump that keeps every even moment within the standard normal's.
    chance = min(math.prod(range(1, 2 * order, 2)) / jump ** (2 * order) for order in range(1, math.ceil(jump**2)))
    least, bound = _too_many_bad_steps(2**bits, chance), 2 ** (-0.75 * bits)
    evidence = f"that chance is at least {least:.2g}, against a bound of {bound:.2g}, at K = 2^{bits}"
    return _refuted_if(jump > mtb.base_tolerance(1, 1.0) and least > bound, evidence, least)


def bad_steps_are_rare(nats: float = math.log(288)) -> Finding:
    """Chernoff's bound is exp(−T₁ kl(1/8, p)), and T₁ ≥ 6 log K."""
    chance = 3 * 2 * math.exp(-nats)
    power = 6 * (math.log(1 / 8 / chance) + 7 * math.log(7 / 8 / (1 - chance))) / 8
    evidence = f"a step is bad with chance at most 1/{1 / chance:.3g}, which gives K^(−{power:.4f}) for every K"
    return computed("confirmed" if power >= 3 / 4 else "inconclusive", evidence, power)


def rates_outgrow_the_regret(budget: int = 100) -> Finding:
    """The slowest of the four rates is enough: if it has no bound in K, then none has."""
    rates = [math.sqrt(log_log / budget) for log_log in (10**2, 10**4, 10**6)]
    evidence = (
        f"no regret is above 1, while at T = {budget} even √(log log K/T) is {', '.join(map(number, rates))} "
        "for log log K = 10², 10⁴, 10⁶"
    )
    return _refuted_if(rates[-1] > rates[0] >= 1, evidence, rates[-1])


def a_guess_is_pac(arms: int = 3, delta: float = 0.9) -> Finding:
    right, bound = 1 / (arms + 1), bounds.stopping_time_lower("increasing", arms, delta)
    evidence = (
        f"at K = {arms} and δ = {delta} a guess is right with chance {right:.3g}, and takes no sample, "
        f"against a bound of {bound:.3g} σ²/ε²"
    )
    return _refuted_if(right > 1 - delta and bound > 0, evidence, 0.0)


def last_arm_is_free(means: tuple[float, ...] = (1.0, 0.5, 0.0, 1.0), threshold: float = 0.75) -> Finding:
    gaps, arms = np.array(means) - threshold, np.arange(len(means))
    least = min(
        np.where((first <= arms) & (arms < stop), -gaps, gaps).max(initial=0)
        for first, stop in itertools.combinations_with_replacement(range(len(means) + 1), 2)
    )
    evidence = f"the means {means} qualify, and with τ = {threshold} every interval loses at least {least:.3g}"
    return _refuted_if(has_shape(np.array(means[:-1]), "concave") and least > 0, evidence, least)


def printed_steps_go_down(arms: int = 8) -> Finding:
    rising = sum(has_shape(np.where(cut < np.arange(1, arms + 1), 0.0, 1.0), "increasing") for cut in range(1, arms))
    evidence = f"{rising} of the {arms - 1} problems that have a step increase, at K = {arms}"
    return _refuted_if(rising < arms - 1, evidence, rising / (arms - 1))


def unimodal_proof_ends_below_zero() -> Finding:
    def last_line(epsilon: float) -> float:
        return epsilon / 2 * (1 / 2 - epsilon / 2)  # in units of σ√(K/T)

    printed, best = last_line(math.sqrt(4)), maximise(last_line, 2)[1]
    evidence = f"its ε gives {printed:.3g} √(K/T), and the best ε gives {best:.3g}, against 0.125"
    return _refuted_if(printed < 1 / 8, evidence, printed)


def concave_proof_has_no_crossing(bits: int = 6) -> Finding:
    arms = np.arange(1, 2**bits + 1)
    below = sum(int((np.minimum(arms / 2**level, 1) < 0).sum()) for level in range(bits + 1))
    last_line = 1 / 2 - math.sqrt(1 / 8 / 2)
    evidence = f"{below} arms of the family lie below τ, at K = {2**bits}; the last line gives {last_line:g}, not 0.75"
    return _refuted_if(below == 0 and last_line < 3 / 4, evidence, last_line)


def no_strategy_meets_apts_bound(arms: int = 10) -> Finding:
    """Coins, one with a gap of 1/(2√T) and the rest of ½. With T odd, a majority of T tosses has no tie."""
    budgets = np.array([10**3, 10**6]) + 1
    errors = binom.cdf(budgets // 2, budgets, 1 / 2 + 1 / (2 * np.sqrt(budgets)))
    exponents = ((arms - 1) / 4 + 1 / (4 * budgets)) / arms * budgets / arms
    evidence = (
        f"every strategy errs with chance at least {errors.min():.3g} at T = {budgets[0]:,} and {budgets[1]:,}, "
        f"while the exponent goes from {number(exponents[0])} c to {number(exponents[1])} c"
    )
    return _refuted_if(errors[1] > errors[0] / 2 and exponents[1] > 50 * exponents[0], evidence, errors.min())
