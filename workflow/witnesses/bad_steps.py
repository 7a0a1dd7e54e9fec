"""Lemma 22, with T₂ = 1 and σ = 1, on noise that is ±jump with a small chance, and otherwise 0."""

import math

arms, jump, chance = 2**60, 2.8, 0.02779
assert jump > math.sqrt(2 * math.log(48))  # so a jump makes a step bad
# No even moment is above the standard normal's. From the tenth on, the normal's grow faster.
assert all(chance * jump**order <= math.prod(range(1, order, 2)) for order in range(2, 12, 2))
steps = math.ceil(6 * math.log(arms))
tail = sum(math.comb(steps, bad) * chance**bad * (1 - chance) ** (steps - bad) for bad in range(steps // 8 + 1, steps))
print(f"more than T₁/8 steps are bad with chance at least {tail:.1e}, against a bound of {arms**-0.75:.1e}")
assert tail > arms**-0.75
