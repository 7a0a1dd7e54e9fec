"""The statements that need correcting, with their conditions in full, and our repairs of them."""

from collections.abc import Callable
from functools import partial

import numpy as np

from ...theory import bounds
from ..tables import Tables, arms_of, unit_of
from . import counterexamples
from .findings import NO_DATA, Claim, Finding, at_most, noting, with_interval
from .lower_claims import BY_OUR_BOUND, ON_GRID, ON_STOPPING_GRID, regret_bound, stopping_bound
from .rate_claims import rate_is_reached
from .upper_claims import ABOVE_EPSILON, ON_FIXED_MEANS, dependent_bound, keeps_promise, mtb_tail_on_steps

Judge = Callable[[Tables], Finding]


def _exactly(computation: Callable[[], Finding], simulation: Judge | None = None) -> Judge:
    """The computation decides. A simulation on Gaussian or Bernoulli arms is shown beside it."""

    def judge(tables: Tables) -> Finding:
        simulated = simulation(tables) if simulation else NO_DATA
        return noting(computation(), *([] if simulated is NO_DATA else [f"in a simulation, {simulated.evidence}"]))

    return judge


def _smallest_sum(tables: Tables) -> Finding:
    rows = tables["three-arms"]
    arms = arms_of(rows) ** 0.5
    scaled = with_interval(rows, "regret", arms * unit_of(rows))
    return at_most(scaled, bounds.lower("any", rows.log2_arms) / arms, "the regret with batches of one Gaussian sample")


def _triangular_test(tables: Tables) -> Finding:
    rows = tables["stopping"]
    rows = rows[(rows.log2_arms == rows.log2_arms.max()) & (rows.delta == rows.delta.min())]
    if rows.empty:
        return NO_DATA
    arms = arms_of(rows).iloc[0]
    timed = with_interval(rows, "stopping_time", arms * (rows.sigma / rows.epsilon) ** 2)
    bound = bounds.stopping_time_lower("any", arms, rows.delta.iloc[0]) / arms
    return at_most(timed, bound, f"the stopping time on Gaussian arms with δ = {rows.delta.iloc[0]:g}")


def _apt_repaired(tables: Tables) -> Finding:
    finding = dependent_bound("apt", tables)
    return finding._replace(verdict="inconclusive") if finding.verdict == "confirmed" else finding


def _from_four_arms(tables: Tables) -> Finding:
    return regret_bound("any", lambda bits: np.where(bits >= 2, bounds.lower("any", bits), np.nan), tables)


ON_CONSTANT_ARMS = "We run MTB on constant arms in [0, 1], with σ = 1."
NO_WHOLE_PROOF = " On the arms of Appendix B it has no whole proof, since K^(−3/4) comes from Lemma 22."
BY_MENDED_PROOF = (
    "The paper's proof gives it, "
    "[once corrected](reproducing/corrections.md#the-constants-of-proposition-8-and-corollary-40). "
)
ON_WHOLE_CLASS = "on every σ²-sub-Gaussian problem, and so on arms in [0, 1] if σ ≥ ½."

CLAIMS = [
    Claim(
        "prop:mo_hiprob_up",
        "",
        "upper bound",
        "For any ε > ε₀, any T > 6 log K, and any σ²-sub-Gaussian problem whose means increase once they are clipped "
        "to τ ± ε, MTB's regret reaches ε with chance at most min(K^(−3/4), 72 log K exp(−Tε²/(216σ² log K))).",
        ON_CONSTANT_ARMS + " Here ε = 1.5ε₀.",
        "proven",
        _exactly(counterexamples.mtb_misses_its_tail, partial(mtb_tail_on_steps, 1, 216)),
        witness="mtb_tail",
        repair="prop:mo_hiprob_up/repaired",
    ),
    Claim(
        "cor:hireg",
        "",
        "upper bound",
        "For ε ≥ √(12 log 48 log K/T), and any problem whose means increase once they are clipped to τ ± ε, MTB's arm "
        "k̂ has |μ(k̂) − τ| ≤ ε or μ(k̂ − 1) + ε ≤ τ ≤ μ(k̂) − ε, but for the chance in Proposition 12 with σ = 1.",
        ON_CONSTANT_ARMS + " The last μ(k̂) is printed as μ(k̂ − 1), with which the claim fails too.",
        "proven",
        _exactly(counterexamples.mtb_misses_its_arm),
        witness="mtb_tail",
        repair="prop:mo_hiprob_up/repaired",
    ),
    Claim(
        "cor:stppac",
        "first case",
        "upper bound",
        "For any ε > 0, any δ ≥ K^(−3/4) and any monotone problem, MTB is (ε, δ)-PAC with T = ⌊(21σ²/ε² + 12) log K⌋.",
        ON_CONSTANT_ARMS + " We read the corollary's class, printed as Bₛ, as the monotone one.",
        "proven",
        _exactly(counterexamples.mtb_misses_its_confidence, partial(keeps_promise, "mtb", "printed", True)),
        witness="mtb_tail",
        repair="cor:stppac/repaired",
    ),
    Claim(
        "prop:mo_hiprob_up/repaired",
        "repaired",
        "upper bound",
        "The same bound holds for ε > 3ε₀, with 324 for 216, which is where the paper's proof ends." + NO_WHOLE_PROOF,
        "We measure the failure rate on Gaussian steps of ±ε.",
        "partial",
        partial(mtb_tail_on_steps, 3, 324),
        counted=False,
    ),
    Claim(
        "cor:stppac/repaired",
        "repaired",
        "upper bound",
        "The same holds with the least budget for which 3ε₀ ≤ ε: about 324 log 48 in place of 21." + NO_WHOLE_PROOF,
        ABOVE_EPSILON,
        "partial",
        partial(keeps_promise, "mtb", "repaired", True),
        counted=False,
    ),
    Claim(
        "prop:exp_uni_hi",
        "",
        "upper bound",
        "For σ = 1, on unimodal means, UTB's expected regret is at most a constant times √(K/T).",
        "We compute binomial chances, on coins of means ½, ¾ and ¾ with τ = ½, when UTB's first stage names the last "
        "arm. The effect is far too small to meet in practice.",
        "proven",
        _exactly(counterexamples.utb_rejects_a_right_answer),
        witness="utb_last_test",
        repair="prop:exp_uni_hi/repaired",
    ),
    Claim(
        "prop:exp_uni_hi/repaired",
        "repaired",
        "upper bound",
        "The same holds with τ − μ̂ for |μ̂ − τ| in the last test of Algorithm 4, at both ends. We run UTB so.",
        "We fit its exponents in K and T on the paper's hard problems, with UTB "
        "[read as in A4 and A10](reproducing/paper-to-code.md). "
        "Its MTB stages dominate for small K, so the fits in K start where they no longer do. The second, in a full "
        "run, is at one gap and not the worst.",
        "partial",
        partial(rate_is_reached, "utb"),
        counted=False,
    ),
    Claim(
        "lem:proba_xi_epsilon_zero",
        "",
        "step of a proof",
        "In any run of Explore on σ²-sub-Gaussian arms, the chance that more than T₁/8 steps have an estimate off by "
        "more than ε₀ is at most K^(−3/4).",
        "We compute a binomial tail, for T₂ = 1 and a noise with three values, in the setting of Appendix B. The "
        "lemma does hold on Gaussian arms, and on the main text's arms in [0, 1] with σ = 1.",
        "proven",
        _exactly(counterexamples.bad_steps_are_too_likely),
        witness="bad_steps",
        repair="lem:proba_xi_epsilon_zero/repaired",
    ),
    Claim(
        "lem:proba_xi_epsilon_zero/repaired",
        "repaired",
        "step of a proof",
        "The same holds with log 288 for log 48 in ε₀. That changes MTB, and we run it with 48.",
        "We use Chernoff's bound in place of Azuma's.",
        "proven",
        _exactly(counterexamples.bad_steps_are_rare),
        counted=False,
    ),
    Claim(
        "prop:unstr_lo",
        "",
        "lower bound",
        "For any K ≥ 3, any T ≥ 1 and any strategy, on some unstructured σ²-sub-Gaussian problem the regret is at "
        "least (3/4) σ√(K max(2, log K)/8T).",
        f"For K = 3 and large T, one strategy does better {ON_WHOLE_CLASS} Its regret is bounded at all gaps, from "
        "integrals taken by quadrature. The proposition fails only there: for every K ≥ 4 it "
        "[holds as printed](proofs/floors.md#the-papers-bounds-at-every-k).",
        "proven",
        _exactly(counterexamples.three_arms_beat_the_bound, _smallest_sum),
        witness="three_arms",
        repair="prop:unstr_lo/repaired",
    ),
    Claim(
        "cor:tbppaclb",
        "",
        "lower bound",
        "For any ε, δ > 0 and any (ε, δ)-PAC strategy, on some unstructured σ²-sub-Gaussian problem the expected "
        "stopping time is at least 2σ²K max(2, log K)(1 − 1/K − δ)²/ε².",
        f"For small ε, a sequential test is PAC and stops sooner {ON_WHOLE_CLASS}",
        "proven",
        _exactly(counterexamples.sequential_test_beats_the_bound, _triangular_test),
        witness="triangular_test",
        repair="cor:tbppaclb/repaired",
    ),
    Claim(
        "prop:unstr_lo/repaired",
        "repaired",
        "lower bound",
        "The same holds with 1/8 for 3/4.",
        BY_MENDED_PROOF + ON_GRID,
        "proven",
        partial(regret_bound, "any", lambda log2_arms: bounds.lower("any", log2_arms) / 6),
        counted=False,
    ),
    Claim(
        "prop:unstr_lo/from-four-arms",
        "K ≥ 4",
        "lower bound",
        "It holds as printed for every K ≥ 4.",
        BY_OUR_BOUND,
        "proven",
        _from_four_arms,
        counted=False,
    ),
    Claim(
        "cor:tbppaclb/repaired",
        "repaired",
        "lower bound",
        "The same holds with ½ for 2, and δ ≤ ½.",
        BY_MENDED_PROOF + ON_STOPPING_GRID,
        "proven",
        partial(stopping_bound, "any", 1 / 4),
        counted=False,
    ),
    Claim(
        "thm:minmax/small-budget",
        "small T",
        "rate",
        "On arms in [0, 1], the minimax regret is within two constants of its rate, which depend on neither K nor T.",
        "The rates are compared with the largest possible regret, for τ in [0, 1].",
        "proven",
        _exactly(counterexamples.rates_outgrow_the_regret),
        counted=False,
        witness="small_budget",
        repair="thm:unstr_minmax",
    ),
    Claim(
        "cor:stppaclb/any-delta",
        "δ near 1",
        "lower bound",
        "For any ε, δ > 0, any K ≥ 2 and any (ε, δ)-PAC strategy, on some monotone problem the expected stopping time "
        "is at least 2σ² max(2, log K)(1 − 1/K − δ)²/ε².",
        "We take a guess among the K + 1 possible answers. The statement prints “unstructured” beside the monotone "
        "class, and we read it as monotone.",
        "proven",
        _exactly(counterexamples.a_guess_is_pac),
        counted=False,
        witness="guess",
        repair="cor:stppaclb",
    ),
    Claim(
        "sec:prob/concave",
        "concave class",
        "upper bound",
        "Means are concave if ½μ(k − 1) + ½μ(k + 1) ≤ μ(k) for all 1 < k < K − 1, and CTB reaches its rate on them.",
        "Every interval is tried, as CTB answers with one.",
        "proven",
        _exactly(counterexamples.last_arm_is_free),
        witness="last_arm",
        repair="prop:exp_con_hi",
    ),
    Claim(
        "prop:mon_lo/family",
        "proof",
        "step of a proof",
        "The problems in which arm l has mean 0 if k < l, and ε otherwise, are increasing.",
        "Their shape is checked.",
        "proven",
        _exactly(counterexamples.printed_steps_go_down),
        witness="printed_step",
        repair="prop:mon_lo",
    ),
    Claim(
        "prop:unimod_lo/proof",
        "proof",
        "step of a proof",
        "With σ = 1, the choice ε = √(4σ²K/T) makes (ε/2)(½ − √(Tε²/4σ²K)) at least (1/8) √(K/T).",
        "That ε is put into the bound.",
        "proven",
        _exactly(counterexamples.unimodal_proof_ends_below_zero),
        witness="unimodal_proof",
        repair="prop:unimod_lo",
    ),
    Claim(
        "prop:lb_cvx/published-proof",
        "published proof",
        "step of a proof",
        "With τ = 0 and means ε min(1, k/2^l), the first arm above is 2^l, and the last line gives the constant 3/4.",
        "The labels and the last line are worked out.",
        "proven",
        _exactly(counterexamples.concave_proof_has_no_crossing),
        witness="concave_proof",
        repair="prop:lb_cvx/published",
    ),
    Claim(
        "sec:probdep/apt",
        "APT",
        "upper bound",
        "For universal c, c′ > 0, on arms in [0, 1] with any given gaps Δₖ, APT errs with a chance of order "
        "exp(−c (ΣΔₖ²/K) T/K + c′ log(K log T)).",
        "We compute the error of the best test of one coin whose gap shrinks as 1/√T.",
        "proven",
        _exactly(counterexamples.no_strategy_meets_apts_bound),
        witness="apt_exponent",
        repair="sec:probdep/apt-repaired",
    ),
    Claim(
        "sec:probdep/apt-repaired",
        "APT, repaired",
        "upper bound",
        "The same holds with cT/ΣΔₖ⁻² in the exponent, which we take to be meant. We have not proven it.",
        ON_FIXED_MEANS + " With c = 1/(64σ²) and c′ = 2, the bound is under 1 only where no run errs. That could "
        "refute those constants, and can't confirm the form.",
        "weak",
        _apt_repaired,
        counted=False,
    ),
]
