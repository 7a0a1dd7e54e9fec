"""The proof of Proposition 24, with σ = 1: its choice of ε gives a bound below zero."""

arms, budget = 100, 10**6
epsilon = (4 * arms / budget) ** 0.5
bound = epsilon / 2 * (1 / 2 - (budget * epsilon**2 / (4 * arms)) ** 0.5)
print(f"the proof ends at {bound:.4f}, against a stated {(arms / budget) ** 0.5 / 8:.5f}")
assert bound < 0
