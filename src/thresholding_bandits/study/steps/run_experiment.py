from functools import partial
from typing import Any

from ..experiments.shards import compilations, run_experiment
from ..jobs.checkpoints import Checkpoints
from ..jobs.edits import SourceEdited
from ..jobs.job import Job
from ..jobs.provenance import stamp_of, write_shard
from ..jobs.sharing import Sharing


def run(job: Job, name: str, recipe: dict[str, Any], pieces: str, shard: str) -> None:
    settings = recipe["settings"]
    stamp = stamp_of(settings)  # with the libraries of this process, which need not be those of the plan
    if stamp["code"] != recipe["code"]:
        raise SourceEdited("Its code")
    # Or every worker would take a piece, and then wait for the one that compiles.
    job.results(
        [
            job.submit(call, place=(0, index), kernel=algorithm)
            for index, (algorithm, call) in enumerate(compilations(settings).items())
        ]
    )
    checkpoints = Checkpoints(pieces, stamp)
    write_shard(shard, stamp, Sharing(job, checkpoints).follow(partial(run_experiment, name, settings), first=1))
    checkpoints.discard()
