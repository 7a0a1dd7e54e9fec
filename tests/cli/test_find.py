"""`thresholding-bandits find`."""

import io
import json
import os
import re
import signal
import subprocess
import sys
import tempfile
import time

import psutil
import pytest
from helpers import ENVIRONMENT, run

from thresholding_bandits.cli import main, process
from thresholding_bandits.cli.levels import parse_levels
from thresholding_bandits.cli.numbers import extracted, pattern_of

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


def has_ended(pid_file):
    deadline = time.monotonic() + 10
    while time.monotonic() < deadline:
        try:
            if psutil.Process(int(pid_file.read_text())).status() == psutil.STATUS_ZOMBIE:
                return True
        except psutil.NoSuchProcess:
            return True
        time.sleep(0.01)
    return False


@pytest.mark.parametrize(
    "script",
    [
        "sleep 60 & echo $! > child; wait",
        "(sleep 60 & echo $! > child); sleep 60",
        "setsid sleep 60 & echo $! > child; wait",
        "trap '' TERM; sleep 60 & echo $! > child; wait",
    ],
    ids=["child", "orphan", "own session", "deaf"],
)
def test_a_timeout_ends_the_command_and_its_children(find, tmp_path, monkeypatch, script):
    monkeypatch.setattr(process, "GRACE_SECONDS", 0.2)
    status, _, errors = find("--timeout", "0.5", *shell(script))
    assert status == 2 and "timed out" in errors and has_ended(tmp_path / "child")


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_lets_the_command_clean_up_and_then_ends_its_workers(tmp_path, ending):
    script = """
    test -e once || { touch once; echo 1; exit; }
    trap 'sleep 0.5; touch cleaned; exit 1' INT TERM
    sleep 60 & echo $! > worker; : > ready; wait
    """
    words, environment = ["thresholding-bandits", *ASKED, *shell(script)], ENVIRONMENT | {"TMPDIR": str(tmp_path)}
    # Tests that run in a shell's background would pass on an ignored Ctrl-C.
    started = {"start_new_session": True, "preexec_fn": lambda: signal.signal(ending, signal.SIG_DFL)}
    with subprocess.Popen(words, cwd=tmp_path, env=environment, stderr=subprocess.PIPE, text=True, **started) as search:
        while not (tmp_path / "ready").exists():
            assert search.poll() is None
            time.sleep(0.01)
        os.killpg(search.pid, ending) if ending == signal.SIGINT else search.send_signal(ending)
        errors = search.communicate()[1]
    assert search.returncode == 128 + ending and "journal.csv holds the 1 sample" in errors
    assert (tmp_path / "cleaned").exists() and has_ended(tmp_path / "worker")


@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")  # nothing holds the process
def test_a_signal_that_comes_as_the_command_starts_ends_it_too(tmp_path, monkeypatch):
    def start_and_leave(*words, start=subprocess.Popen, **options):
        (tmp_path / "worker").write_text(str(start(*words, **options).pid))
        raise SystemExit

    monkeypatch.setattr(subprocess, "Popen", start_and_leave)
    with pytest.raises(SystemExit):
        process.run(["sleep", "60"], tmp_path, os.environ)
    assert has_ended(tmp_path / "worker")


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
        (["--on-failure", "above", "--", "echo", "{}"], "a hang has no mean"),
        (["--retries", "-1", "--", "echo", "{}"], "--retries"),
        (["--extract", "(", "--", "echo", "{}"], "not a regular expression"),
        (["--extract", "ms", "--", "echo", "{}"], "needs brackets"),
        (["--baseline", "15"], "--baseline must be one of levels 10 to 80"),
        (["--bounds", "1"], "LOW:HIGH"),
        (["--setup", "no-such-program", "--", "echo", "{}"], "no level could be set up"),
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


def answer_of(find, *more):
    status, output, errors = find("--json", *more)
    assert status == 0, errors
    return json.loads(output)


def test_released_abbreviations_still_work(find):
    assert answer_of(find, "--b", "20", "--se", "1", "--tim", "9", *shell("echo $1"))["pulls"] <= 20


def test_when_every_run_fails_it_says_so_and_nothing_is_sure(find):
    failing = ["--exit-status", "--threshold", "0.5", *shell(r"printf 'no test \033]0;x\007\b named tset\n'; exit 4")]
    _, output, errors = find(*failing)
    assert output.startswith("Every run failed") and "surely" not in output
    assert r"| no test \x08 named tset" in errors and "\x1b" not in errors
    answer = answer_of(find, *failing)
    assert answer["certificate"]["above"] == [] and "every run failed" in answer["warnings"][0]


@pytest.mark.parametrize("reading", [["--exit-status", "--threshold", "0.5"], ["--quantile", "0.5"]])
def test_a_hang_may_count_as_above(find, reading):
    hangs = ["--levels", "1:32:1", "--budget", "16", "--timeout", "0.3", "--on-failure", "above", *reading]
    answer = answer_of(find, *hangs, *shell("test $1 -lt 20 || sleep 60; echo 1"))
    assert answer["above"] == list(range(20, 33))


def test_a_run_that_gives_no_number_is_tried_again_and_then_may_be_skipped(find, tmp_path):
    script = "echo $1 >> runs; test $1 != 40 -a $(($(wc -l < runs) % 3)) = 0 && echo $1; true"
    answer = answer_of(find, "--retries", "2", "--on-failure", "skip", *shell(script))
    assert (answer["above"], answer["skipped"]) == ([50, 60, 70, 80], [40])
    assert (tmp_path / "runs").read_text().split().count("40") == 3


def test_a_failure_that_is_a_reading_is_not_tried_again(find, tmp_path):
    asked = ["--exit-status", "--threshold", "0.5", "--retries", "3", *shell("echo >> runs; test $1 -lt 45")]
    assert answer_of(find, *asked)["pulls"] == len((tmp_path / "runs").read_text())


def test_the_time_is_the_commands_and_not_the_set_ups(find):
    asked = ["--levels", "0,0.5", "--threshold", "0.45", "--sigma", "0", "--time"]
    assert answer_of(find, *asked, "--setup", "sleep 0.5", "--", "sleep", "{}")["above"] == [0.5]


def test_each_level_is_set_up_once_in_a_folder_of_its_own(find, tmp_path):
    setup = 'echo {} >> setups; cd "$THRESHOLDING_BANDITS_FOLDER" && test -z "$(ls)" -a {} != 40 && echo {} > built'
    answer = answer_of(find, "--setup", setup, *shell("cat $THRESHOLDING_BANDITS_FOLDER/built"))
    setups = (tmp_path / "setups").read_text().split()
    assert (answer["above"], answer["skipped"]) == ([50, 60, 70, 80], [40])
    assert answer["setups"] == len(setups) == len(set(setups)) and len(list(tmp_path.iterdir())) == 1


@pytest.mark.parametrize("quoted", ["{}", '"{}"', "'{}'"])
def test_the_set_ups_shell_never_reads_a_level_as_code(find, tmp_path, quoted):
    levels = ["--levels", "$(touch x),';touch x;'", "--shape", "any"]
    _, _, errors = find(*levels, "--setup", f"echo {quoted} >> seen", *shell("echo 1"))
    assert not (tmp_path / "x").exists() and "left $THRESHOLDING_BANDITS_FOLDER empty" in errors
    assert "$(touch x)" in (tmp_path / "seen").read_text()


@pytest.mark.parametrize(
    ("script", "pattern", "number"),
    [
        ("echo 1 ms; echo 12.3 ms; echo done", r"(\S+) ms", 12.3),
        ("""echo '{"mean": 1.5e-3, "n": 2}'""", r'"mean": ([^}\s]+)', 0.0015),
        (r"printf 'took \033[1;32m7.25\033[0m s\r\n'", r"took (\S+) s$", 7.25),
        ("echo ok; echo real 0.42 >&2", r"real (\S+)", 0.42),
        ("echo 3 ms; echo 4 ms >&2", r"(\d+) ms", 3),
        ("echo 12,5 ms", r"(\S+) ms", 12.5),
        ("echo 0,507 ms", r"(\S+) ms", 0.507),
        ("echo 1,234.5 ms", r"(\S+) ms", 1234.5),
        ("echo 1.234 ms", r"(\S+) ms", 1.234),
        ("echo 1,234,567 ms", r"(\S+) ms", 1234567),
        ("echo 3,4,5", r"^\d+,(\d+),", 4),
        ("echo 8 ms; seq 100000", r"(\S+) ms", 8),
    ],
)
def test_a_number_is_extracted_from_text(script, pattern, number):
    assert extracted(process.run(["sh", "-c", script], None, os.environ), pattern_of(pattern), False)[0] == number


@pytest.mark.parametrize(
    ("text", "pattern", "cause"),
    [
        ("1,234 ms", r"(\S+) ms", "decimal mark or a thousands separator"),
        ("1,234 ms", r"([\d.]+) ms", "takes only '234'"),
        ("took 12,5", r"took ([\d.]+)", "takes only '12'"),
        ("1.2e-05 s", r"([\d.]+) s", "takes only '05'"),
        ("-3 dB", r"(\d+) dB", "takes only '3'"),
    ],
)
def test_a_number_that_might_be_misread_stops_it_whatever_else_is_asked(find, text, pattern, cause):
    status, _, errors = find("--extract", pattern, "--on-failure", "skip", *shell(f"echo '{text}'"))
    assert status == 2 and cause in errors


def test_output_keeps_its_order_however_it_is_opened(find):
    script = 'echo "sent 5000 requests" > /dev/stdout; echo 0.10; sleep 1 &'
    assert answer_of(find, "--budget", "10", *shell(script))["above"] == []


def installed(tmp_path, script, *more):
    words = ["sh", "-c", script, "sh", "thresholding-bandits", *ASKED, *more]
    environment = ENVIRONMENT | {"TMPDIR": str(tmp_path)}
    return subprocess.run(words, cwd=tmp_path, env=environment, capture_output=True, text=True, errors="replace")


def test_a_full_temporary_folder_is_no_failure_of_the_level(tmp_path):
    asked = ["--exit-status", "--threshold", "0.5", "--journal", "run.csv"]
    done = installed(tmp_path, 'ulimit -f 16; "$@"', *asked, *shell('seq 9999 > "$TMPDIR/scratch"'))
    assert done.returncode == 2 and f"{tmp_path} is full" in done.stderr
    assert (tmp_path / "run.csv").read_text().count("\n") == 1


@pytest.mark.parametrize("script", ['PYTHONIOENCODING=cp1252 "$@"', '"$@" <&- 2>&-', '"$@" 2>/dev/full'])
def test_odd_streams_still_get_the_answer(tmp_path, script):
    done = installed(tmp_path, script, "--sigma", "1", *shell("echo $1"))
    assert done.returncode == 0 and done.stdout.startswith("Levels 50 to 80") and "95 % confidence" in done.stdout


def test_a_closed_input_is_one_line_of_error(tmp_path):
    done = installed(tmp_path, '"$@" <&-')
    assert done.returncode == 2 and done.stderr.endswith("the input ended before the search did\n")


@pytest.mark.parametrize(("shape", "size"), [("increasing", "9e299"), ("increasing", "1.7e308"), ("any", "1.7e308")])
def test_huge_readings_get_the_answer_or_one_line_of_error(find, shape, size):
    script = f"test $1 -lt 45 && echo -{size} || echo {size}"
    status, output, errors = find("--shape", shape, "--budget", "48", *shell(script))
    assert output.startswith("Levels 50 to 80") or (status == 2 and "too large" in errors)
