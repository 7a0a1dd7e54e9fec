"""The four families of the paper's lower bounds. A call draws one member."""

from ..base import Rng
from .profile import Profile, through, uniform_below, unstructured


def hypercube(rng: Rng, arms: int) -> Profile:
    """Proposition 8: each arm is above or below, by a coin."""
    return unstructured(2.0 * rng.integers(2, size=arms, dtype="i1") - 1.0)


def step(rng: Rng, arms: int) -> Profile:
    """Proposition 11, mirrored, since the printed step goes down."""
    cut = uniform_below(rng, arms + 1)
    return through(arms, [(cut - 1, -1.0), (cut, 1.0)])


def single_peak(rng: Rng, arms: int) -> Profile:
    """Proposition 24: one arm above."""
    peak = uniform_below(rng, arms)
    return through(arms, [(peak - 1, -1.0), (peak, 1.0), (peak + 1, -1.0)])


def log_scale(rng: Rng, arms: int) -> Profile:
    """Proposition 26, as in the LaTeX source: a ramp that crosses at arm 2^l, and is flat from twice as far.

    Only whole ramps are drawn. The paper's last l may leave no arm above, which would dilute the average.
    """
    crossing = 1 << int(rng.integers(arms.bit_length() - 1))
    return through(arms, [(-1, -1.0), (2 * crossing - 1, 1.0)])
