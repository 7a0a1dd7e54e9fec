"""What Coq has checked of each claim. `make proofs` checks the theorems, and docs/proofs/coq.md explains them."""

from typing import NamedTuple

from .rate_claims import SHAPES


class Checked(NamedTuple):
    theorem: str  # in proofs/statements/Theorems.v
    extent: str  # in a few words, for a table
    detail: str


BOTH_SIDES = Checked(
    "four_rates",
    "both sides",
    "It has both sides for every K ≥ 3 and T ≥ 1, with the rate capped at 1 and a factor τ(1 − τ) in the lower bound.",
)
RATE_ALONE = Checked("four_rates", "its rate", "It has the rate, but neither this constant nor Gaussian arms.")


def _attained(bound: str) -> Checked:
    return Checked(
        "four_algorithms", "its rate", f"On finitely supported laws in [0, 1], the regret is at most {bound}."
    )


CHECKED = {
    **dict.fromkeys((shape.theorem for shape in SHAPES), BOTH_SIDES),
    **dict.fromkeys(("prop:unstr_lo/repaired", "prop:mon_lo", "prop:unimod_lo", "prop:lb_cvx/published"), RATE_ALONE),
    "prop:unstr_exp_up": _attained("2√(K log K/T)"),
    "cor:mo_exp_up": _attained("264σ√(log K/T) for σ ≥ ½, by a proof that does not use Lemma 22"),
    "prop:exp_uni_hi/repaired": _attained("2,500σ√(K/T) for σ ≥ ½"),
    "prop:exp_con_hi": _attained("2 × 10¹¹ σ√(log log K/T) for σ ≥ ½"),
}
