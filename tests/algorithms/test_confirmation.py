"""On a budget, arms whose labels are plain end up sure, whatever the kind of certificate."""

import numpy as np
import pytest
from helpers import gaussian

import thresholding_bandits as tb
from thresholding_bandits.algorithms.recommended.confirmation import confirming_batches
from thresholding_bandits.problems.timings import TIMINGS
from thresholding_bandits.stats.assumptions import Assumptions
from thresholding_bandits.stats.tallies import Tallies

pytestmark = pytest.mark.filterwarnings("ignore::thresholding_bandits.AssumptionWarning")
RUNS, ENOUGH = 40, 34
LEVELS = np.linspace(0.8, 1.2, 41)
PARABOLA = 7 - np.linspace(-3, 3, 61) ** 2


@pytest.mark.parametrize(
    "kind",
    [
        {"threshold": 1.0, "quantile": 0.5, "budget": 200},
        {"threshold": "midway", "quantile": 0.5, "budget": 300},
        {"threshold": 1.25, "baseline": 0, "budget": 400},
    ],
    ids=["quantile", "midway", "baseline"],
)
def test_plain_levels_are_sure_of_their_medians(kind):
    rng, sure = np.random.default_rng(0), 0
    for seed in range(RUNS):
        factors = iter(TIMINGS["pauses"](rng, 400))
        pull = lambda arm, n: LEVELS[arm] * next(factors)  # noqa: B023, E731
        known = tb.classify(pull, arms=41, shape="increasing", seed=seed, **kind).certificate()
        sure += np.array([0 in known.below, 40 in known.above])
    assert min(sure) >= ENOUGH


@pytest.mark.parametrize("shape", ["increasing", "decreasing"])
def test_rare_events_are_sure_a_little_past_their_step(shape):
    rng, sure, order = np.random.default_rng(0), 0, range(64)[:: 1 if shape == "increasing" else -1]
    asked = {"arms": order, "threshold": 0.015, "shape": shape, "bounds": (0, 1), "budget": 6000}
    for _ in range(RUNS):
        known = tb.classify(lambda level, n: rng.binomial(n, 0.04 * (level >= 21)) / n, **asked).certificate()
        sure += 27 in known.above and 15 in known.below
    assert sure >= ENOUGH


@pytest.mark.parametrize("shape", ["concave", "unimodal"])
@pytest.mark.parametrize("sigma", [1, None])
def test_arms_four_sigma_from_the_threshold_are_sure(shape, sigma):
    sure, asked = 0, {"arms": 61, "threshold": 3, "shape": shape, "sigma": sigma, "budget": 600}
    for seed in range(RUNS):
        known = tb.classify(gaussian(PARABOLA, 1, seed), seed=seed, **asked).certificate()
        sure += np.isin(np.flatnonzero(abs(PARABOLA - 3) >= 4), [*known.above, *known.below])
    assert min(sure) >= ENOUGH


@pytest.mark.parametrize("shape", ["increasing", "unimodal", "concave"])
def test_where_regret_is_at_stake_confirming_takes_at_most_two_hundredths_of_a_long_budget(shape):
    means, budget = np.linspace(-1, 1, 1000) if shape == "increasing" else 1 - abs(np.linspace(-2, 2, 1000)), 10**4
    pull, tallies, spent = gaussian(means, 1), Tallies(), 0
    for arm in range(20, 1000, 40):
        tallies.add(arm, 30, pull(arm, 30))
    for arm, n in confirming_batches(Assumptions(1000, 0, shape, 1), tallies, 0.05, budget, budget // 2):
        tallies.add(arm, n, pull(arm, n))
        spent += n
    assert 0 < spent <= budget / 50


def test_a_search_that_was_interrupted_while_confirming_goes_on_as_it_would_have(tmp_path):
    def rig(fails_at=None):
        rngs, calls = [np.random.default_rng(arm) for arm in range(61)], []

        def pull(arm, n):
            calls.append(arm)
            if len(calls) == fails_at:
                raise KeyboardInterrupt
            return rngs[arm].normal(PARABOLA[arm], n**-0.5)

        return pull

    asked = {"arms": 61, "threshold": 3, "shape": "concave", "budget": 600, "seed": 0}
    whole = tb.classify(rig(), **asked)
    for fails_at in range(len(whole.samples) // 3, len(whole.samples), 7):
        pull, journal = rig(fails_at), tmp_path / f"{fails_at}.csv"
        with pytest.raises(KeyboardInterrupt):
            tb.classify(pull, journal=journal, **asked)
        assert tb.classify(pull, journal=journal, **asked).samples == whole.samples
