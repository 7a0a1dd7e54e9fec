"""`thresholding-bandits find --git`, on real repositories."""

import json
import os
import re
import subprocess

import pytest
from git_helpers import READ, STEP, commit, git, history
from helpers import ENVIRONMENT

from thresholding_bandits.cli import sampling

PAIRS = ["--threshold", "midway"]  # the search for a threshold


def files_in(folder):
    return {file: file.read_bytes() for file in folder.rglob("*") if file.is_file()}


def test_it_names_the_commit_and_leaves_the_repository_as_it_was(find, tmp_path, temporary, monkeypatch):
    commits, project = history(STEP), tmp_path / "a project"
    (project / "value").write_text("staged")
    git("add", "value")
    (project / "value").write_text("unsaved")
    (hook := project / ".git" / "hooks" / "post-checkout").write_text(f"#!/bin/sh\ntouch '{project}/hooked'\n")
    hook.chmod(0o755)
    monkeypatch.setenv("GIT_INDEX_FILE", str(project / ".git" / "index"))  # as in a hook
    before = files_in(project)
    status, output, errors = find("--setup", "git reset --quiet --hard && cp value built", "--", "cat", "built")
    assert status == 0 and output.startswith(f"The change is at {commits[9][:10]} Change 9\n") and commits[9] in output
    assert "step:   10 to 12 (+20.0 %)\n  whole:  10 to 12" in output and "95 % confidence" in output
    assert re.search(r"commit \w{10}, 15 candidates left", errors) and "only a part" not in output
    assert files_in(project) == before and not list(temporary.iterdir())


def test_a_flaky_test_is_found_from_a_subfolder(find, tmp_path, monkeypatch):
    (folder := tmp_path / "a project" / "sub folder").mkdir()
    monkeypatch.chdir(folder)
    commits = history([1000] * 5 + [2] * 11)
    script = 'echo >> "$0"; test $(($(cksum < "$0" | cut -c 1-6) % $(cat value))) != 0'
    status, output, _ = find("--json", "--exit-status", "--", "sh", "-c", script, tmp_path / "runs")
    answer = json.loads(output)
    assert (status, answer["commit"], answer["candidates"]) == (0, commits[5], [commits[5]])
    assert answer["above"] == commits[5:] and 0 < answer["threshold"] < 0.5 and not answer["certificate"]["approximate"]


def test_a_threshold_is_in_the_readings_units_unless_there_is_a_baseline(find):
    commits = history(STEP)
    for more in (["--threshold", "11", "--sigma", "0"], ["--threshold", "1.1", "--baseline", "old"]):
        assert json.loads(find("--json", *more, *READ)[1])["commit"] == commits[9]


def test_a_speed_up_needs_the_other_shape(find):
    commits = history(STEP[::-1])
    status, output, _ = find(*READ)
    assert status == 1 and "readings fall" in output and "--shape decreasing" in output
    assert json.loads(find("--json", "--shape", "decreasing", *READ)[1])["commit"] == commits[7]


@pytest.mark.parametrize(
    ("more", "ruled_out"),
    [([], r"typical run of \w+ is within (\S+) %"), (PAIRS, r"a rise of more than (\S+) % is ruled")],
)
def test_no_change_is_not_called_sure_and_says_what_is_ruled_out(find, tmp_path, more, ruled_out):
    history([10] * 4)
    script = 'echo >> "$0"; echo 10.$(cksum < "$0" | cut -c 3-6)'
    status, output, _ = find(*more, "--budget", "100", "--", "sh", "-c", script, tmp_path / "runs")
    assert status == 1 and output.startswith("No change found") and "sure" not in output
    assert 0 < float(re.search(ruled_out, output)[1]) < 10


@pytest.mark.parametrize("more", [[], PAIRS])
def test_broken_builds_leave_a_range_and_say_how_to_go_on(find, more):
    commits = history([10] * 7 + ["broken"] * 2 + [12] * 7)
    asked = [*more, "--setup", "! grep broken value", *READ]
    status, output, errors = find(*asked)
    assert status == 3 and f"use --git {commits[6][:10]}..{commits[9][:10]}" in output
    assert "Change 8 (skipped)" in output and "| broken" in errors
    answer = json.loads(find("--json", *asked)[1])
    assert (answer["commit"], answer["candidates"]) == (None, commits[7:10])
    assert answer["undecided"] == commits[7:9] and answer["above"] == commits[9:]


def test_an_old_end_that_does_not_build_has_a_stand_in_unless_it_is_the_baseline(find, tmp_path):
    commits, setup = history(STEP), ["--setup", "test {} != $(git rev-parse old^0)"]
    assert commits[9] in find(*setup, *READ)[1]
    status, _, errors = find(*PAIRS, "--journal", tmp_path / "run.csv", *setup, *READ)
    assert status == 2 and "is the baseline" in errors
    assert find("--journal", tmp_path / "run.csv", *READ)[0] == 0


@pytest.mark.parametrize("more", [[], PAIRS])
def test_a_part_of_the_change_says_where_the_rest_is(find, more):
    commits = history([10] * 4 + [11] * 6 + [14] * 6)
    status, output, _ = find(*more, *READ)
    assert status == 0 and commits[10] in output
    rest = re.search(r"only a part.*--git (\S+)", output, re.DOTALL)[1]
    assert commits[4] in find("--git", rest, *READ)[1]


def test_a_merge_is_blamed_whole_and_can_be_searched_in_turn(find):
    history([10] * 3)
    git("switch", "--create", "side")
    side = [commit(value) for value in (10, 12, 12)]
    git("switch", "main")
    commit("other work", file="other")
    git("merge", "side", "--message", "Merge side")
    commit("more work", file="other")
    output = find(*READ)[1]
    assert "Merge side" in output and side[1] in find("--git", re.search(r"use --git (\S+)", output)[1], *READ)[1]
    assert "Merge side" in find("--git", f"{side[0]}..", *READ)[1]


@pytest.mark.parametrize("own_copy", [True, False])
def test_each_commit_has_its_own_submodule(find, tmp_path, monkeypatch, own_copy):
    project, library = tmp_path / "a project", tmp_path / "library"
    git("init", library)
    with monkeypatch.context() as inside:
        inside.chdir(library)
        versions = history([10, 12])
    git("-c", "protocol.file.allow=always", "submodule", "add", "../library", "the library")
    commits = []
    for version in (0, 0, 0, 1, 1):
        git("-C", "the library", "checkout", versions[version])
        commits.append(commit(len(commits)))
    git("tag", "old", commits[0])
    if own_copy:
        library.rename(tmp_path / "out of reach")
    else:
        git("submodule", "deinit", "--all")
        (project / ".git" / "modules").rename(tmp_path / "out of reach")
        git("config", "protocol.file.allow", "always")
        monkeypatch.setenv("GIT_ALLOW_PROTOCOL", "file")
    before = files_in(project)
    assert commits[3] in find("--", "cat", "the library/value")[1] and files_in(project) == before


@pytest.mark.parametrize(
    ("span", "advice"),
    [
        ("HEAD..old", "reversed: give the older commit first, as old..HEAD"),
        ("HEAD..main", "is empty"),
        ("side..main", r"not an ancestor of main. Start from where they part: --git \w{10}\.\.main"),
        ("v9..main", "no commit 'v9'"),
        ("old...main", "two dots"),
        ("old", "two dots"),
    ],
)
def test_a_bad_range_says_what_to_do(find, span, advice):
    history([10, 12])
    git("switch", "--create", "side", "old")
    commit(11)
    git("switch", "main")
    status, _, errors = find("--git", span, *READ)
    assert status == 2 and re.search(advice, errors)


def test_a_shallow_clone_or_no_repository_says_what_to_do(find, tmp_path, monkeypatch):
    history([10, 10, 12])
    git("clone", "--depth", "1", (tmp_path / "a project").as_uri(), tmp_path / "shallow")
    monkeypatch.chdir(tmp_path / "shallow")
    assert "git fetch --unshallow" in find(*READ)[2]
    monkeypatch.chdir(tmp_path / "temporary files")
    assert "inside a repository" in find(*READ)[2]


def test_a_misspelt_test_is_an_error_with_its_message(find):
    history([10, 12])
    status, output, errors = find("--exit-status", "--budget", "30", "--", "cat", "vlaue")
    assert (status, output) == (2, "") and re.search("every run failed.*\n.*vlaue: No such file", errors)


@pytest.mark.parametrize(("more", "runs", "noun"), [([], 11, "runs"), (PAIRS, 40, "samples")])
def test_at_the_cap_it_says_how_to_go_on_even_after_new_commits(find, more, runs, noun):
    """The journal alone says which search began it."""
    commits = history(STEP)
    status, output, errors = find(*more, "--budget", runs, *READ)
    assert status == 3 and "No one commit is sure" in output and f"--budget {2 * runs}" in errors
    assert "The best guess, which is not sure, is" in output
    journal = re.search("--journal '(.*)'", errors)[1]
    commit(12)
    for moved in ("old..HEAD", "HEAD~15..HEAD"):
        status, _, errors = find("--git", moved, "--journal", journal, *READ)
        assert status == 2 and f"use --git {commits[0][:10]}..{commits[-1][:10]}." in errors
    status, output, errors = find("--git", f"old..{commits[-1]}", "--journal", journal, *READ)
    assert status == 0 and commits[9] in output and f"going on from the {runs} {noun}" in errors


def test_builds_are_made_once_and_removed_when_done_with(find, tmp_path, monkeypatch):
    monkeypatch.setattr(sampling, "KEPT_BUILDS", 3)
    history([10] * 2 + [12] * 62)
    answer = json.loads(find("--json", "--setup", f"echo {{}} $(ls .. | wc -l) >> {tmp_path}/builds", *READ)[1])
    built, kept = zip(*map(str.split, (tmp_path / "builds").read_text().splitlines()))
    assert answer["setups"] == len(built) == len(set(built)) <= 12 and max(map(int, kept)) <= 8 < len(built)


def test_the_next_run_clears_what_a_kill_left_but_not_what_is_in_use(find, tmp_path, temporary):
    history(STEP)
    git("worktree", "add", "--detach", tmp_path / "mine")
    (tmp_path / "mine").rename(tmp_path / "unmounted")
    words = [
        "thresholding-bandits",
        "find",
        "--git",
        "old..HEAD",
        "--setup",
        f"echo > {tmp_path}/pipe; sleep 60",
        *READ,
    ]
    os.mkfifo(tmp_path / "pipe")
    environment = os.environ | {"PATH": ENVIRONMENT["PATH"], "TMPDIR": str(temporary)}
    with subprocess.Popen(words, env=environment, start_new_session=True) as other:
        try:
            (tmp_path / "pipe").read_text()
            assert find(*READ)[0] == 0 and len(git("worktree", "list").splitlines()) == 3
        finally:
            os.killpg(other.pid, 9)
    assert find(*READ)[0] == 0 and not list(temporary.glob("*builds*"))
    assert len(git("worktree", "list").splitlines()) == 2


def test_a_search_that_is_killed_within_visits_ends_as_an_unbroken_one(find, tmp_path, temporary):
    history(STEP)
    whole = find("--journal", tmp_path / "whole.csv", *READ)[1]
    words = ["thresholding-bandits", "find", "--git", "old..HEAD", "--seed", "0", "--journal", tmp_path / "cut.csv"]
    script = 'echo >> "$0"; test $(($(wc -l < "$0") % 7)) = 0 && kill -KILL $PPID; cat value'
    environment = os.environ | {"PATH": ENVIRONMENT["PATH"], "TMPDIR": str(temporary)}
    for _ in range(2):
        assert subprocess.run([*words, "--", "sh", "-c", script, tmp_path / "runs"], env=environment).returncode == -9
    _, output, errors = find("--journal", tmp_path / "cut.csv", *READ)
    assert output == whole and "going on from the 12 runs" in errors
    assert (tmp_path / "cut.csv").read_bytes() == (tmp_path / "whole.csv").read_bytes()


def test_a_subject_stays_text(find, tmp_path):
    history([10, 10])
    commit(12, "\x1b[2J $\\frac$ <b>=1+1 \u202e")
    status, output, _ = find("--plot", tmp_path / "run.svg", *READ)
    assert status == 0 and r"\x1b[2J $\frac$ <b>=1+1 \u202e" in output
    assert r"\x1b[2J $\frac$ &lt;b&gt;" in (tmp_path / "run.svg").read_text()
