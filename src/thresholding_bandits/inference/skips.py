"""Which labels the skipped arms leave open."""

from bisect import bisect_left, bisect_right

from ..problems.levels import runs_of
from .assumptions import Assumptions
from .bounds import Above, Bounds
from .sample_log import SampleLog


def _tested(log: SampleLog, above: Above, known: Bounds) -> list[int]:
    """The sampled arms. One that was skipped part-way counts only if the samples prove its label."""
    tested = log.tallies.by_arm.keys() - log.skipped
    for arm in log.skipped_part_way():
        cell = bisect_right(known.edges, arm) - 1
        if known.lower[cell] >= 0 if arm in above else known.upper[cell] < 0:
            tested.add(arm)
    return sorted(tested)


def undecided_arms(assumed: Assumptions, log: SampleLog, above: Above, known: Bounds) -> list[range]:
    """The untested arms beside a crossing, if one of them was skipped. With no shape, the skipped arms."""
    tested, shape, size = _tested(log, above, known), assumed.shape, assumed.arms
    if not tested:
        return [range(size)]
    untested = sorted(log.skipped.difference(tested))
    if not isinstance(above, range):
        return runs_of(untested)
    start, stop = (above.start, above.stop) if above else (size, 0)
    cuts = [start] if shape == "increasing" else [stop] if shape == "decreasing" else [start, stop]
    if not above and shape in ("unimodal", "concave"):  # a peak may hide beside any skipped arm
        cuts = untested
    fences = [-1, *tested, size]
    stretches = dict.fromkeys(
        range(fences[at - 1] + 1, fences[at]) for at in (bisect_left(fences, cut) for cut in cuts)
    )
    return [run for run in stretches if bisect_left(untested, run.start) < bisect_left(untested, run.stop)]


def without(above: Above, undecided: list[range]) -> Above:
    if not isinstance(above, range):
        left_out = {arm for run in undecided for arm in run}
        return tuple(arm for arm in above if arm not in left_out)
    for run in undecided:
        if above and above[0] in run:
            above = range(min(run.stop, above.stop), above.stop)
        if above and above[-1] in run:
            above = range(above.start, run.start)
    return above
