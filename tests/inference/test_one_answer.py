"""The answer agrees with its certificate and keeps its promise, over shapes, skips, units and ways to stop."""

import warnings

import numpy as np
from helpers import random_problem
from hypothesis import given, settings
from hypothesis import strategies as st

import thresholding_bandits as tb
from thresholding_bandits.problems.shapes import SHAPES

EPSILON, DELTA = 0.15, 1e-6  # so small that no example should fail by chance
ENDINGS = ("budget", "stop", "sure", "cap", "exact")


@st.composite
def searches(draw, endings):
    """A result, with the true gaps in units of ε's scale."""
    rng, shape = np.random.default_rng(draw(st.integers(0, 2**32))), draw(st.sampled_from(SHAPES))
    means, threshold = random_problem(rng, shape)
    stretch = draw(st.sampled_from([1, 1, 4]))  # more arms, with the same shape
    means = np.interp(np.arange(stretch * (len(means) - 1) + 1) / stretch, range(len(means)), means)
    ending, unit, origin = (
        draw(st.sampled_from(endings)),
        draw(st.sampled_from([1, 2.0**-30, 2.0**30])),
        draw(st.sampled_from([0, 64])),
    )
    noise = 0 if ending == "exact" else draw(st.sampled_from([0, 0.02, 0.3]))
    share, patience = draw(st.sampled_from([0, 0.2, 0.8])), draw(st.sampled_from([0, 0, 2]))
    batches_left = {arm: rng.integers(patience + 1) for arm in range(len(means)) if rng.random() < share}

    def pull(arm, n):
        if arm in batches_left:
            if not batches_left[arm]:
                raise tb.Skip
            batches_left[arm] -= 1
        return unit * (origin + rng.normal(means[arm], noise / n**0.5))

    asked = {"arms": len(means), "threshold": unit * (origin + threshold), "shape": shape, "seed": 0}
    asked["sigma"] = 0 if ending == "exact" else draw(st.sampled_from([None, 0.3 * unit]))
    promise = {"epsilon": EPSILON * unit, "delta": DELTA}
    until = {"budget": {"budget": 300}, "sure": promise, "cap": promise | {"budget": 100}, "exact": {}}
    with warnings.catch_warnings(action="ignore", category=tb.AssumptionWarning):
        if ending == "stop":
            return tb.classify_anytime(pull, stop=lambda pulls: pulls > 300, **asked), means - threshold
        return tb.classify(pull, **asked | until[ending]), means - threshold


@settings(max_examples=400, deadline=None, derandomize=True, database=None)
@given(searches(ENDINGS), st.sampled_from([None, 0.5, 0.01]))
def test_no_arm_is_both_in_the_answer_and_surely_outside_it(search, delta):
    result, _ = search
    sure = result.certificate(delta)
    assert set(sure.above) <= set(result.above) and not set(sure.below) & set(result.above)
    assert not set(result.undecided) & {*result.above, *sure.below}


@settings(max_examples=400, deadline=None, derandomize=True, database=None)
@given(searches(("sure", "cap", "exact")))
def test_the_promise_holds_for_every_arm_that_is_not_undecided(search):
    result, gaps = search
    losses = np.delete(np.where(result.mask, -gaps, gaps), list(result.undecided))
    assert result.capped or losses.max(initial=0) <= EPSILON
    assert result.skipped or not result.undecided
