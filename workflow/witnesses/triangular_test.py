"""Corollary 40: a PAC test that stops sooner than the bound on every problem. Times are in σ²/ε² for each arm."""

import math
from statistics import NormalDist

arms, delta, batch = 2**40, 0.01, 0.25
boundary = math.log(arms / (2 * delta))
times = [batch * looks for looks in range(1, math.ceil(2 * boundary / batch))]
going_on = [2 * NormalDist().cdf((boundary - time / 2) / math.sqrt(time)) - 1 for time in times]
longest, stated = batch * (1 + sum(going_on)), 2 * math.log(arms) * (1 - 1 / arms - delta) ** 2
print(f"the test takes at most {longest:.1f}, against a bound of {stated:.1f}")
assert longest < stated
