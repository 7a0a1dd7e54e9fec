"""Where each LaTeX label is in the published paper: Proceedings of Machine Learning Research 125, pages 1 to 48."""

from typing import NamedTuple


class Place(NamedTuple):
    name: str
    page: int | None


# The last two labels are ours. A section's page is that of the passage which we test.
PLACES = {
    "thm:unstr_minmax": Place("Theorem 1", 5),
    "thm:mon_minmax": Place("Theorem 2", 6),
    "thm:un_minmax": Place("Theorem 3", 6),
    "thm:con_minmax": Place("Theorem 4", 7),
    "prop:unstr_lo": Place("Proposition 8", 18),
    "prop:unstr_hiprob_up": Place("Proposition 9", 20),
    "prop:unstr_exp_up": Place("Proposition 10", 21),
    "prop:mon_lo": Place("Proposition 11", 22),
    "prop:mo_hiprob_up": Place("Proposition 12", 23),
    "cor:mo_exp_up": Place("Corollary 13", 23),
    "lem:proba_xi_epsilon_zero": Place("Lemma 22", 29),
    "prop:unimod_lo": Place("Proposition 24", 31),
    "prop:exp_uni_hi": Place("Proposition 25", 32),
    "prop:lb_cvx": Place("Proposition 26", 34),
    "prop:exp_con_hi": Place("Proposition 27", 36),
    "cor:hireg": Place("Corollary 31", 37),
    "cor:tbppaclb": Place("Corollary 40", 42),
    "cor:stppaclb": Place("Corollary 41", 43),
    "cor:tbppac": Place("Corollary 42", 43),
    "cor:stppac": Place("Corollary 43", 43),
    "tab:KV": Place("Table 1", 4),
    "tab:KV1": Place("Table 2", 17),
    "tab:KV3": Place("Table 3", 47),
    "sec:prob": Place("Section 2", 5),
    "sec:contin": Place("Appendix A", 17),
    "sunGaus": Place("Appendix B", 17),
    "sec:fixed_con": Place("Appendix G", 43),
    "app:tbp_vs_mtbp": Place("Appendix H.1", 44),
    "sec:probdep": Place("Appendix H.5", 46),
    "ss:anytime": Place("Appendix I.2", 47),
    "sec:diss": Place("Appendix I.3", 48),
    "thm:minmax": Place("Theorems 1 to 4", 5),
    "locatelli2016optimal": Place("Figure 1 of Locatelli et al. (2016)", None),
}
# Parts that lie on another page than their statement, or are not in the published paper.
PAGES = {
    "prop:unimod_lo/proof": 32,
    "cor:mo_exp_up/proof": 31,
    "ss:anytime/utb": 48,
    "ss:anytime/ctb": 48,
    "prop:lb_cvx": None,
}


def index_of(label: str) -> Place:
    place = PLACES[label.partition("/")[0]]
    return place._replace(page=PAGES.get(label, place.page))
