"""The one answer: what the search proposed or what fits best, made to agree with the certificate and the skips."""

from bisect import bisect_left

from ..base import Above
from ..levels import runs_of
from ..stats.best_fit import best_guess
from .bounds import Bounds
from .evidence import Evidence
from .runs import Runs, minus, union


def _tested(evidence: Evidence, above: Above, known: Bounds) -> list[int]:
    """The sampled arms. One that was skipped part-way counts only if the samples prove its label."""
    log = evidence.log
    tested = (log.tallies.by_arm.keys() - log.skipped) | evidence.given_labels.keys()
    chosen = above if isinstance(above, range) else set(above)
    for arm in log.skipped_part_way():
        cell = known.cell_of(arm)
        if known.lower[cell] >= 0 if arm in chosen else known.upper[cell] < 0:
            tested.add(arm)
    return sorted(tested)


def _hidden_by_skips(evidence: Evidence, above: Above, known: Bounds) -> Runs:
    """The untested arms beside a crossing, if one of them was skipped. With no shape, the skipped arms."""
    tested, shape, size = _tested(evidence, above, known), evidence.assumed.shape, evidence.assumed.arms
    if not tested:
        return [range(size)]
    untested = sorted(evidence.log.skipped.difference(tested))
    if not isinstance(above, range):
        return runs_of(untested)
    start, stop = (above.start, above.stop) if above else (size, 0)
    cuts = [start] if shape == "increasing" else [stop] if shape == "decreasing" else [start, stop]
    if not above and shape in ("unimodal", "concave"):  # a peak may hide beside any skipped arm
        cuts = untested
    fences = [-1, *tested, size]
    stretches = {range(fences[index - 1] + 1, fences[index]) for index in (bisect_left(fences, cut) for cut in cuts)}
    return union([run for run in stretches if bisect_left(untested, run.start) < bisect_left(untested, run.stop)])


def _changed(above: Above, added: Runs, removed: Runs, shape: str, size: int) -> Above:
    """As far as the shape allows: a run grows and shrinks at its ends."""
    runs = union(runs_of(above), added)
    if not isinstance(above, range):
        return tuple(arm for run in minus(runs, removed) for arm in run)
    if not (runs := minus([range(runs[0].start, runs[-1].stop)], removed) if runs else []):
        return range(0)
    return range(0 if shape == "decreasing" else runs[0].start, size if shape == "increasing" else runs[-1].stop)


def final_answer(
    evidence: Evidence, proposed: Above | None, delta: float, epsilon: float | None, trusted: bool
) -> tuple[Above, Runs]:
    """The arms above, and those that the skips leave undecided.

    `proposed` is None if the search has no answer of its own. `epsilon` is what it promised, if it ran to its end.
    If a warning is due, the certificate is not `trusted`, and corrects nothing.
    """
    assumed, log, known = evidence.assumed, evidence.log, evidence.bounds(delta)
    # Stand-ins can lead an algorithm to an answer that the samples disprove.
    if proposed is None or (log.skipped and known.least_regret(proposed) > (epsilon or 0)):
        proposed = best_guess(assumed, log.tallies)
    surely_above, surely_below = known.lower >= 0, known.upper < 0
    added, removed, unproven = surely_above, surely_below, None
    if epsilon is not None and trusted:
        may_go_above, may_go_below = known.lower >= -epsilon, surely_below | (known.upper <= epsilon) & (epsilon > 0)
        added, removed = added | (may_go_above & ~may_go_below), removed | (may_go_below & ~may_go_above)
        unproven = known.runs(~may_go_above & ~may_go_below)
    put_in, left_out = known.runs(added & trusted), known.runs(removed & trusted)
    above = _changed(proposed, put_in, left_out, assumed.shape, assumed.arms)
    if not log.skipped:
        return above, []
    undecided = _hidden_by_skips(evidence, above, known) if unproven is None else unproven
    undecided = minus(undecided, known.runs(surely_above | surely_below))
    above = _changed(above, [], union(undecided, left_out), assumed.shape, assumed.arms)
    return above, minus(undecided, runs_of(above))  # the shape decides an arm between two that are above
