"""`thresholding-bandits find`."""

import contextlib
import io
import json
import os
import re
import sys
import tempfile
import time

import psutil
import pytest
from helpers import run

from thresholding_bandits.cli import main
from thresholding_bandits.cli.levels import parse_levels

ASKED = ["find", "--levels", "10:80:10", "--threshold", "45", "--shape", "increasing", "--budget", "40"]


def shell(script):
    return ["--", "sh", "-c", script, "sh", "{}"]


@pytest.fixture
def find(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    return lambda *more: (main([*ASKED, *more]), *capsys.readouterr())


@pytest.mark.parametrize(
    ("text", "levels"),
    [
        ("100:300:100", [100, 200, 300]),
        ("5:-6:-5", [5, 0, -5]),
        ("0.1:0.3:0.1", [0.1, 0.2, 0.3]),
        ("1, 2.5,10", [1, 2.5, 10]),
        ("1.9,1.10", ["1.9", "1.10"]),
        ("007,nan", ["007", "nan"]),
    ],
)
def test_levels_are_read_as_typed(text, levels):
    assert list(map(repr, parse_levels(text))) == list(map(repr, levels))


def test_it_ends_with_the_answer_and_how_sure_it_is(find, tmp_path):
    status, output, errors = find("--plot", "run.png", *shell("echo warming up; echo $1"))
    assert status == 0 and output.startswith("Levels 50 to 80 are at or above 45") and "95 % confidence" in output
    assert "/40" in errors and [file.name for file in tmp_path.iterdir()] == ["run.png"]


def test_json_gives_the_levels_and_what_a_skip_leaves_open(find):
    script = 'test "$1" = 50 && exit 125; test "$1" -lt 45'
    status, output, _ = find("--json", "--exit-status", "--threshold", "0.5", *shell(script))
    answer = json.loads(output)
    assert (status, answer["above"], answer["skipped"], answer["undecided"]) == (0, [60, 70, 80], [50], [50])


def test_a_level_reaches_the_command_as_one_word_and_no_shell_reads_it(find, tmp_path):
    levels = ["a b", "$(touch x); `touch y`", "ü,{}"]
    (tmp_path / "levels.txt").write_text("\r\n".join(levels), "utf-16")
    find("--levels", "@levels.txt", "--shape", "any", *shell('printf "%s\\n" "$1" >> seen; echo 1'))
    assert set((tmp_path / "seen").read_text("utf-8").splitlines()) == set(levels) and not (tmp_path / "x").exists()


def test_it_stops_when_sure(capsys):
    asked = "find --levels -4:4:1 --threshold -5e-1 --shape increasing --epsilon 0.1 --delta 0.01 --sigma 0.01 --json"
    assert main([*asked.split(), *shell("echo $1")]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert answer["above"] == [0, 1, 2, 3, 4] and answer["pulls"] < 10
    assert answer["certificate"]["regret"] == 0 and answer["certificate"]["delta"] == 0.01


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ("echo disk full >&2; exit 3", "exit status 3\n.*disk full"),
        ("echo 12 ms; exit", "no number.*'12 ms'"),
        ("echo nan; exit", "no number"),
        ("kill -9 $$", "signal 9"),
    ],
)
def test_a_fault_stops_it_with_the_cause_and_loses_nothing_even_without_a_journal(find, tmp_path, fault, cause):
    (tmp_path / "runs").touch()
    status, output, errors = find(*shell(f"if [ $(wc -l < runs) = 7 ]; then {fault}; fi; echo >> runs; echo $1"))
    assert (status, output) == (2, "") and re.search(cause, errors) and "holds the 7 samples" in errors
    status, output, _ = find("--json", "--journal", errors.split()[-1], *shell("echo >> runs; echo $1"))
    assert status == 0 and json.loads(output)["pulls"] == len((tmp_path / "runs").read_text())


def test_a_timeout_ends_the_command_and_its_children(find, tmp_path):
    status, _, errors = find("--timeout", "1", *shell("sleep 60 & echo $! > child; wait"))
    assert status == 2 and "timed out" in errors
    child, deadline = int((tmp_path / "child").read_text()), time.monotonic() + 10
    with contextlib.suppress(psutil.NoSuchProcess):
        while psutil.Process(child).status() != psutil.STATUS_ZOMBIE:
            assert time.monotonic() < deadline
            time.sleep(0.01)


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        (["--levels", "1:9:0"], "step"),
        (["--levels", "1:9"], "FIRST:LAST:STEP"),
        (["--levels", "1,,2"], "empty level"),
        (["--levels", "1,2,1"], "repeat"),
        (["--levels", "@missing"], "missing"),
        (["--epsilon", "1"], "either budget"),
        (["--plot", "nowhere/run.png"], "folder"),
        (["--plot", "run.doc"], "file type"),
        (["--exit-status"], "need a command"),
        (["--exit-status", "--", "false", "{}"], "rate of failure"),
        (["--", "echo", "1"], "needs {}"),
        (["--", "./missing", "{}"], "could not be started"),
    ],
)
def test_a_mistake_is_named_and_leaves_nothing_behind(find, tmp_path, more, cause):
    status, _, errors = find(*more)
    assert status == 2 and cause in errors and not list(tmp_path.iterdir())


def test_with_no_command_it_asks_and_goes_on_later(find, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.StringIO("1,5\n50\nskip\n50\n"))
    status, _, errors = find("--journal", "run.csv")
    assert status == 2 and "'1,5' is not a number" in errors and "holds the 2 samples" in errors
    monkeypatch.setattr(sys, "stdin", io.StringIO("50\n" * 38))
    status, output, errors = find("--journal", "run.csv")
    assert status == 0 and "[3/40]" in errors and "was skipped" in output


def test_it_needs_only_the_core_install():
    extras = "matplotlib seaborn pandas scipy snakemake joblib yaml jsonschema"
    script = f"""
import sys
sys.modules.update(dict.fromkeys({extras.split()}))
from thresholding_bandits.cli import main
assert main({[*ASKED, "--plot", os.devnull]}) == 2
sys.exit(main({[*ASKED, "--", "echo", "{}"]}))
"""
    output = run(sys.executable, "-c", script)
    assert "[plot] extra" in output and "Levels 50 to 80" in output


def test_one_sample_is_counted_in_the_singular(find, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.StringIO("1\n"))
    assert "run.csv holds the 1 sample so far" in find("--journal", "run.csv")[2]
    assert "going on from the 1 sample in" in find("--journal", "run.csv")[2]


def test_a_command_given_without_the_dashes_is_told_where_to_go(find, capsys):
    with pytest.raises(SystemExit):
        find("echo", "{}")
    assert "echo {}. The command to run goes last, after --" in capsys.readouterr().err
