"""What each release made public keeps working. Each folder here was written by the commit it is named after."""

import csv
import inspect
import json

import pytest
from helpers import ROOT, noiseless, run

import thresholding_bandits as tb
from thresholding_bandits.study.settings.loading import load_settings

RELEASED = ROOT / "tests" / "released"
RELEASES = ("cadcdff", "4d1e988", "ddd6601")
COLUMNS = {release: json.loads((RELEASED / release / "columns.json").read_text()) for release in RELEASES}
MEANS = [0.1, 0.45, 0.7, 0.9]  # increasing and concave
REAL_ARMS = "algorithm shape sigma seed journal bounds quantile baseline setup_cost options"
KEYWORDS = {
    tb.classify: f"pull arms threshold budget epsilon delta {REAL_ARMS}",
    tb.classify_anytime: f"pull arms threshold stop {REAL_ARMS}",
    tb.classify_continuous: "pull budget threshold smoothness algorithm shape sigma seed options",
    tb.required_budget: "algorithm arms epsilon delta sigma",
    tb.simulate: "algorithm means threshold budget runs noise sigma seed assumed_sigma epsilon delta anytime options",
    tb.Search: f"arms threshold budget epsilon delta {REAL_ARMS}",
    tb.Search.tell: "self arm n mean",
    tb.Search.skip: "self arm",
    tb.Result.certificate: "self delta",
    tb.Result.change: "self delta",
    tb.Result.plot: "self ax delta",
}
ALGORITHMS = (
    "uniform mtb dec-mtb utb ctb bisection apt karp-kleinberg smallest-sum "
    "best-any best-increasing best-decreasing best-unimodal best-concave"
)
FIRST_TARGETS = "rates continuous subgaussian confidence anytime dependent tails rivals frontier everyday claims tables"
FLAGS = {
    "reproduce": "cores quick headline config report slurm",
    "find": "levels threshold shape budget epsilon delta exit-status sigma seed timeout journal plot json "
    "git quantile baseline bounds time extract setup setup-cost retries on-failure",
}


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


def test_ask_and_tell_keep_their_form():
    with tb.Search(arms=[10, 20, 50, 100], threshold=0.25, shape="increasing", budget=40) as search:
        while (request := search.ask()) is not None:
            arm, n = request
            search.tell(arm, n, request.arm / 100)
    assert search.result() == ((50, 100), search.pulls) and tb.Sample._fields == ("arm", "n", "mean")


def test_find_keeps_its_json():
    flags = ("--levels", "1:8:1", "--threshold", "4.5", "--shape", "increasing", "--budget", "30", "--json")
    printed = run("thresholding-bandits", "find", *flags, "--", "echo", "{}")
    (answer,) = (json.loads(line) for line in printed.splitlines() if line.startswith("{"))
    assert (answer["above"], answer["pulls"]) == ([5, 6, 7, 8], 30)
    assert answer["skipped"] == answer["undecided"] == answer["warnings"] == []
    assert {"above", "below", "regret", "delta", "approximate"} <= answer["certificate"].keys()


@pytest.mark.parametrize("command", FLAGS)
def test_a_command_keeps_its_flags(command):
    usage = run("thresholding-bandits", command, "--help")
    assert all(f"--{flag}" in usage for flag in FLAGS[command].split())


@pytest.mark.parametrize("config", sorted(RELEASED.glob("*/*.yaml")), ids=lambda path: "/".join(path.parts[-2:]))
def test_a_config_still_loads_and_plans_its_targets(config, tmp_path):
    settings = load_settings({"file": str(config)})
    assert "best-concave-budget" in settings["experiments"]
    if config.stem != "headline":
        assert settings["experiments"]["mtb-arms"]["budget"] == [10**9]
        assert settings["fits"]["mtb-in-log-k"]["window"] == [16, 256]
    plan = run("snakemake", "-s", ROOT / "Snakefile", "-d", tmp_path, "--dry-run", "--configfile", config)
    assert ("data/fits.csv" if config.parent.name == "cadcdff" else "data/verdicts.csv") in plan


def test_the_first_config_still_plans_every_target_on_its_own(tmp_path):
    config = ("--config", f"file={RELEASED / 'cadcdff' / 'full.yaml'}", "extends=nothing")
    plan = run("snakemake", "-s", ROOT / "Snakefile", "-d", tmp_path, "--dry-run", *FIRST_TARGETS.split(), *config)
    assert all(f"data/{table}.csv" in plan for table in COLUMNS["cadcdff"])


@pytest.mark.parametrize(("release", "table"), [(each, table) for each in RELEASES for table in COLUMNS[each]])
def test_a_table_gains_columns_only_at_its_end(release, table):
    header = (ROOT / "data" / f"{table}.csv").read_text(encoding="utf-8").partition("\n")[0]
    assert f"{header},".startswith(f"{COLUMNS[release][table]},")


@pytest.mark.parametrize("release", RELEASES)
def test_the_table_of_claims_keeps_its_rows(release):
    with (ROOT / "data" / "claims.csv").open(encoding="utf-8") as table:
        claims = {row["claim"] for row in csv.DictReader(table)}
    assert set((RELEASED / release / "claims.txt").read_text().split()) <= claims
