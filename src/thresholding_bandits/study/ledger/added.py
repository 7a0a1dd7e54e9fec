"""The rows that version 0.1.0 lacked. Its configs can't name them, so the check asks only for those that are named."""

CHECKED_IF_RECORDED = frozenset(
    {
        "cor:mo_exp_up/proof",
        "cor:stppaclb/any-delta",
        "lem:proba_xi_epsilon_zero",
        "lem:proba_xi_epsilon_zero/repaired",
        "prop:lb_cvx/published",
        "prop:lb_cvx/published-proof",
        "sec:diss/cost",
        "sec:fixed_con/other-shapes",
        "sec:prob/concave",
        "thm:minmax/small-budget",
    }
)
