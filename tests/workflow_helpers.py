"""Runs the workflow. Where it can, it does so in this process, which spares each test seconds of imports."""

import io
import warnings
from contextlib import redirect_stderr, redirect_stdout

import pytest
from helpers import ROOT
from snakemake.cli import main

MINIATURE = ROOT / "workflow" / "config" / "miniature.yaml"
TABLE = "results/miniature/data/miniature.csv"
SHARD = "results/miniature/shards/bisection-arms.json"


def arguments(folder, *more, config=MINIATURE):
    given = ["--snakefile", ROOT / "Snakefile", "--directory", folder, "--configfile", config, "--cores", 1, *more]
    return [str(each) for each in given]


def snakemake(folder, *more, config=MINIATURE, check=True):
    output = io.StringIO()
    with warnings.catch_warnings(), redirect_stdout(output), redirect_stderr(output), pytest.raises(SystemExit) as end:
        warnings.simplefilter("ignore")  # Snakemake's own
        main(arguments(folder, *more, config=config))
    assert (end.value.code == 0) == check, output.getvalue()
    return output.getvalue()


def config_file(folder, text):
    (folder / "config.yaml").write_text(text)
    return folder / "config.yaml"


def users_config(folder, body, name="mine"):
    """A config that measures, on a tiny grid, an algorithm with this body."""
    (folder / "mine.py").write_text(f"def run(pull, arms, budget, threshold, sigma, rng):\n{body}")
    entry = "{file: mine.py, shape: increasing, arms: [8, 16], budget: [100, 1000], runs: 2}"
    return config_file(folder, f"extends: nothing\nresamples: 100\nalgorithms:\n  {name}: {entry}\n")
