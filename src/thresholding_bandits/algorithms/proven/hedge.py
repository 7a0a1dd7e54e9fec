"""Hedge on the cuts of increasing means, whose proven bound has the best constant. See docs/proofs/monotone.md."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...base import Pull, Rng, ceil_log2
from ...jit import hot, jitable

# A binary tree with a leaf for each cut, so that a round costs log K. Node i has the children 2i and 2i + 1, and holds
# the logarithm of its share of its parent's weight: no sample, however wild, rounds a weight to zero.
Tree = NDArray[np.float64]


def least_budget(arms: int, sigma: float) -> int:
    return 2  # the first round's cut owes nothing to a sample


@jitable
def even_tree(cuts: int) -> Tree:
    leaves = 1 << ceil_log2(cuts)
    tree = np.empty(2 * leaves)
    for leaf in range(leaves):
        tree[leaves + leaf] = leaf < cuts
    for node in range(leaves - 1, 0, -1):
        tree[node] = tree[2 * node] + tree[2 * node + 1]
        for child in range(2 * node, 2 * node + 2):
            tree[child] = math.log(tree[child] / tree[node]) if tree[child] else -math.inf
    return tree


@hot
def median_cut(tree: Tree) -> tuple[int, float, float]:
    """The median cut, the weight on its left, and its own."""
    leaves, node, before, own = len(tree) // 2, 1, 0.0, 1.0
    while node < leaves:
        node *= 2
        left = own * math.exp(tree[node])
        if before + left >= 0.5 or tree[node + 1] == -math.inf:
            own = left
        else:
            node, before, own = node + 1, before + left, own - left
    return node - leaves, before, own


@hot
def favour_above(tree: Tree, position: int, log_odds: float) -> None:
    """Multiply by exp(log_odds) the weights of the cuts 0 … place, which label the arm at this place above."""
    node, growth = len(tree) // 2 + position, log_odds
    while node > 1:
        own, other = tree[node] + growth, tree[node ^ 1] + (log_odds if node & 1 else 0.0)
        growth = max(own, other) + math.log1p(math.exp(-abs(own - other)))
        tree[node], tree[node ^ 1] = own - growth, other - growth
        node >>= 1


@jitable
def count_below(pull: Pull, listed: Any, rounds: int, learning_rate: float, threshold: float, rng: Rng) -> int:
    """Hedge on the listed arms: how many of them it labels below."""
    tree, cut = even_tree(len(listed) + 1), 0
    # The answer is the median cut of a uniformly random round, so later rounds need not be played.
    for _ in range(1 + int(rng.random() * rounds)):
        cut, before, own = median_cut(tree)
        position = cut - 1 if rng.random() * own < before + own - 0.5 else cut
        if 0 <= position < len(listed):
            favour_above(tree, position, 2 * learning_rate * (pull(listed[position], 1) - threshold))
    return cut


@jitable
def hedge(pull: Pull, arms: int, budget: int, threshold: float, sigma: float, rng: Rng) -> range:
    learning_rate = math.sqrt(2 * math.log(arms + 1) / budget) / sigma
    return range(count_below(pull, np.arange(arms), budget, learning_rate, threshold, rng), arms)
