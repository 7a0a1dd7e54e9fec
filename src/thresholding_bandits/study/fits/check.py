"""The rate check: it fails when a verdict is not the recorded one."""

import csv
import math
from collections.abc import Mapping
from pathlib import Path

SHAPE_NAMES = {"any": "unstructured", "increasing": "monotone", "unimodal": "unimodal", "concave": "concave"}
BRACKET_TESTS = {
    "tightest": "the tightest rate",
    "noise_control": "the noise control",
    "in_budget": "the slope in T",
    "in_bounds": "the match to the proofs",
}
Row = Mapping[str, str]


class CheckFailed(Exception):
    pass


def _read(table: str | Path) -> list[dict[str, str]]:
    return list(csv.DictReader(Path(table).read_text(encoding="utf-8").splitlines()))


def _about_claim(row: Row, recorded: Mapping[str, str]) -> str | None:
    label = row["claim"].lower()
    wanted = recorded.get(label, "confirmed")
    if row["verdict"] == wanted:
        return None
    name = f"{row['published']} ({row['claim']})" if row.get("published") else row["claim"]
    return f"{name} is {row['verdict']}, not {wanted}: {row['evidence']}"


def _about_bracket(row: Row) -> str | None:
    failed = [f"{name} is {row[test]}" for test, name in BRACKET_TESTS.items() if row[test] != "confirmed"]
    return f"{SHAPE_NAMES[row['shape']]}: {', '.join(failed)}: {row['evidence']}" if failed else None


def _about_fit(row: Row) -> str | None:
    measured = f"{row.get('estimate')} [{row.get('low')}, {row.get('high')}]"
    if row["test"] == "other rate":
        if row["verdict"] == "favoured":
            return f"{row['fit']}: the data favour {row['factor']}"
        unmet = row.get("recorded") == "rejected" != row["verdict"]
        return f"{row['fit']}: the data must reject {row['factor']}, and don't: {measured}" if unmet else None
    if row["recorded"] in ("any", row["verdict"]):
        return None
    about = " ".join(filter(None, (row["fit"], row["algorithm"], row["noise"], row.get("smoothness"))))
    return f"{about} is {row['verdict']}, not {row['recorded']}: {measured}"


def _about_idea(row: Row) -> str | None:
    if row["verdict"] in ("", "confirmed"):
        return None
    if not row.get("ratio"):
        return f"{row['idea']} can't be judged: {row['algorithm']} and {row['ablation']} have no K in common"
    ratio, low, high = (float(row[column]) for column in ("ratio", "low", "high"))
    return (
        f"{row['idea']} should cut the regret, and does not: at K = 2^{row['log2_arms']}, {row['ablation']} has "
        f"{ratio:.2f} [{low:.2f}, {high:.2f}] times the regret of {row['algorithm']}, not surely over {row['least']}"
    )


def _about_promise(row: Row) -> str | None:
    if row["verdict"] != "refuted":
        return None
    share = f"{row['failures']} of {row['runs']} runs, which is surely over the stated {float(row['most']):.3g}"
    return f"{row['promise']} come in {share}, for {row['by']} = {row['group']}"


def _complaint(row: Row, recorded: Mapping[str, str]) -> str | None:
    if "claim" in row:
        return _about_claim(row, recorded)
    if "promise" in row:
        return _about_promise(row)
    if "idea" in row:
        return _about_idea(row)
    return _about_bracket(row) if "tightest" in row else _about_fit(row)


def check_verdicts(table: str | Path, recorded: Mapping[str, str]) -> None:
    rows = _read(table)
    complaints = [complaint for row in rows if (complaint := _complaint(row, recorded))]
    if not rows:
        complaints.append("it holds no verdict")
    elif "claim" in rows[0]:
        complaints += [
            f"{name} is recorded, but is no claim" for name in set(recorded) - {row["claim"].lower() for row in rows}
        ]
    if complaints:
        raise CheckFailed("\n  ".join([f"the rate check failed on {table}:", *complaints]))


def rounded_outwards(lower: float, upper: float) -> tuple[str, str]:
    """A proven constant must not be rounded up."""
    return f"{math.floor(100 * lower) / 100:.2f}", f"{math.ceil(100 * upper) / 100:.2f}"


def verdict_lines(table: str | Path) -> list[str]:
    """The table `verdicts`, for a terminal."""

    def constants(row: Row) -> str:
        if not row.get("lower"):
            return "not measured"
        lower, upper = rounded_outwards(float(row["lower"]), float(row["proven_upper"]))
        arms = f"K = 2^{float(row['log2_arms_from']):g} … 2^{float(row['log2_arms_to']):g}"
        return f"{f'{lower} to {upper}':<15}{float(row['upper']):<13.2f}{arms}"

    return [
        f"{'Each rate, and the regret in multiples of it:':<46}{'proven':<15}worst found",
        *(
            f"  {SHAPE_NAMES[row['shape']]:<13}{'σ√(' + row['rate'] + '/T)':<17}{row['verdict']:<14}{constants(row)}"
            for row in _read(table)
        ),
    ]
