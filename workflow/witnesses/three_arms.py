"""Proposition 8: a strategy whose regret is below the bound on every problem of three arms."""

from thresholding_bandits.study.ledger.three_arms import worst_case

reached, ceiling = worst_case()
print(f"the worst regret is between {reached:.4f} and {ceiling:.4f} σ√(K/T), against a bound of 0.375")
assert ceiling < 0.375
