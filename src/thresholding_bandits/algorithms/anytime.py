"""Running with no budget (Appendix I.2, `ss:anytime`): round-robin Uniform, and doubling for the rest."""

from collections.abc import Callable

import numpy as np

from ..base import Answer, Pull, Rng
from .catalogue import Algorithm

LAST_ROUND = 10**18  # only a simulated sampler gets this far


def play_rounds(
    algorithm: Algorithm,
    pull_for_round: Callable[[], Pull],
    arms: int,
    threshold: float,
    sigma: float,
    rng: Rng,
    report: Callable[[Answer], None],
) -> None:
    """Report the answer after each round, until a pull raises."""
    if algorithm.name == "uniform":
        totals, pull = np.zeros(arms), pull_for_round()
        while True:
            totals += [pull(arm, 1) - threshold for arm in range(arms)]
            report(totals >= 0)
    budget = algorithm.least_budget(arms, sigma)  # the paper's first budget, ⌊6 log K⌋ + 1, is too small to run
    while budget <= LAST_ROUND:
        report(algorithm.run(pull_for_round(), arms, budget, threshold, sigma, rng, *algorithm.options.values()))
        budget *= 2


def budget_behind_answer(algorithm: Algorithm, arms: int, sigma: float, elapsed: int) -> int:
    """The fixed budget whose run has the law of the last answer, if each round is new and spends its budget."""
    if algorithm.name == "uniform":
        return elapsed
    first = algorithm.least_budget(arms, sigma)
    return first << ((elapsed // first + 1).bit_length() - 2)
