"""Each hard family's law is the one in the paper's lower bound. The definitions here are written from the paper."""

import itertools
from collections import Counter

import numpy as np
import pytest
from scipy.stats import chisquare, kstest

from thresholding_bandits.problems import hard
from thresholding_bandits.problems.profile import levels_of, through

LEVEL = 1e-4


def hypercube(arms):
    """Proposition 8: every vector of signs."""
    return list(itertools.product((-1.0, 1.0), repeat=arms))


def step(arms):
    """Proposition 11, mirrored: the first k arms are below, for k from 0 to K."""
    return [(-1.0,) * k + (1.0,) * (arms - k) for k in range(arms + 1)]


def single_peak(arms):
    """Proposition 24: one arm is above."""
    return [tuple(1.0 if arm == k else -1.0 for arm in range(arms)) for k in range(arms)]


def log_scale(arms):
    """Proposition 26: arm k, counted from 1, has k/2^l − 1, up to 1 at arm 2^(l+1), which must exist."""
    scales = [2**power for power in range(arms) if 2 ** (power + 1) <= arms]
    return [tuple(min(k / scale - 1, 1.0) for k in range(1, arms + 1)) for scale in scales]


def p_value(draw, members, arms):
    """Of the hypothesis that `draw` is uniform on the members. It is 0 if anything else is drawn."""
    rng = np.random.default_rng(0)
    counts = Counter(tuple(levels_of(draw(rng, arms), arms).round(12)) for _ in range(100 * len(members)))
    expected = [tuple(np.round(member, 12)) for member in members]
    if set(counts) - set(expected):
        return 0.0
    return chisquare([counts[member] for member in expected]).pvalue if len(members) > 1 else 1.0


@pytest.mark.parametrize(
    ("definition", "sizes"),
    [(hypercube, (3, 6)), (step, (3, 8, 37)), (single_peak, (3, 8, 37)), (log_scale, (3, 4, 16, 100, 1024))],
)
def test_a_family_is_uniform_on_the_papers_members(definition, sizes):
    for arms in sizes:
        assert p_value(getattr(hard, definition.__name__), definition(arms), arms) > LEVEL


def test_the_test_notices_a_step_in_the_middle_and_one_that_misses_an_end():
    def step_at(cut, arms):
        return through(arms, [(cut - 1, -1.0), (cut, 1.0)])

    assert p_value(lambda rng, arms: step_at(arms // 2, arms), step(8), 8) < LEVEL
    assert p_value(lambda rng, arms: step_at(int(rng.integers(arms)), arms), step(8), 8) < LEVEL


@pytest.mark.parametrize("arms", [2**20, 2**62, 2**256 + 1])
@pytest.mark.parametrize("draw", [hard.step, hard.single_peak])
def test_among_very_many_arms_the_place_is_uniform_in_its_first_and_last_bits(draw, arms):
    rng = np.random.default_rng(0)
    places = [draw(rng, arms).peak for _ in range(2000)]  # the first arm that is above
    assert kstest([place / arms for place in places], "uniform").pvalue > LEVEL
    assert chisquare(np.bincount([place % 8 for place in places], minlength=8)).pvalue > LEVEL


@pytest.mark.parametrize("log2_arms", [20, 62, 256])
def test_among_very_many_arms_every_scale_is_as_likely(log2_arms):
    rng = np.random.default_rng(0)
    tops = [hard.log_scale(rng, 2**log2_arms).peak + 1 for _ in range(30 * log2_arms)]
    counts = Counter(tops)
    assert set(counts) == {2**power for power in range(1, log2_arms + 1)}
    assert chisquare(list(counts.values())).pvalue > LEVEL


def test_among_many_arms_the_signs_are_fair_and_independent():
    signs = hard.hypercube(np.random.default_rng(0), 2**16).levels.reshape(-1, 4) > 0
    assert chisquare(np.bincount(signs @ [1, 2, 4, 8], minlength=16)).pvalue > LEVEL
