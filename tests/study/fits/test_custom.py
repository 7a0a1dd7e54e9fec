"""How a user's slope in K is judged."""

import pytest

from thresholding_bandits.study.fits.custom import beside_ours
from thresholding_bandits.theory.floors import floor

POINT = {"shape": "increasing", "algorithm": "mine", "family": "step", "noise": "gaussian", "sigma": 1.0, "budget": 1e4}


def fit_of(regret_at):
    rows = [
        POINT
        | {"experiment": "mine.arms", "sweep": "arms", "log2_arms": float(bits), "gap": 1.0, "runs": 100, "edge": False}
        | {"regret": regret_at(bits) / 100, "stderr": regret_at(bits) / 10**4}
        for bits in (4, 6, 10, 20, 40, 60)
    ]
    return beside_ours(rows, 0, 1000)["fits"].set_index("fit").loc["mine.arms"]


def test_the_lower_bounds_own_slope_is_confirmed():
    fit = fit_of(lambda bits: 1.5 * floor("increasing", 2**bits).regret)
    assert fit.verdict == "confirmed" and fit.low > 0.5 + fit.tolerance
    assert fit.lower_bound_slope == pytest.approx(fit.estimate, abs=0.01)


@pytest.mark.parametrize(("power", "verdict"), [(0.5, "confirmed"), (1.0, "refuted"), (0.2, "inconclusive")])
def test_only_a_steeper_slope_is_refuted(power, verdict):
    assert fit_of(lambda bits: 30 * bits**power).verdict == verdict
