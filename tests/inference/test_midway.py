"""A threshold that is learnt from the ends, when the ends are replaced or misleading."""

import numpy as np
import pytest
from helpers import one_at_a_time

import thresholding_bandits as tb

pytestmark = pytest.mark.filterwarnings("ignore::thresholding_bandits.AssumptionWarning")


@pytest.mark.parametrize("skipped_first", [True, False])
def test_ever_lower_arms_are_not_each_a_fresh_try_at_the_end(skipped_first):
    """All the means are 0. Among 1,500 tries, one would read low enough to seem surely below."""
    search = tb.Search(arms=1500, threshold="midway", shape="increasing", sigma=1, budget=10**9)
    if skipped_first:
        search.skip(0)
    search.tell(1499, 10**6, 0.0)
    for arm in range(1498, 1400, -1):
        search.tell(arm, 1, 0.0)
    search.skip(0)
    search.tell(1400, 1, -30.0)
    result = search.result()
    assert result.threshold == -15 and not result.certificate().below


def test_a_later_try_needs_more_evidence_to_fix_a_threshold():
    def threshold(earlier_tries):
        search = tb.Search(arms=1500, threshold="midway", shape="increasing", sigma=1, budget=10**9)
        search.skip(0)
        for arm in (1499, *earlier_tries):
            search.tell(arm, 10**6, 0.0)
        search.tell(1, 1, -10.0)
        return search.result().threshold

    assert (threshold([]), threshold([2])) == (-5, None)


def test_arms_that_were_told_between_the_ends_do_not_cost_the_ends_their_labels():
    search = tb.Search(arms=16, threshold="midway", shape="increasing", sigma=1, budget=10**4)
    for arm, mean in ((7, 11.0), (0, 10.0), (15, 12.0)):
        search.tell(arm, 100, mean)
    sure = search.result().certificate()
    assert (list(sure.below), list(sure.above)) == ([0], [15])


@pytest.mark.parametrize("kind", [{}, {"quantile": 0.5}])
@pytest.mark.parametrize("until", [{"epsilon": 0, "delta": 0.05, "budget": 300}, {"budget": 150}])
@pytest.mark.parametrize("step", [1.05, 1.2])
def test_a_slow_first_run_after_each_switch_gives_the_step_or_a_warning(kind, until, step):
    rng, order = np.random.default_rng(0), [None]

    def read(arm):
        order.append(arm)
        return (step if arm >= cut else 1) * (1.3 if arm != order[-2] else 1) * rng.normal(100, 1)

    for cut in rng.integers(1, 64, 8):
        result = one_at_a_time(read, arms=64, threshold="midway", **kind, **until)
        assert result.warnings or cut in result.change().candidates
