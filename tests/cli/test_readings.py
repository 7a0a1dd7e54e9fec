"""What `find` makes of a command's output, units and failures, and of slips in its levels."""

import io
import json
import os
import subprocess
import sys

import pytest

from thresholding_bandits.cli import readings
from thresholding_bandits.cli.cautions import about_levels
from thresholding_bandits.cli.levels import parse_levels
from thresholding_bandits.cli.numbers import extracted, pattern_of
from thresholding_bandits.cli.process import Run
from thresholding_bandits.cli.quoting import LEVEL_VARIABLE, with_level

TOOK = ["--extract", r"took ([\d.,]+)"]
EXACT = ["--shape", "increasing", "--sigma", "0"]


def step(before, after, then=""):
    """A command that prints one thing up to level 5, and another from level 6."""
    return ["--", "sh", "-c", f"test $0 -lt 6 && echo '{before}' || {{ echo '{after}'; {then or ':'}; }}", "{}"]


def answer_of(find_levels, *more):
    _, output, errors = find_levels("--json", *more)
    assert output, errors
    return json.loads(output)


def test_levels_with_no_threshold_get_the_search_for_a_change_either_way(find_levels):
    status, output, _ = find_levels(*step(12, 10))
    assert status == 0 and output.startswith("The change is at level 6\n")
    assert answer_of(find_levels, *step(12, 10))["above"] == [1, 2, 3, 4, 5]
    assert (
        find_levels("--least", "50%", *step(10, 12))[0] == find_levels("--shape", "increasing", *step(12, 10))[0] == 1
    )
    assert find_levels("--le", "1:8:1", "--de", "0.1", *step(10, 12))[0] == 0


def test_with_no_command_it_asks_for_each_run(find_levels, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.StringIO("5\n" * 5))
    status, _, errors = find_levels()
    assert status == 2 and "[5/1000] Reading at level" in errors and "holds the 4 runs" in errors


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        (["--shape", "concave", *step(1, 2)], "unless you give --threshold"),
        (["--sigma", "1", *step(1, 2)], "with --sigma, --levels needs --threshold and --shape"),
        (["--budget", "1", *step(1, 2)], "--budget must be at least 2"),
        (["--copy", "x", *step(1, 2)], "--levels has none"),
        (["--setup", "false", *step(1, 2)], "no level could be set up"),
        (step(-2, -1), "give --threshold"),
        (["--threshold", "1ms", *EXACT, *step(1, 2)], "no unit, where the search has 'ms'"),
        (["--threshold", "2ms", "--baseline", "1", "--shape", "increasing", *step(1, 2)], "takes no unit"),
    ],
)
def test_a_mistake_is_named(find_levels, more, cause):
    status, _, errors = find_levels(*more)
    assert status == 2 and cause in errors


@pytest.mark.parametrize(
    ("text", "pattern", "reading"),
    [
        ("took 900 us", r"took ([\d.]+)", (900, "us")),
        ("took 900µs, ok", r"took (\S+)", (900, "us")),
        ("took 1.3 ms", r"took (.*)", (1.3, "ms")),
        ("took 1.3 ms", r"([\d.]+) (us|ms)", (1.3, "ms")),
        ("best of 5: 1.3 msec per loop", r": (\S+)", (1.3, "ms")),
        ("avgt 5  0.12 ± 0.01   us/op", r"5 +(\S+)", (0.12, "us/op")),
        ("real\t1m2.5s", r"real\t(\S+)", (62.5, "s")),
        ("ok 1h0m2.5s", r"([\d.]+)s", (3602.5, "s")),
        ("1min 3s ± 2 s per loop", r"^(\d+)", (63, "s")),
        ("built in 2h 5m", r"in (.*)", (7500, "s")),
        ("1:02.50elapsed 99%CPU", r"(\S+)elapsed", (62.5, "s")),
        ("0:02.50elapsed 99%CPU", r"([\d.]+)elapsed", (2.5, "elapsed")),
        ("Total time:  01:02 min", r"time: +(\S+)", (62, "s")),
        ("12:30:01 took 7 ms", r"took (\d+)", (7, "ms")),
        ("p99:12.5", r"([\d.]+)$", (12.5, "")),
        ("size 10:45", r"10:(\d+)", (45, "")),
        ("took 2 seconds.", r"took (\d+)", (2, "s")),
        ("peak 1.5GiB", r"peak (\S+)", (1.5, "GiB")),
        ("12    passed", r"(\d+)", (12, "")),
        ("12 passed", r"(\d+)(?P<unit>)", (12, "")),
        ("Name (time in us)\nsort 9.5", r"time in (?P<unit>\w+)\)\nsort (\S+)", (9.5, "us")),
    ],
)
def test_the_unit_beside_a_number_is_read(text, pattern, reading):
    assert extracted(Run(0, 0, text, ""), pattern_of(pattern), False)[:2] == reading


@pytest.mark.parametrize("clock", ["1:02.50", "0:01:02", "1:00:02"])
def test_the_seconds_alone_of_a_longer_time_are_refused(clock):
    with pytest.raises(ValueError, match="takes only '02"):
        extracted(Run(0, 0, f"{clock}elapsed", ""), pattern_of(r"([\d.]+)elapsed"), False)


def test_a_time_that_changes_its_unit_is_converted(find_levels):
    command = [*TOOK, *step("took 900 us", "took 1.3 ms")]
    assert "step:   900 us to 1,300 us (+44.4 %)" in find_levels(*command)[1]
    for threshold in (["1ms", *EXACT], ["0.001 s", *EXACT], ["midway", "--shape", "increasing", "--budget", "60"]):
        assert answer_of(find_levels, "--threshold", *threshold, *command)["above"] == [6, 7, 8]
    assert "Give --threshold a unit" in find_levels("--threshold", "1000", *EXACT, *command)[2]
    timed = ["--levels", "0,0.3", "--threshold", "250ms", *EXACT, "--time", "--", "sleep", "{}"]
    assert answer_of(find_levels, *timed)["above"] == [0.3]


@pytest.mark.parametrize("search", [[], ["--threshold", "midway", "--shape", "increasing"]])
def test_a_journal_keeps_its_unit(find_levels, search):
    asked = [*search, *TOOK, "--journal", "run.csv"]
    find_levels(*asked, "--budget", "60", *step("took 900 us", "no number"))
    answer = answer_of(find_levels, *asked, "--budget", "60", *step("took 0.9 ms", "took 1.3 ms"))
    assert answer["above"] == [6, 7, 8] and answer["change"]["after"] == pytest.approx(1300 if search else 13 / 9)


def test_a_journal_with_no_unit_or_another_is_never_mixed(find_levels):
    def run(journal, threshold, budget, *command):
        return find_levels(
            "--journal", journal, "--threshold", threshold, "--shape", "any", "--budget", budget, *command
        )

    run("bare.csv", 1000, 9, *step(900, 1300))
    run("us.csv", 1000, 9, *TOOK, *step("took 900 us", "took 1300 us"))
    command = [*TOOK, *step("took 900 us", "took 1.3 ms")]
    assert "Start a new journal" in run("bare.csv", "1ms", 30, *command)[2]
    assert "give --threshold in us" in run("us.csv", "1ms", 30, *command)[2]
    assert run("us.csv", "1000us", 30, *command)[1].startswith("Levels 6 to 8")


@pytest.mark.parametrize(
    ("before", "after", "named"),
    [
        ("took 900 KB", "took 1.3 MB", "'MB', where the search has 'KB'"),
        ("took 900", "took 1.3k", "'k', where the search has no unit"),
        ("took 2 it/s", "took 1.3 s/it", "'s/it', where the search has 'it/s'"),
        ("(time in us)\ntook 900", "(time in ms)\ntook 1.3", "'ms' away from its number"),
        ('took 900, "unit": "us"', 'took 1.3, "unit": "ms"', "'ms' away from its number"),
        ("took 900    KiB", "took 1.3    MiB", "'MiB', where the search has 'KiB'"),
    ],
)
def test_any_other_change_of_unit_is_an_error_that_names_it(find_levels, before, after, named):
    status, _, errors = find_levels(*TOOK, "--on-failure", "skip", *step(before, after))
    assert status == 2 and named in errors


def test_a_plural_is_no_other_unit(find_levels):
    assert answer_of(find_levels, *TOOK, *step("took 1 alloc", "took 2 allocs"))["level"] == 6


@pytest.mark.parametrize(
    ("asked", "way_on"),
    [
        (["--timeout", "0.2", *step(1, 1, "exec sleep 9")], ["--on-failure", "above"]),
        (step(1, 2, "exit 99"), ["--accept-status", "99"]),
        ([*TOOK, *step("took 9,423 ns/iter", "took 12,423 ns/iter")], ["--decimal-mark", "."]),
    ],
)
def test_a_dead_end_names_the_flag_that_helps(find_levels, asked, way_on):
    status, _, errors = find_levels(*asked)
    assert status == 2 and " ".join(way_on) in errors
    assert answer_of(find_levels, *way_on, *asked)["level"] == 6


def test_the_decimal_mark_decides_what_a_separator_means():
    run, pattern = Run(0, 0, "12,423 or 12.423", ""), pattern_of(r"(\S+) or")
    assert [extracted(run, pattern, False, mark).number for mark in ".,"] == [12423, 12.423]
    assert extracted(run, pattern_of(r"or (\S+)"), False, ",").number == 12423


def test_a_run_that_may_be_a_hang_names_the_timeout(find_levels, monkeypatch):
    monkeypatch.setattr(readings, "LONG_RUN_SECONDS", 0.05)
    assert "--timeout SECONDS" in find_levels("--budget", "2", "--", "sh", "-c", "sleep 0.3; echo {}")[2]


@pytest.mark.parametrize("level", ["-O2 -g", """it's "$(touch x)" `touch x` * \\ {}"""])
@pytest.mark.parametrize(
    "script",
    [
        "printf %s {}",
        "printf %s '{}'",
        'printf %s "{}"',
        "printf %s 'a {} b' | cut -c 3- | sed 's/ b$//'",
        """: "it's" '"' \\'; printf %s "{}" # it's""",
        "# don't\nprintf %s '{}'",
        '''printf %s "$(printf %s '{}')"''',
        """printf %s "$( (true); printf %s {})" """,
        "sh -c 'printf %s {}'",
        """sh -ec 'printf %s "{}"'""",
        "cat <<END\n{}\nEND",
        "cat <<'END' >/dev/null\nit's\nEND\nprintf %s '{}'",
    ],
)
def test_the_set_up_gets_the_level_as_typed_in_any_quotes(tmp_path, script, level):
    words, environment = ["sh", "-c", with_level(script, level)], os.environ | {LEVEL_VARIABLE: level}
    assert subprocess.check_output(words, env=environment, cwd=tmp_path, text=True).removesuffix("\n") == level
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("levels", "warning"),
    [
        ("1,10,100,2,20,5", "sorted as text"),
        ("v1.1,v1.10,v1.2", "sorted as text"),
        ("size-128.txt,size-16.txt,size-256.txt", "sorted as text"),
        ("1,2,40,5,6", "not in the order"),
        ("threads,1,2,4", "header"),
        ("p99,1,2,4", "header"),
        ("version,v1,v2", "header"),
        ("1.8,1.9,1.10", None),
        ("0.25,0.3,1e3", None),
        ("100,20,3", None),
        ("-5,-1,3", None),
        ("low,mid,high", None),
    ],
)
def test_a_slip_in_the_levels_gets_a_warning(levels, warning):
    given = [*about_levels(parse_levels(levels), is_a_file=True, order_matters=True)]
    assert [warning in each for each in given] == [True] * bool(warning)


def test_the_warning_comes_with_the_answer_unless_order_does_not_matter(find_levels):
    asked = ["--levels", "1,10,2", "--threshold", "5", "--sigma", "0"]
    assert "as by `ls`" in answer_of(find_levels, *asked, "--shape", "increasing", "--", "echo", "{}")["warnings"][-1]
    assert not answer_of(find_levels, *asked, "--shape", "any", "--", "echo", "{}")["warnings"]
