"""Sets of arms as sorted runs of neighbours, since there may be too many to list."""

Runs = list[range]


def union(*sets: Runs) -> Runs:
    merged: Runs = []
    for run in sorted((run for runs in sets for run in runs if run), key=lambda run: run.start):
        if merged and run.start <= merged[-1].stop:
            merged[-1] = range(merged[-1].start, max(merged[-1].stop, run.stop))
        else:
            merged.append(run)
    return merged


def minus(runs: Runs, holes: Runs) -> Runs:
    left, at = [], 0
    for run in runs:
        start = run.start
        while at < len(holes) and holes[at].start < run.stop:
            left.append(range(start, holes[at].start))
            start = max(start, holes[at].stop)
            if holes[at].stop > run.stop:
                break
            at += 1
        left.append(range(start, run.stop))
    return [run for run in left if run]


def common(runs: Runs, others: Runs) -> Runs:
    return minus(runs, minus(runs, others))
