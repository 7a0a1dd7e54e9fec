"""Proposition 25, on coins of means ½, ¾ and ¾ with τ = ½. This follows Algorithm 4, and not our code.

Suppose that SR names the last arm, as MOSS does about half the time. If all of MTB's estimates of the first arm are
over 2ε₀ too low, the left end is the second arm, which loses nothing. The last test may then reject it, and lose ¼.
"""

import math

import numpy as np
from scipy.stats import binom

MEANS, THRESHOLD, RUNS = (0.5, 0.75, 0.75), 0.5, 100_000
STEPS = math.ceil(6 * math.log(3))  # T₁, with σ = 1 as in the proposition
ESTIMATES = 2 * STEPS  # of the first arm, at most: a leaf's left arm is also its middle
rng, exponents = np.random.default_rng(0), []

for budget in (10**6, 10**9, 10**12):
    batch = budget // 8 // (3 * STEPS)
    low = binom.cdf(math.ceil(batch * (THRESHOLD - 2 * math.sqrt(2 * math.log(48) / batch))) - 1, batch, MEANS[0])
    outside, end, peak = (rng.binomial(budget // 10, mean, RUNS) / (budget // 10) for mean in MEANS)
    crosses = (outside < THRESHOLD) & (end > THRESHOLD)
    printed = np.mean(~crosses & (abs(end - THRESHOLD) > peak - THRESHOLD))
    repaired = np.mean(~crosses & (THRESHOLD - end > peak - THRESHOLD))
    exponents.append(ESTIMATES * math.log10(low) + math.log10(printed))
    print(
        f"T = {budget:.0e}: an estimate is that low with chance {low:.1e}. The test then rejects in {printed:.1%} of "
        f"runs, and in {repaired:.1%} once repaired. So UTB loses ¼ with a chance over 10^{math.floor(exponents[-1])}."
    )
    assert printed > 0.24 and repaired == 0

print("That chance does not fall with T, as √(K/T) does. It is far too small to meet in practice.")
assert exponents[-1] > exponents[0] - 1  # the rate falls by three powers of ten
