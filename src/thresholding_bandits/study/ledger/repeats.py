"""The table cells and remarks that repeat a claim. They keep a row, and are not counted."""

from .findings import Repeat
from .rate_claims import SHAPES

REPEATS = [
    *(
        Repeat(f"{table}/{shape.name}", shape.name, "rate", f"With K arms, the rate is {shape.rate}.", (shape.theorem,))
        for table in ("tab:KV", "tab:KV1")
        for shape in SHAPES
    ),
    *(
        Repeat(f"sec:contin/{name}", name, "rate", "The rate does not depend on β.", (f"tab:KV1/{name}-holder",))
        for name in ("monotone", "concave")
    ),
    Repeat(
        "tab:KV3/unstructured-budget-upper",
        "TBP FB, upper",
        "upper bound",
        "A regret of order √(K log K/T) can be reached.",
        ("prop:unstr_exp_up",),
    ),
    Repeat(
        "tab:KV3/monotone-budget-upper",
        "MTBP FB, upper",
        "upper bound",
        "A regret of order √(log K/T) can be reached.",
        ("cor:mo_exp_up",),
    ),
    Repeat(
        "tab:KV3/unstructured-confidence-upper",
        "TBP FC, upper",
        "upper bound",
        "Of order K log(K/δ)/ε² samples are enough.",
        ("cor:tbppac",),
    ),
    Repeat(
        "tab:KV3/monotone-confidence-upper",
        "MTBP FC, upper",
        "upper bound",
        "Of order log K log(1/δ)/ε² samples are enough. We read it for δ ≤ ½.",
        ("cor:stppac/repaired", "cor:stppac/small-delta"),
    ),
    Repeat(
        "tab:KV3/unstructured-budget-lower",
        "TBP FB, lower",
        "lower bound",
        "No strategy beats the order √(K log K/T).",
        ("prop:unstr_lo/repaired",),
    ),
    Repeat(
        "tab:KV3/monotone-budget-lower",
        "MTBP FB, lower",
        "lower bound",
        "No strategy beats the order √(log K/T).",
        ("prop:mon_lo",),
    ),
    Repeat(
        "tab:KV3/unstructured-confidence-lower",
        "TBP FC, lower",
        "lower bound",
        "Of order K log K (1 − 1/K − δ)/ε² samples are needed. We read it for δ ≤ ½.",
        ("cor:tbppaclb/repaired",),
    ),
    Repeat(
        "tab:KV3/monotone-confidence-lower",
        "MTBP FC, lower",
        "lower bound",
        "Of order log K (1 − 1/K − δ)/ε² samples are needed. We read it for δ ≤ ½.",
        ("cor:stppaclb",),
    ),
]
