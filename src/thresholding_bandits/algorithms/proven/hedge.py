"""Hedge on the cuts of increasing means, whose proven bound has the best constant. See docs/proofs/monotone.md."""

import math

import numpy as np
from numpy.typing import NDArray

from ..base import Pull, Rng, ceil_log2, hot, jitable

# A binary tree with a leaf for each cut. Node i has the children 2i and 2i + 1, and a weight counts only
# against its sibling's, so that a round costs log K.
Tree = NDArray[np.float64]
MAX_LOG_ODDS = 30.0  # keeps a wild sample from overflowing; one in [0, 1] never reaches it with σ = ½


def least_budget(arms: int, sigma: float) -> int:
    return 2  # the first round's cut owes nothing to a sample


@jitable
def even_tree(cuts: int) -> Tree:
    leaves = 1 << ceil_log2(cuts)
    tree = np.zeros(2 * leaves)
    tree[leaves : leaves + cuts] = 1.0
    for node in range(leaves - 1, 0, -1):
        tree[node] = tree[2 * node] + tree[2 * node + 1]
    return tree


@hot
def median_cut(tree: Tree) -> tuple[int, float, float]:
    """The median cut, the weight on its left, and its own."""
    leaves, node, before, own = len(tree) // 2, 1, 0.0, 1.0
    while node < leaves:
        node *= 2
        left = own * (tree[node] / (tree[node] + tree[node + 1]))
        if before + left >= 0.5:
            own = left
        else:
            node, before, own = node + 1, before + left, own - left
    return node - leaves, before, own


@hot
def favour_above(tree: Tree, arm: int, odds: float) -> None:
    """Multiply by `odds` the weights of the cuts 0 … arm, which label this arm above."""
    node, growth = len(tree) // 2 + arm, odds
    while node > 1:
        own, other = tree[node] * growth, tree[node ^ 1] * (odds if node & 1 else 1.0)
        growth = (own + other) / (tree[node] + tree[node ^ 1])
        tree[node], tree[node ^ 1] = own / (own + other), other / (own + other)
        node >>= 1


@jitable
def hedge(pull: Pull, arms: int, budget: int, threshold: float, sigma: float, rng: Rng) -> range:
    learning_rate = math.sqrt(2 * math.log(arms + 1) / budget) / sigma
    tree, cut = even_tree(arms + 1), 0
    # The answer is the median cut of a uniformly random round, so later rounds need not be played.
    for _ in range(1 + rng.integers(0, budget)):
        cut, before, own = median_cut(tree)
        arm = cut - 1 if rng.random() * own < before + own - 0.5 else cut
        if 0 <= arm < arms:
            log_odds = 2 * learning_rate * (pull(arm, 1) - threshold)
            favour_above(tree, arm, math.exp(min(max(log_odds, -MAX_LOG_ODDS), MAX_LOG_ODDS)))
    return range(cut, arms)
