"""Theorems 1 to 4: on arms in [0, 1] no regret is above 1, but the rates have no bound. Here is Theorem 1's."""

import math

rates = [math.sqrt(arms * math.log(arms) / 1000) for arms in (10**3, 10**6, 10**9)]
print(f"at T = 1000 and K = 10³, 10⁶, 10⁹ the rate is {', '.join(f'{rate:.0f}' for rate in rates)}")
assert min(rates) > 1
