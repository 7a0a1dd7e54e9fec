"""What version 0.1.0 made public keeps working. `released/` holds that version's configs and columns: never edit it."""

import csv
import inspect
import json

import pytest
from helpers import ROOT, noiseless, run

import thresholding_bandits as tb
from thresholding_bandits.study.settings.loading import load_settings

RELEASED = ROOT / "tests" / "released"
COLUMNS = json.loads((RELEASED / "columns.json").read_text())
MEANS = [0.1, 0.45, 0.7, 0.9]  # increasing and concave
KEYWORDS = {
    tb.classify: "pull arms threshold budget algorithm shape sigma seed epsilon delta options",
    tb.classify_anytime: "pull arms threshold stop algorithm shape sigma seed options",
    tb.classify_continuous: "pull budget threshold smoothness algorithm shape sigma seed options",
    tb.required_budget: "algorithm arms epsilon delta sigma",
    tb.simulate: "algorithm means threshold budget runs noise sigma seed assumed_sigma epsilon delta anytime options",
}
ALGORITHMS = (
    "uniform mtb dec-mtb utb ctb bisection apt karp-kleinberg smallest-sum "
    "best-any best-increasing best-decreasing best-unimodal best-concave"
)
TARGETS = "rates continuous subgaussian confidence anytime dependent tails rivals frontier everyday claims tables"


@pytest.mark.parametrize("function", KEYWORDS)
def test_a_function_keeps_its_arguments(function):
    parameters, released = inspect.signature(function).parameters, KEYWORDS[function].split()
    assert set(released) <= set(parameters)
    assert next(iter(parameters)) == released[0]
    assert all(each.default is not each.empty for name, each in parameters.items() if name not in released)


@pytest.mark.parametrize("algorithm", ALGORITHMS.split())
def test_an_algorithm_keeps_its_name_and_the_type_of_its_answer(algorithm):
    means = MEANS[::-1] if "dec" in algorithm else MEANS
    budget = 10**10 if algorithm == "ctb" else 50_000
    above, pulls = tb.classify(
        noiseless(means), arms=4, threshold=0.5, budget=budget, algorithm=algorithm, sigma=0.1, seed=0
    )
    unstructured = algorithm in ("uniform", "apt", "smallest-sum", "best-any")
    assert above == (range(2) if "dec" in algorithm else (2, 3) if unstructured else range(2, 4))
    assert type(pulls) is int and 0 < pulls <= budget


def test_results_stay_tuples():
    result = tb.classify(noiseless(MEANS), arms=4, threshold=0.5, budget=100, algorithm="uniform")
    assert result == ((2, 3), 100) == tb.Result(above=(2, 3), pulls=100) == tb.Result._make([(2, 3), 100])
    assert hash(result) == hash(((2, 3), 100))
    assert result._asdict() == {"above": (2, 3), "pulls": 100}
    assert result._replace(pulls=1) == ((2, 3), 1)
    assert tb.ContinuousResult._fields == ("above", "pulls", "bins")


def test_the_other_calls_keep_their_results():
    assert tb.required_budget("uniform", arms=10, epsilon=0.1, delta=0.05) == 3005
    stopped = tb.classify_anytime(noiseless(MEANS), arms=4, threshold=0.5, algorithm="uniform", stop=lambda n: n > 8)
    assert stopped == ((2, 3), 8)
    line = tb.classify_continuous(lambda x, n: x, budget=1024, threshold=0.5, smoothness=1, algorithm="bisection")
    assert (line.above, line.bins) == (((0.5, 1.0),), 1024)
    assert tb.simulate("uniform", [0, 1], threshold=0.5, budget=2, runs=3).tolist() == [0.0] * 3


@pytest.mark.parametrize("config", ["full.yaml", "quick.yaml"])
def test_a_released_config_still_loads(config):
    settings = load_settings({"file": str(RELEASED / config)})
    assert settings["experiments"]["mtb-arms"]["budget"] == [10**9]
    assert settings["fits"]["mtb-in-log-k"]["window"] == [16, 256]


def test_a_released_config_still_plans_every_target_on_its_own(tmp_path):
    config = ("--config", f"file={RELEASED / 'full.yaml'}", "extends=nothing")
    plan = run("snakemake", "-s", ROOT / "Snakefile", "-d", tmp_path, "--dry-run", *TARGETS.split(), *config)
    assert all(f"data/{table}.csv" in plan for table in COLUMNS)


@pytest.mark.parametrize("table", COLUMNS)
def test_a_table_gains_columns_only_at_its_end(table):
    header = (ROOT / "data" / f"{table}.csv").read_text(encoding="utf-8").partition("\n")[0]
    assert f"{header},".startswith(f"{COLUMNS[table]},")


def test_the_ledger_keeps_its_rows():
    with (ROOT / "data" / "claims.csv").open(encoding="utf-8") as table:
        assert set((RELEASED / "claims.txt").read_text().split()) <= {row["claim"] for row in csv.DictReader(table)}


def test_reproduce_keeps_its_flags():
    usage = run("thresholding-bandits", "reproduce", "--help")
    assert all(flag in usage for flag in ("--cores", "--quick", "--config", "--report", "--slurm"))
