"""Compares recomputed rows with committed ones, and tells a change of the code from another processor's rounding.

Rounding nearly always moves only a number's last digits. Very rarely it tips one of an algorithm's decisions, and the
later runs of that point then see other random numbers: one point moves, within its standard error. A change of the code
moves several of an algorithm's points, or moves one further than chance would.
"""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from ..experiments.points import Row

RELATIVE_TOLERANCE, ABSOLUTE_TOLERANCE = 1e-5, 1e-12  # the tables have seven digits
MOST_STANDARD_ERRORS = 5.0
ESTIMATES = ("regret", "stopping_time")  # the columns that `stderr` is for


class Difference(NamedTuple):
    source: str  # the experiment or the table
    subject: str
    text: str
    may_be_chance: bool


def _is_empty(cell: Any) -> bool:
    return cell is None or cell == "" or (isinstance(cell, float) and math.isnan(cell))


def _agree(computed: Any, committed: Any) -> bool:
    if _is_empty(computed) or _is_empty(committed):
        return _is_empty(computed) and _is_empty(committed)
    if isinstance(computed, str) or isinstance(committed, str):
        return str(computed) == str(committed)
    return math.isclose(computed, committed, rel_tol=RELATIVE_TOLERANCE, abs_tol=ABSOLUTE_TOLERANCE)


def _rows_agree(computed: Row, committed: Row) -> bool:
    return all(_agree(cell, committed.get(column)) for column, cell in reversed(computed.items()))  # results come last


def _columns_that_differ(computed: Row, committed: Row) -> list[str]:
    return [column for column, cell in computed.items() if not _agree(cell, committed.get(column))]


def _may_be_chance(computed: Row, committed: Row) -> bool:
    if _is_empty(computed.get("runs")) or not computed["runs"] or "stderr" not in computed:
        return "failures" in computed or "unheeded" in computed  # counts of runs have no standard error in their table
    error = math.hypot(computed["stderr"], committed["stderr"])
    return all(
        abs(computed[each] - committed[each]) <= MOST_STANDARD_ERRORS * error for each in ESTIMATES if each in computed
    )


def difference(source: str, subject: str, computed: Iterable[Row], committed: Sequence[Row]) -> Difference | None:
    """Each computed row is held to the committed row that is most like it. None if they all agree."""
    pairs = []
    for row in computed:
        if not committed:
            return Difference(source, subject, "its table has no rows for it", False)
        if not any(_rows_agree(row, each) for each in committed):
            pairs.append((row, min(committed, key=lambda each: _distance(row, each))))
    if not pairs:
        return None
    row, counterpart = pairs[0]
    where = ", ".join(f"{key} {row[key]}" for key in ("family", "log2_arms", "budget", "fit") if row.get(key))
    cells = [f"{key} is {row[key]}, not {counterpart.get(key)}" for key in _columns_that_differ(row, counterpart)]
    return Difference(source, subject, f"{where}: {'; '.join(cells)}", all(_may_be_chance(*pair) for pair in pairs))


def _distance(computed: Row, committed: Row) -> tuple[int, int]:
    """The columns that say which point it is count before those that were measured there."""
    columns = _columns_that_differ(computed, committed)
    return len(set(columns) - {*ESTIMATES, "stderr", "runs", "failures", "gap", "edge", "problem"}), len(columns)


def changed_subjects(differences: Sequence[Difference]) -> Mapping[str, int]:
    """The subjects whose differences rounding does not explain, with the number of those."""
    counts = Counter(each.subject for each in differences)
    beyond_chance = {each.subject for each in differences if not each.may_be_chance}
    return {subject: count for subject, count in counts.items() if count > 1 or subject in beyond_chance}
