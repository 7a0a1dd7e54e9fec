"""A flat top that reaches the largest gap is a worst case, and a curve that is still rising there is not."""

import numpy as np
import pytest

from thresholding_bandits.study.experiments.search import worst_gap

RUNS = 100


def share_on_edge(chance_of_loss, caution):
    rng = np.random.default_rng(0)

    def measure(gaps):
        return [gap * rng.binomial(RUNS, chance_of_loss(gap)) / RUNS for gap in gaps]

    return np.mean([worst_gap(measure, 0.5, 1, caution).on_edge for _ in range(300)])


def flat(gap):
    return min(1, 0.11 / gap)


def test_a_flat_top_is_seldom_taken_for_an_edge():
    assert share_on_edge(flat, 1 / RUNS) < 0.01 < 0.1 < share_on_edge(flat, 0)


@pytest.mark.parametrize("chance", [1, 0.9])
def test_a_rising_curve_is_on_the_edge(chance):
    assert share_on_edge(lambda gap: chance, 1 / RUNS) > 0.99
