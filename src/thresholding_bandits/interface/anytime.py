"""Labelling real arms until told to stop."""

from collections import deque
from collections.abc import Callable

from .. import checks
from ..algorithms.anytime import play_rounds
from ..algorithms.base import Answer
from .choices import chosen_algorithm
from .classifying import Result, as_result
from .sampler import Sampler


class _Stopped(Exception):
    pass


def classify_anytime(
    pull: Callable[[int, int], float],
    *,
    arms: int,
    threshold: float,
    stop: Callable[[int], bool],
    algorithm: str | None = None,
    shape: str | None = None,
    sigma: float = 0.5,
    seed: int | None = None,
    **options: float,
) -> Result:
    """`classify` with no budget: it samples until `stop` says so or Ctrl-C, and gives its last whole answer.

    Before each batch, `stop(pulls)` is asked with the total that the batch would bring the samples to.
    """
    chosen = chosen_algorithm(algorithm, shape, options)
    arms, sigma = checks.count("arms", arms), checks.scale("sigma", sigma)
    threshold, sampler = checks.finite("threshold", threshold), Sampler(pull)
    if not callable(stop):
        raise ValueError(f"stop must be a function of the number of pulls, not {stop!r}")
    least = chosen.least_budget(arms, sigma)
    chosen.check(arms, least, sigma)

    def interruptible(arm: int, n: int) -> float:
        if stop(sampler.spent + n):
            raise _Stopped
        return sampler(arm, n)

    latest: deque[Answer] = deque(maxlen=1)
    try:
        play_rounds(chosen, interruptible, arms, threshold, sigma, checks.generator(seed), latest.append)
    except _Stopped:
        pass
    except KeyboardInterrupt:
        if not latest:
            raise
    if not latest:
        raise ValueError(f"stop came before {chosen.name}'s first answer, which takes up to {least} pulls")
    return as_result(latest[0], sampler.spent)
