"""What needs correcting in the paper: the refuted claims, grouped by their cause."""

from typing import NamedTuple


class Correction(NamedTuple):
    title: str  # also its heading in docs/reproducing/corrections.md, which has the argument
    fault: str
    labels: tuple[str, ...]
    fix: str


CORRECTIONS = (
    Correction(
        "The precision of MTB in Proposition 12",
        "range of ε",
        ("prop:mo_hiprob_up", "cor:hireg", "cor:stppac"),
        "Ask for ε > 3ε₀, with 324 for 216, much as the proof ends (p. 30). Corollary 43's 21 becomes about "
        "324 log 48. Corollary 13 keeps its 80, but its proof (p. 31) needs 3ε₀ for ε₀. "
        "A whole proof also needs Lemma 22 mended.",
    ),
    Correction(
        "UTB's last test",
        "fault in an algorithm",
        ("prop:exp_uni_hi",),
        "In Algorithm 4 (p. 11), read τ − μ̂ for |μ̂ − τ| at both ends. As printed, the test rejects a right answer "
        "with a chance that does not fall with T, though it is far too small to meet in practice. Theorem 3's rate "
        "stands, and the repaired UTB attains it.",
    ),
    Correction(
        "The constants of Proposition 8 and Corollary 40",
        "constant",
        ("prop:unstr_lo", "cor:tbppaclb"),
        "The divergence of a pull (p. 19) is 2ε²/σ², not ε²/2σ², and the last line (p. 20) gives 1/4, not 3/4. "
        "So Proposition 8's 3/4 becomes 1/8, and Corollary 40's 2 becomes ½. "
        "By our lower bound, Proposition 8 is false only at K = 3.",
    ),
    Correction(
        "The number of bad steps in Lemma 22",
        "gap in a proof",
        ("lem:proba_xi_epsilon_zero",),
        "The proof gives 3T₁/8, not T₁/8. Chernoff's bound mends it for the main text's arms. For those of "
        "Appendix B, log 288 for log 48 in ε₀ is enough. On arms in [0, 1], MTB's rate has a whole proof that does "
        "not need the lemma, which Coq has checked.",
    ),
    Correction(
        "Theorems 1 to 4 at small budgets",
        "missing condition",
        ("thm:minmax/small-budget",),
        "Ask that the rate be at most 1, and take τ = ½.",
    ),
    Correction(
        "Corollary 41 at a confidence near zero",
        "missing condition",
        ("cor:stppaclb/any-delta",),
        "Ask for δ ≤ 1 − 1/K. Corollary 40 needs such a condition too.",
    ),
    Correction(
        "The last arm of the concave class", "misprint", ("sec:prob/concave",), "Read 1 < k < K for 1 < k < K − 1."
    ),
    Correction(
        "The monotone family of Proposition 11",
        "misprint",
        ("prop:mon_lo/family",),
        "Swap the two means. The statement holds.",
    ),
    Correction(
        "The unimodal family of Proposition 24",
        "misprint",
        ("prop:unimod_lo/proof",),
        "Take ε = √(σ²K/4T), which gives 1/16. The stated 1/8 holds by our lower bound.",
    ),
    Correction(
        "The concave family of Proposition 26",
        "gap in a proof",
        ("prop:lb_cvx/published-proof",),
        "No arm is below τ = 0. Taking τ = ε/2 gives the rate, with a smaller constant. The last line (p. 36) gives "
        "1/4, but the stated 3/4 holds by our lower bound.",
    ),
    Correction("APT's exponent in Appendix H.5", "misprint", ("sec:probdep/apt",), "Read T/ΣΔₖ⁻² in the exponent."),
)
MISPRINTS = frozenset(label for each in CORRECTIONS if each.fault == "misprint" for label in each.labels)
