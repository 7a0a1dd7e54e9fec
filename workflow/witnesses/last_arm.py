"""Section 2: the printed concave class leaves the last arm free."""

means, threshold = {1: 1.0, 2: 0.5, 3: 0.0, 4: 1.0}, 0.75
assert all(means[k - 1] / 2 + means[k + 1] / 2 <= means[k] for k in means if 1 < k < len(means) - 1)
above = [k for k in means if means[k] >= threshold]
print(f"{list(means.values())} is concave as printed, and its arms above τ are {above}, which CTB can't answer")
assert above[-1] - above[0] >= len(above)
