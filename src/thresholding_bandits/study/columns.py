"""The order of each table's columns. Those that version 0.1.0 released never move, and new ones come last."""

from collections.abc import Collection

_POINT = "experiment sweep shape algorithm family noise sigma log2_arms budget assumed_sigma"
_ESTIMATE = "gap regret stderr runs"
_SIMULATED = f"{_POINT} anytime {_ESTIMATE} failures"
_WORST = f"shape algorithm family noise sigma log2_arms budget {_ESTIMATE} hard_regret hard_stderr"
_SERIES = "fit experiment shape algorithm noise"
_LINE = "test factor divide_by estimate low high intercept expected tolerance verdict"
_EXTENT = "points left_out_on_edge log2_arms_from log2_arms_to budget_from budget_to"
_FIT = f"{_LINE} recorded {_EXTENT}"
_HEADERS = {
    "anytime controls rates rivals subgaussian wrong-sigma": f"{_SIMULATED} edge",
    "everyday-stress stress custom/points": f"{_SIMULATED} edge problem",
    "dependent gaps tails": f"{_SIMULATED} epsilon",
    "three-arms": f"{_SIMULATED} problem",
    "confidence": f"{_POINT} anytime delta {_ESTIMATE} failures epsilon rule",
    "continuous": f"{_POINT} smoothness anytime {_ESTIMATE} failures edge",
    "floors": f"{_POINT} {_ESTIMATE} edge",
    "families": "experiment sweep shape family member arm level",
    "stopping": "experiment sweep shape algorithm noise sigma log2_arms delta epsilon gap runs stopping_time stderr",
    "everyday": f"{_WORST} over_rate",
    "frontier": f"{_WORST} floor over_floor over_rate",
    "custom/frontier": f"{_WORST} floor over_floor over_rate source",
    "goals": "shape log2_arms against most ratio low high met",
    "fits": f"{_SERIES} anytime {_FIT} p_value",
    "anytime-fits subgaussian-fits": f"{_SERIES} anytime {_FIT}",
    "continuous-fits": f"{_SERIES} smoothness anytime {_FIT}",
    "rivals-fits": f"{_SERIES} {_FIT} anytime p_value",
    "custom/fits": f"{_SERIES} anytime {_LINE} {_EXTENT}",
    "claims": "claim kind statement test verdict evidence measured low high witness repair",
}
RELEASED = {table: header.split() for tables, header in _HEADERS.items() for table in tables.split()}
# Later tables, where the order in which their columns are made would not do.
_LATER = {
    "certainty": "experiment sweep shape family noise sigma log2_arms budget assumed_sigma delta gap epsilon runs "
    "failures stopping_time stderr bounded warned",
    "promises": "experiment sweep shape guarantee stop log2_arms budget samples delta runs unheeded warned sure",
    "promise-rates": "promise by group runs sure failures rate low high most verdict",
    "slopes": "shape algorithm family over fit factor divide_by estimate low high expected tolerance verdict",
    "recommended-slopes": "shape algorithm factor divide_by estimate low high lower_bound_slope",
    "ideas": "idea shape algorithm ablation log2_arms",
    "ceilings": "shape algorithm log2_arms budget sigma floor ceiling",
    "verdicts": "shape algorithm rate verdict tightest lower upper spread log2_arms_from log2_arms_to runner_up "
    "runner_up_spread noise_control noise_ratio in_budget slope slope_low slope_high evidence",
}
MEASURED = {column for columns in RELEASED.values() if "sweep" in columns for column in columns}
LEADING = ["claim", "fit", *_POINT.removesuffix(" assumed_sigma").split()]


def ordered(table: str, used: Collection[str]) -> list[str]:
    """A released table has all its released columns, even one that is empty under this config."""
    first = RELEASED.get(table) or _LATER.get(table, "").split() or [column for column in LEADING if column in used]
    if "sweep" in used and table not in RELEASED:  # users name tables of measurements too
        first += [column for column in used if column in MEASURED and column not in first]
    return [*first, *(column for column in used if column not in first)]
