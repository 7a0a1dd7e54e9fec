"""The theorems of docs/proofs/change.md, at their edges."""

import itertools
import math

import numpy as np
import pytest

import thresholding_bandits as tb
from thresholding_bandits.changes import duels
from thresholding_bandits.changes.duels import Round
from thresholding_bandits.changes.models import NumberModel, failure_score
from thresholding_bandits.changes.posterior import Forecast
from thresholding_bandits.changes.search import ChangeSearch
from thresholding_bandits.changes.settings import Settings
from thresholding_bandits.changes.visits import VisitLog
from thresholding_bandits.journal.visits import Visit

pytestmark = pytest.mark.filterwarnings("ignore::thresholding_bandits.AssumptionWarning")
LEAST = math.log(1.02)


def mean_factor(forecast, laws, claim):
    """Exactly, over the coin and over each side's (chance, readings)."""
    return sum(
        chance / 2 * math.exp(Round(forecast, ran, np.array(readings, float)).log_factor(*claim))
        for ran, law in zip((-1, 1), laws)
        for chance, readings in law
    )


@pytest.mark.parametrize("margin", [LEAST / 2, -LEAST])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_bet_on_numbers_is_fair_at_its_margin_whatever_the_model_believes(sign, margin):
    rng = np.random.default_rng(0)
    model = NumberModel([0, 1], [np.zeros(1), np.ones(1)], 0, 0.02)
    for _ in range(20):
        visits = rng.standard_cauchy((5, 4)) * 0.02
        score = model.score(rng.dirichlet(np.ones(len(model.form))), 0)
        forecast, claim = Forecast(rng.normal(0, 0.05), 0, score), (sign, margin, sign * rng.uniform(0.02, 0.3))
        short, edge, past = (
            mean_factor(forecast, [[(0.2, each + shift) for each in visits] for shift in (0, sign * step)], claim)
            for step in (margin - 0.01, margin, margin + 0.01)
        )
        assert short < 1 < past and edge == pytest.approx(1)


@pytest.mark.parametrize("margin", [0, -0.1])
@pytest.mark.parametrize("rate", [0.15, 0.5, 0.85])
def test_a_bet_on_failures_is_fair_at_its_margin(rate, margin):
    def law(p):
        return [(p ** sum(runs) * (1 - p) ** (4 - sum(runs)), runs) for runs in itertools.product((0, 1), repeat=4)]

    for sign, centre in itertools.product((1, -1), (0.01, 0.4, 0.99)):
        forecast, claim = Forecast(centre, 0, failure_score), (sign, margin, sign * 0.2)
        short, edge, past = (
            mean_factor(forecast, [law(rate), law(rate + sign * step)], claim)
            for step in (margin - 0.02, margin, margin + 0.02)
        )
        assert short < 1 < past and edge == pytest.approx(1)


def test_trying_many_pairs_blames_an_unchanged_one_with_chance_at_most_delta():
    """A bettor who stakes half of its e-value on every coin, for each of 10 pairs in turn."""
    rng, settings = np.random.default_rng(0), Settings.checked(True, None, 0.3, 1, None, False)
    reckless, blamed = Forecast(0, 1, lambda *_: 0.5), 0
    for _ in range(300):
        tests = duels.DifferenceTests(settings)
        for arm, ran in zip(np.repeat(range(10), 14), rng.choice((-1, 1), 140)):
            tests.bet((arm, arm + 1), Round(reckless, ran, np.ones(1)))
        blamed += bool(tests.sure)
    assert 0 < blamed <= 0.3 * 300


def test_a_skip_after_the_coin_spends_the_pairs_share_of_delta(monkeypatch):
    """Or the coin would decide whether the next pair gets that share again."""
    tried, target = [], duels._log_target
    monkeypatch.setattr(duels, "_log_target", lambda settings, before: tried.append(before) or target(settings, before))
    search = ChangeSearch(3, Settings.checked(False, None, 0.05, 100, None, False))
    for visit in [*(Visit(arm, None, 1, (1,)) for arm in range(3)), Visit(2, 1), Visit(0, 1, 1, (1,))]:
        search.record(visit)
    assert tried == [0, 0, 1, 1]  # for a step and for closeness, of each pair


def restless_machine(step, seed):
    """It wanders, jumps, slows down steadily, and is cold after a move to the later arm."""
    rng, state = np.random.default_rng(seed), {"level": 0.0, "last": 0}

    def measure(arm):
        state["level"] += rng.normal(0.0005, 0.002) + (rng.random() < 0.02) * rng.normal(0, 0.05)
        cold, state["last"] = state["last"] < arm, arm
        return math.exp(state["level"] + step * arm + rng.normal(0, 0.005) + 0.3 * cold)

    return tb.find_change(measure, arms=2, delta=0.3, budget=150, seed=seed)


def share_blamed(step, searches):
    return np.mean([restless_machine(step, seed).verdict == "found" for seed in range(searches)])


def share_cleared(step, searches):
    return np.mean([restless_machine(step, seed).within == 0.02 for seed in range(searches)])


def test_a_restless_machine_gets_few_false_verdicts_and_many_true_ones():
    assert share_blamed(LEAST / 2, 30) <= 0.3 < share_blamed(2 * LEAST, 10)
    assert share_cleared(LEAST, 30) <= 0.3 < share_cleared(0, 10)


def test_without_the_warm_up_a_cold_start_would_be_blamed(monkeypatch):
    monkeypatch.setattr(VisitLog, "next_length", lambda _: (0, 1))
    assert share_blamed(0, 10) > 0.3
