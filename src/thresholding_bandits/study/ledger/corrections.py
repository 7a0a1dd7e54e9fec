"""What needs correcting in the paper: the refuted claims, grouped by their cause."""

from typing import NamedTuple


class Correction(NamedTuple):
    title: str  # also its heading in docs/corrections.md, which has the argument
    fault: str
    labels: tuple[str, ...]
    fix: str


CORRECTIONS = (
    Correction(
        "Choose's tolerance",
        "range of ε",
        ("prop:mo_hiprob_up", "cor:hireg", "cor:stppac"),
        "State what the proof ends with (p. 30): ε > 3ε₀, and 324 for 216. Corollary 43's 21 becomes about "
        "324 log 48. Corollary 13 keeps its 80, but its integral (p. 31) must start at 3ε₀. "
        "A whole proof also needs Lemma 22 mended.",
    ),
    Correction(
        "The divergence of a flipped arm",
        "constant",
        ("prop:unstr_lo", "cor:tbppaclb"),
        "The divergence of a pull (p. 19) is 2ε²/σ², not ε²/2σ², and the last line (p. 20) gives 1/4, not 3/4. "
        "So Proposition 8's 3/4 becomes 1/8, and Corollary 40's 2 becomes ½.",
    ),
    Correction(
        "The number of bad steps",
        "gap in a proof",
        ("lem:proba_xi_epsilon_zero",),
        "The proof gives 3T₁/8, not T₁/8. Chernoff's bound mends it for the main text's arms. Those of Appendix B "
        "also need log 288 for log 48 in ε₀.",
    ),
    Correction("Small budgets", "missing condition", ("thm:minmax/small-budget",), "Ask that the rate be at most 1."),
    Correction(
        "Confidence near zero",
        "missing condition",
        ("cor:stppaclb/any-delta",),
        "Ask for δ ≤ 1 − 1/K, here and in Corollary 40.",
    ),
    Correction("The last concave arm", "misprint", ("sec:prob/concave",), "Read 1 < k < K for 1 < k < K − 1."),
    Correction("The monotone steps", "misprint", ("prop:mon_lo/family",), "Swap the two means. The statement holds."),
    Correction(
        "The unimodal gap",
        "misprint",
        ("prop:unimod_lo/proof",),
        "Take ε = √(σ²K/4T), which gives 1/16. The stated 1/8 holds by our floor.",
    ),
    Correction(
        "The concave family",
        "gap in a proof",
        ("prop:lb_cvx/published-proof",),
        "It needs another family, as no arm is below τ = 0, and its last line (p. 36) gives 1/4. "
        "The stated 3/4 holds by our floor.",
    ),
    Correction("APT's exponent", "misprint", ("sec:probdep/apt",), "Read T/ΣΔₖ⁻² in the exponent."),
)
MISPRINTS = frozenset(label for each in CORRECTIONS if each.fault == "misprint" for label in each.labels)
