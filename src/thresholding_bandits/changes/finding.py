"""The library's way in."""

from collections.abc import Callable, Iterable
from contextlib import closing
from os import PathLike
from typing import Any

from ..levels import Levels
from ..notices import AssumptionWarning, warn
from .result import ChangeResult
from .session import Session
from .settings import DEFAULT_BUDGET, DEFAULT_DELTA, Settings


def find_change(
    measure: Callable[[Any], Any],
    *,
    arms: int | Iterable[Any],
    failures: bool = False,
    least: float | None = None,
    shape: str | None = None,
    find_all: bool = False,
    delta: float = DEFAULT_DELTA,
    budget: int = DEFAULT_BUDGET,
    setup: Callable[[Any], object] | None = None,
    journal: str | PathLike[str] | None = None,
    seed: int | None = None,
) -> ChangeResult:
    """Find the arm at which a timing, a count or a rate of failure changes. It needs no threshold and no σ.

    measure: measure(arm) runs the arm once. It returns a number from 0 up, or infinity for a hang, or raises `Skip`.
    arms: a count, or levels in order, such as versions or sizes.
    failures: whether `measure` returns 1 or True for a failure, and 0 or False for a pass.
    least: the least change worth finding: a share of the reading (0.02), or a difference in the rate of failure (0.1).
    shape: "increasing" to look for a rise, or "decreasing" for a fall. By default either will do.
    find_all: go on after the first sure step, until the rest is settled too.
    delta: the chance that any step is false, and likewise for each other kind of sure statement.
    budget: the most runs, with warm-ups and with those of the journal.
    setup: setup(arm) is called once before an arm's first run, to build it. It may raise `Skip`.
    journal: a CSV file that keeps the readings. After any interruption, the same call goes on from it.
    seed: for the search's coins. By default it is the journal's, or else is drawn at random.

    A fair coin picks which of two arms to run, and a verdict comes only from bets on which it was. So the guarantee
    holds under any noise and drift. Proof: docs/proofs/change.md.

    >>> find_change(lambda version: 12 if version >= 77 else 10, arms=128).level
    77
    """
    if not callable(measure):
        raise ValueError(f"measure must be a function that runs an arm once, not {measure!r}")
    if not (setup is None or callable(setup)):
        raise ValueError(f"setup must be a function that prepares an arm, not {setup!r}")
    levels, settings = Levels.given(arms), Settings.checked(failures, least, delta, budget, shape, find_all)
    ready: set[int] = set()

    def set_up(level: Any) -> None:
        if setup and (arm := levels.arm_of(level)) not in ready:
            setup(level)
            ready.add(arm)

    with closing(Session(levels, settings, seed, journal)) as session:
        while next_arms := session.next_arms():
            session.visit(next_arms, measure, set_up)
    result = session.result()
    for warning in result.warnings:
        warn(warning, AssumptionWarning)
    return result
