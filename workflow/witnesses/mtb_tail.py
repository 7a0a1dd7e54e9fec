"""Proposition 12 and Corollaries 31 and 43, on constant arms. This follows Algorithms 1 and 2, and not our code."""

import math

ARMS, BELOW, THRESHOLD = 1024, 300, 0.5  # and σ = 1
STEPS = math.ceil(6 * math.log(ARMS))


def base_tolerance(budget: int) -> float:
    return math.sqrt(2 * math.log(48) / (budget // (3 * STEPS)))


def candidates(budget: int, epsilon: float, root: tuple[int, int]) -> set[int]:
    """Every arm that Choose could append, however it draws among them."""
    means = [-math.inf] + [THRESHOLD - 1.2 * epsilon] * BELOW + [1.0] * (ARMS - BELOW) + [math.inf]
    (left, right), tolerance, found = root, 2 * base_tolerance(budget), set()
    for _ in range(STEPS):  # with no noise, Explore never goes back
        middle = (left + right) // 2
        found |= {arm for arm in (left, middle, right) if abs(means[arm] - THRESHOLD) <= tolerance}
        if right > left + 1:
            left, right = (middle, right) if means[middle] <= THRESHOLD else (left, middle)
        elif means[left] + tolerance < THRESHOLD <= means[right] - tolerance:
            found.add(right)
    return found


for name, budget, epsilon in (
    ("Proposition 12", 10**6, 1.5 * base_tolerance(10**6)),
    ("Corollary 31", 10**6, math.sqrt(12 * math.log(48) * math.log(ARMS) / 10**6)),
    ("Corollary 43", math.floor((21 / 0.05**2 + 12) * math.log(ARMS)), 0.05),
):
    # With and without the two added arms at ∓∞.
    arms = sorted(candidates(budget, epsilon, (1, ARMS)) | candidates(budget, epsilon, (0, ARMS + 1)))
    print(f"{name}: k̂ is among arms {arms[0]} … {arms[-1]}, and arms 1 … {BELOW} are 1.2ε below τ. MTB always fails.")
    assert arms[-1] <= BELOW
