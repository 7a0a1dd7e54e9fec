"""Corollary 41: for δ near 1, a guess among the K + 1 answers is PAC."""

import math

arms, delta = 3, 0.9
stated = 2 * max(2, math.log(arms)) * (1 - 1 / arms - delta) ** 2
print(f"a guess is right with chance {1 / (arms + 1)} and takes no sample, against a bound of {stated:.2f} σ²/ε²")
assert 1 / (arms + 1) > 1 - delta and stated > 0
