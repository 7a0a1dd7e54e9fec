"""`find --git` on histories and repositories as they come."""

import json
import re
import shutil
from pathlib import Path

import pytest
from git_helpers import READ, STEP, commit, git, history

from thresholding_bandits.cli import room

PAIRS = ["--threshold", "midway"]


def test_both_searches_give_the_released_json_with_the_same_meaning(find):
    commits = history(STEP)
    change, threshold = (json.loads(find("--json", *more, *READ)[1]) for more in ([], PAIRS))
    assert threshold.keys() <= change.keys() and threshold["change"].keys() <= change["change"].keys()
    for key in ("above", "commit", "candidates", "certificate", "skipped", "undecided", "capped", "warnings"):
        assert change[key] == threshold[key]
    for answer in (change, threshold):
        low, high = answer["change"]["size"]
        assert [answer["change"]["before"], answer["threshold"], answer["change"]["after"]] == pytest.approx(
            [1, 1.1, 1.2], 0.01
        )
        assert 1 <= low <= 1.2 and (high is None or high >= 1.2 - 1e-9)
    assert change["change"]["step"] == {
        "first": commits[8],
        "last": commits[9],
        "before": 10,
        "after": 12,
        "direction": 1,
    }


@pytest.mark.parametrize("more", [["--sigma", "0"], ["--epsilon", "0.3"], ["--setup-cost", "5"], ["--quantile", "0.5"]])
def test_a_flag_of_the_search_for_a_threshold_runs_it(find, more):
    history([10, 12])
    assert re.search(r"It took \d+ samples", find(*more, "--budget", "20", *READ)[1])
    assert f"but {more[0]} asks for" in find(*more, "--all", *READ)[2]


def test_a_creep_is_called_gradual_and_drawn(find, tmp_path):
    history(range(400, 440))
    status, output, _ = find("--plot", tmp_path / "creep.svg", *READ)
    assert status == 3 and "the change seems gradual" in output and len(re.findall(r"\n  \w{10}  4\d\d", output)) > 4
    assert "seems gradual" in (tmp_path / "creep.svg").read_text()


def test_a_slowdown_that_was_undone_says_so_and_the_advice_finds_the_lasting_one(find, tmp_path):
    commits, journal = history([10] * 6 + [20] * 3 + [10] * 4 + [13] * 3), ["--journal", tmp_path / "run.csv"]
    output = find(*journal, *READ)[1]
    assert commits[6] in output and "later undone" in output and "add --all" in output
    answer = json.loads(find("--json", *journal, *READ)[1])
    assert answer["change"]["undone"] and "undone" in answer["warnings"][0] and not answer["certificate"]["above"]
    assert json.loads(find("--json", "--all", *journal, *READ)[1])["commit"] == commits[13]


@pytest.mark.parametrize("more", [[], PAIRS])
def test_a_coarse_clock_or_a_cached_result_is_never_no_change_with_confidence(find, more):
    history([3.0, 3.0, 3.4, 3.4])
    status, output, errors = find(*more, "--budget", "60", "--", "awk", '{ printf "(cached)\\n%.0f\\n", $1 }', "value")
    assert status == 1 and "confidence" not in output and "clock is too coarse" in errors
    assert "cached results, a shared build folder, and an installed copy" in output and "| (cached)" in output


@pytest.mark.parametrize("more", [[], PAIRS])
def test_a_cached_pass_is_never_no_change_with_confidence(find, more):
    history([10, 12])
    status, output, errors = find(*more, "--budget", "150", "--exit-status", "--", "echo", "ok (cached)")
    assert status == 1 and "confidence" not in output and "| ok (cached)" in output and "no run failed" in errors


def test_a_count_that_was_zero(find):
    commits = history([0, 0, 0, 1, 1])
    answer = json.loads(find("--json", "--extract", r"(\d+) allocs", "--", "sed", "s|$| allocs/op|", "value")[1])
    assert (answer["commit"], answer["unit"], answer["change"]["after"]) == (commits[3], "allocs/op", None)


def test_a_script_in_the_checkout_gets_a_warning_and_the_advice_works(find):
    commits = history([10, 10, 12, 12])
    Path("bench").mkdir()
    (script := Path("bench/run.sh")).write_text('cat "$(dirname "$0")/../value"')
    status, output, errors = find("--", "sh", script.absolute())
    assert status == 1 and "confidence" not in output and errors.count("leads into your own checkout") == 2
    for copied in (script, script.parent):
        status, output, errors = find("--copy", copied, "--", "sh", script)
        assert commits[2] in output and "warning" not in errors
    assert "own checkout" in find("--setup", f"make -C '{Path.cwd()}' || true", "--budget", "2", *READ)[2]
    assert "within your checkout" in find("--copy", "..", *READ)[2]


def test_a_copy_never_follows_a_link_out_of_the_worktree(find, tmp_path):
    (tmp_path / "outside").mkdir()
    Path("bench").symlink_to(tmp_path / "outside")
    commits = history([10, 12])
    Path("bench").unlink()
    Path("bench").mkdir()
    Path("bench/run.sh").write_text("cat value")
    assert commits[1] in find("--copy", "bench/run.sh", "--", "sh", "bench/run.sh")[1]
    assert not list((tmp_path / "outside").iterdir())


def branch(name, start, *values):
    git("switch", "--create", name, start)
    return [commit(value, f"On {name}", "value" if value == 12 else name) for value in values]


def merged_back():
    culprit = branch("side", "old", 1, 12, 2)[1]
    git("merge", "main", "--message", "Catch up")
    commit(3, file="side")
    return culprit, ["side"]


def octopus():
    branch("calm", "old", 1, 2)
    return branch("side", "old", 1, 12)[1], ["calm", "side"]


def nested():
    culprit = branch("inner", "old", 12, 1)[0]
    branch("side", "old", 1)
    git("merge", "main", "--message", "Catch up")
    git("merge", "inner", "--message", "Merge inner")
    return culprit, ["side"]


def by_the_second_parent():
    """Main was fast-forwarded to a branch that had merged it, so the change is on the second parent's side."""
    culprit = commit(12)
    branch("side", "old", 1)
    git("merge", "main", "--message", "Catch up")
    git("branch", "--force", "main")
    branch("calm", "main", 1)
    return culprit, ["calm"]


@pytest.mark.parametrize("shape", [merged_back, octopus, nested, by_the_second_parent])
def test_the_advice_on_a_merge_reaches_the_commit(find, shape):
    history([10])
    commit("other work", file="other")
    culprit, branches = shape()
    git("switch", "main")
    git("merge", "--no-ff", *branches, "--message", "Merge")
    spans, blamed = ["old..main"], []
    while spans:
        output = find("--git", spans.pop(), *READ)[1]
        blamed += re.findall(r"commit: (\w+)", output)
        spans += re.findall(r"--git (\w+\.\.\w+)", output)
    assert blamed[-1] == culprit and len(blamed) > 1


def test_a_commit_that_cannot_be_checked_out_is_skipped_and_named(find):
    Path(".gitattributes").write_text("value filter=picky\n")
    commits = history([10, 10, "unreadable", 10, 12])
    for key, value in {"smudge": "grep -v unreadable", "clean": "cat", "required": "true"}.items():
        git("config", f"filter.picky.{key}", value)
    status, output, errors = find(*READ)
    assert status == 0 and commits[4] in output and f"Skipped: commit {commits[2][:10]}" in output
    assert "could not be checked out" in errors and len(git("worktree", "list").splitlines()) == 1


def test_a_submodule_that_was_never_initialised_and_cannot_be_reached_is_left_out(find, tmp_path):
    Path(".gitmodules").write_text(f'[submodule "docs"]\npath = docs\nurl = {tmp_path}/gone\n')
    Path("docs").mkdir()
    git("update-index", "--add", "--cacheinfo", f"160000,{'1' * 40},docs")
    commits = history([10, 10, 12])
    status, output, errors = find(*READ)
    assert status == 0 and commits[2] in output and errors.count("leaving out the submodule docs") == 1
    git("submodule", "init")
    assert "a submodule could not be checked out" in find(*READ)[2]


@pytest.mark.parametrize("script", ['touch "$0"; sleep 0.2; rm "$0"', "echo 'write: no space left on device'"])
def test_a_test_that_fills_the_folder_and_tidies_up_gives_no_reading(find, tmp_path, monkeypatch, script):
    history([10, 12])
    usage, scratch = shutil.disk_usage(tmp_path), tmp_path / "scratch"
    small_disk = lambda _: usage._replace(total=10**8, free=0 if scratch.exists() else 5 * 10**7)  # noqa: E731
    monkeypatch.setattr(room.shutil, "disk_usage", small_disk)
    status, _, errors = find("--exit-status", "--", "sh", "-c", f"grep 10 value || {{ {script}; false; }}", scratch)
    assert status == 2 and "is full" in errors
    assert find("--exit-status", "--", "grep", "10", "value")[0] == 0


def test_a_tag_and_a_branch_of_one_name_get_a_warning(find):
    history([10, 12, 12])
    git("branch", "old", "HEAD~1")
    assert "old is ambiguous: refs/tags/old" in json.loads(find("--json", *READ)[1])["warnings"][0]
    assert "ambiguous" not in find("--git", "refs/tags/old..", *READ)[2]


@pytest.mark.parametrize("more", [[], PAIRS])
def test_progress_agrees_with_the_answer_which_lists_the_readings(find, more):
    commits = history([10] * 3 + ["broken"] * 2 + [12] * 3)
    _, output, errors = find(*more, "--setup", "! grep broken value", *READ)
    assert re.findall(r"(\d+) candidates? left", errors)[-1:] == ([] if more else ["3"]) and "last run: 1" in errors
    assert re.search(rf"\n  {commits[2][:10]}  10 +\(\d+ readings\)\n  {commits[5][:10]}  12 ", output)
