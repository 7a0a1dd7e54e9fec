"""The planted benchmark for asv, whose clock moves by what each run prints."""

import os
import subprocess
from pathlib import Path

clock = [0.0]


def time_planted() -> None:
    checkout = Path(os.environ["ASV_ENV_DIR"], "project")
    clock[0] += float(subprocess.check_output(["awk", "-f", os.environ["MEASURE"]], cwd=checkout))


# One call a sample is what asv chooses for a slow benchmark. Its warm-up would only add to its runs. 0 is its default.
vars(time_planted).update(timer=lambda: clock[0], number=1, warmup_time=0, repeat=int(os.environ["REPEAT"]))
