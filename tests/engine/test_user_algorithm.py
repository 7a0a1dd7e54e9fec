import sys

import numpy as np
import pandas as pd
import pytest
from helpers import ROOT, run
from workflow_helpers import snakemake, users_config

from thresholding_bandits.engine import runner, user_algorithm
from thresholding_bandits.engine.kernels import SimulationParams
from thresholding_bandits.problems.profile import through

HEADER = "import json\nimport numpy as np\n\ndef run(pull, arms, budget, threshold, sigma, rng):\n"
PYTHON_ONLY = "    json.dumps(1)\n"


def regrets(tmp_path, body, compiled=True):
    (tmp_path / "mine.py").write_text(HEADER + body)
    algorithm = user_algorithm.load("mine", str(tmp_path / "mine.py"), "increasing")
    step = through(8, [(2, -1.0), (3, 1.0)])
    simulation = SimulationParams(8, 800, 0.0, 0.0, 0, 0.01, 0.01)
    return runner.regrets(algorithm, simulation, [step], [0.5], np.random.default_rng(0), 3, compiled).ravel().tolist()


@pytest.mark.parametrize("compiled", [True, False])
@pytest.mark.parametrize(
    ("answer", "regret"),
    [
        ("range(3, arms)", 0.0),
        ("range(0)", 0.5),
        ("[arm for arm in range(arms) if pull(arm, 100) > threshold]", 0.0),
        ("np.array([pull(arm, 100) > threshold for arm in range(arms)])", 0.0),
    ],
)
def test_each_form_of_answer_is_scored(tmp_path, answer, regret, compiled):
    assert regrets(tmp_path, f"    return {answer}\n", compiled) == [regret] * 3


def test_what_numba_cannot_compile_runs_with_a_notice(tmp_path):
    with pytest.warns(runner.UncompiledWarning, match="mine"):
        assert regrets(tmp_path, PYTHON_ONLY + "    return range(3, arms)\n") == [0.0] * 3


@pytest.mark.filterwarnings("ignore::thresholding_bandits.engine.runner.UncompiledWarning")
@pytest.mark.parametrize("compiled", [True, False])
@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("pull(0, budget); pull(1, 1); return range(0)", "budget"),
        ("pull(arms, 1); return range(0)", "an arm"),
        ("pull(-1, 1); return range(0)", "an arm"),
        ("pull(0, 0); return range(0)", "number of samples"),
        ("pull(0, budget / 8); return range(0)", "number of samples"),
        ("return range(arms + 1)", "malformed"),
        ("return range(0, arms, 2)", "malformed"),
        ("return [1, 1]", "malformed"),
        ("return np.zeros(3) > 0", "malformed"),
        ("return (3, 8)", "malformed"),
        ("return None", "malformed"),
    ],
)
def test_breaking_a_rule_is_an_error_that_names_the_algorithm(tmp_path, line, cause, compiled):
    with pytest.raises(ValueError, match=f"algorithm mine .*{cause}"):
        regrets(tmp_path, f"    {line}\n", compiled)


@pytest.mark.parametrize("source", ["x = 1", "def run(pull): pass", "def run(:", "import nowhere"])
def test_a_file_without_a_usable_function_is_refused(tmp_path, source):
    (tmp_path / "mine.py").write_text(source)
    with pytest.raises(ValueError, match="algorithm mine"):
        user_algorithm.load("mine", str(tmp_path / "mine.py"), "any")


@pytest.mark.parametrize(
    ("imports", "helper"),
    [("from cutting import cut", "cutting.py"), ("from kit.cutting import cut", "kit/cutting.py")],
)
def test_each_algorithm_gets_the_helper_that_lies_beside_it(tmp_path, imports, helper):
    for cut in (3, 5):
        folder = tmp_path / str(cut)
        (folder / helper).parent.mkdir(parents=True)
        (folder / helper).write_text(f"def cut():\n    return {cut}\n")
        (folder / "unused.py").write_text("raise SystemExit")
        # A warning that it runs uncompiled would fail this test.
        found = regrets(folder, f"    return range(cut(), arms)\n{imports}\n", compiled=cut == 3)
        assert found == [0.0 if cut == 3 else 0.5] * 3
        assert set(user_algorithm.sources(str(folder / "mine.py"))) == {folder / "mine.py", folder / helper}


def test_an_algorithm_named_null_is_measured_and_an_edit_to_its_helper_reruns_it(tmp_path):
    config = users_config(tmp_path, "    import guessing\n    return range(guessing.CUT, arms)\n", name="null")
    (tmp_path / "guessing.py").write_text("CUT = 3")
    output = snakemake(tmp_path, config=config)
    assert "null: its worst case is" in output and "Note: numba could not compile null" in output
    assert "Nothing to be done" in snakemake(tmp_path, "--dry-run", config=config)
    (tmp_path / "guessing.py").write_text("CUT = 4")
    assert "name=null.arms" in snakemake(tmp_path, "--dry-run", config=config)


def test_the_worked_example_is_measured_beside_ours_without_rerunning_them(tmp_path):
    config = ROOT / "examples" / "repeated_bisection.yaml"
    output = run("thresholding-bandits", "reproduce", "--cores", 1, "--config", config, tmp_path)
    assert "uncompiled" not in output and "repeated-bisection: its worst case is" in output
    assert {path.name.partition(".")[0] for path in (tmp_path / "results" / "shards").iterdir()} == {
        "repeated-bisection"
    }
    frontier = pd.read_csv(tmp_path / "results" / "custom" / "frontier.csv")
    assert {"repeated-bisection", "mtb", "best-increasing"} <= set(frontier.algorithm)
    assert frontier.query("source == 'yours'").over_floor.between(1, 6).all()
    fits = pd.read_csv(tmp_path / "results" / "custom" / "fits.csv").set_index("fit")
    assert fits.estimate["repeated-bisection.budget"] == pytest.approx(-0.5, abs=0.05)
    assert (tmp_path / "results" / "custom" / "comparison.png").stat().st_size > 10_000


def test_the_real_arms_example_runs_and_plots(tmp_path):
    output = run(
        sys.executable, ROOT / "examples" / "largest_input.py", "--budget", 200, "--plot", tmp_path / "where.png"
    )
    assert "from 200 sorts" in output
    assert (tmp_path / "where.png").stat().st_size > 10_000


def test_the_cost_of_a_run_is_probed_without_finishing_it():
    def singly(pull, arms, budget, threshold, sigma, rng):
        return [pull(0, 1) for _ in range(budget)]

    assert user_algorithm.batches_a_run(singly, 8, 300) == 300
    assert user_algorithm.batches_a_run(singly, 8, 10**12) == 10**12
