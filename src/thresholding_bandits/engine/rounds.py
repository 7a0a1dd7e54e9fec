"""`classify_anytime`'s rounds on simulated arms: each has twice the budget, and takes earlier samples first."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ..algorithms.catalogue import Algorithm
from ..algorithms.sequential.searches import SEARCHES
from ..algorithms.sequential.state import Goal, Limits, SearchState, add_batch, initial_state
from ..base import Answer
from ..jit import cold, hot, named_after
from ..problems.arms import Arms, draw
from ..problems.simulated_pull import DRAWS, SimulatedPull

NONE = -1


class Stock(NamedTuple):
    """The batches so far, as a chain for each arm. The first K entries are the chains' heads, and hold no samples."""

    arms: Arms
    counts: list[int]
    means: list[float]
    following: list[int]
    latest: Any  # for each arm, the last entry that this round has taken
    state: SearchState
    stopped: list[bool]  # just one, in a box


@cold
def _add_to_chain(stock: Stock, arm: int, n: int, mean: float) -> None:
    stock.following[stock.latest[arm]] = len(stock.counts)
    stock.following.append(NONE)
    stock.counts.append(n)
    stock.means.append(mean)


@hot
def _take(stock: Stock, arm: int, n: int) -> float:
    """A kernel can't leave a round part-way, so after the stop it is run out on made-up samples, and ignored."""
    total, mean = 0, 0.0
    while total < n:
        if stock.following[stock.latest[arm]] == NONE:
            stock.stopped[0] = stock.stopped[0] or n - total > stock.arms.unspent[0]
            if stock.stopped[0]:
                return stock.state.pool[0].overall.mean
            _add_to_chain(stock, arm, n - total, draw(stock.arms, arm, n - total))
            add_batch(stock.state, arm, stock.counts[-1], stock.means[-1])
        entry = stock.latest[arm] = stock.following[stock.latest[arm]]
        total += stock.counts[entry]
        mean += (stock.means[entry] - mean) * (stock.counts[entry] / total)
    return mean


@cold
def _from_stock(stock: Stock, arm: int, n: int) -> float:
    """Only keeps `_take` from being inlined at each of an algorithm's draws, which would slow the compiling."""
    return _take(stock, arm, n)


DRAWS[Stock] = _from_stock


def in_rounds(algorithm: Algorithm) -> Callable[[Arms, Goal, int], Answer]:
    run, answer = algorithm.run, SEARCHES[algorithm.shape].answer

    def rounds(arms: Arms, goal: Goal, budget: int) -> Answer:
        size = arms.size
        stock = Stock(arms, [0] * size, [0.0] * size, [NONE] * size, np.arange(size), initial_state(), [False])
        while not stock.stopped[0]:
            for arm in range(size):
                stock.latest[arm] = arm
            run(SimulatedPull(stock), size, budget, goal.params.threshold, goal.params.sigma, arms.rng)
            budget *= 2
        return answer(stock.state, goal, Limits(0, 0, 0, size))

    return named_after(rounds, run)
