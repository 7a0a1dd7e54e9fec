"""The published proof of Proposition 26, with ε = 1 and τ = 0."""

import math

means = [[min(1, k / 2**level) for k in range(1, 65)] for level in range(7)]
constant = 1 / 2 - math.sqrt(1 / 8 / 2)
print(f"the lowest mean of the family is {min(map(min, means))}, above τ; the last line gives {constant}, not 0.75")
assert min(map(min, means)) > 0 and constant < 3 / 4
