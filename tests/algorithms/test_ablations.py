"""Each ablation lacks its one idea, and the algorithm has it."""

import numpy as np
import pytest

from thresholding_bandits.algorithms.catalogue import MEASURABLE
from thresholding_bandits.algorithms.paper import ctb, mtb
from thresholding_bandits.base import rightwards


def batches_of(name, means, budget, sigma):
    batches = []

    def pull(arm, n):
        batches.append((arm, n))
        return means[arm]

    above = MEASURABLE[name].run(pull, len(means), budget, 0.0, sigma, np.random.default_rng(1))
    assert sum(n for _, n in batches) <= budget
    return above, batches


@pytest.mark.parametrize(("backtracks", "last_interval"), [(True, (50, 51)), (False, (31, 32))])
def test_only_backtracking_undoes_a_wrong_first_turn(backtracks, last_interval):
    lies = [1.0]

    def pull(arm, n):
        return lies.pop() if lies else -1.0 + 2 * (arm >= 50)

    last = mtb.explore(pull, rightwards(0, 64), mtb.walk_length(64), 1, 0.0, backtracks)[-1]
    assert (last.left, last.right) == last_interval


def test_a_log_set_has_log_k_arms_and_a_linear_set_half_of_them_all():
    assert (ctb.log_set(0, 1, 1024).size, ctb.log_set(0, 1, 1024, linear=True).size) == (11, 513)


def test_with_linear_sets_ctb_makes_longer_searches_for_the_same_answer():
    means = 0.5 - abs(np.linspace(-1, 1, 200))
    (above, batches), (ablated, more) = (batches_of(name, means, 10**7, 0.001) for name in ("ctb", "ctb-linear-sets"))
    assert above == ablated == range(50, 150) and len(more) > 1.5 * len(batches)


def test_moss_favours_the_peak_and_uniform_sampling_does_not():
    means = np.where(np.arange(20) == 7, 1.0, -1.0)
    (above, batches), (ablated, even) = (batches_of(name, means, 8000, 0.1) for name in ("utb", "utb-uniform-sampling"))
    assert above == ablated == range(7, 8)
    assert even[:20] == [(arm, 100) for arm in range(20)]
    assert np.mean([arm == 7 for arm, n in batches if n == 1]) > 0.9
