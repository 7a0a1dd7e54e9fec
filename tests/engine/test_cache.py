"""The kernel cache: never stale, and never the reason that a call fails."""

import errno
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import numba
import numpy as np
import pytest
from helpers import ENVIRONMENT, ROOT, run

from thresholding_bandits.base import rightwards, sort_short
from thresholding_bandits.engine.kernels import compile_cached
from thresholding_bandits.problems.binomial import binomial

# Compiling a whole algorithm takes seconds, so most of these tests compile this one line of the package.
TINY = (
    "import types\n"
    "from thresholding_bandits.base import rightwards as f\n"
    "from thresholding_bandits.engine.kernels import compile_cached\n"
    "kernel = compile_cached(types.FunctionType(f.__code__, f.__globals__), 'tiny')\n"
    "assert kernel(3, 4) == f(3, 4)\n"
)
compiled_binomial = numba.njit(lambda rng, n, chance: binomial(rng, n, chance))
SAYS_WHICH = TINY + "print('loaded' if kernel.stats.cache_hits else 'compiled')"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("THRESHOLDING_BANDITS_CACHE", str(tmp_path))
    return tmp_path / "bandit-kernels"


def is_loaded():
    namespace = {}
    exec(TINY, namespace)
    return bool(namespace["kernel"].stats.cache_hits)


@pytest.mark.parametrize(
    "damage",
    [lambda whole: b"", lambda whole: whole[:-100], lambda whole: whole[:900] + bytes(200) + whole[1100:]],
    ids=["empty", "cut short", "zeroed"],
)
def test_a_damaged_file_costs_one_recompile(folder, damage):
    assert [is_loaded(), is_loaded()] == [False, True]
    (file,) = folder.glob("*.kernel")
    file.write_bytes(damage(file.read_bytes()))
    assert [is_loaded(), is_loaded()] == [False, True]


def test_a_full_disk_costs_a_recompile_and_leaves_no_draft(folder, monkeypatch):
    def full(path, content):
        path.touch()
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(Path, "write_bytes", full)
        assert [is_loaded(), is_loaded()] == [False, False]
    assert [file.suffix for file in folder.iterdir()] == [".lock"]
    assert [is_loaded(), is_loaded()] == [False, True]


def test_a_folder_that_cannot_be_made_costs_a_recompile(folder):
    folder.write_text("a file is in the way")
    assert [is_loaded(), is_loaded()] == [False, False]


@pytest.mark.parametrize("number", [errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP])
def test_a_file_system_without_locks_is_not_waited_for(folder, monkeypatch, number):
    def no_locks(*arguments):
        raise OSError(number, os.strerror(number))

    monkeypatch.setattr("portalocker.portalocker.LOCKER", no_locks)
    monkeypatch.setattr(time, "sleep", lambda seconds: pytest.fail("it waited"))
    assert [is_loaded(), is_loaded()] == [False, True]


@pytest.mark.parametrize("terminal", [True, False])
def test_compiling_is_announced_on_a_terminal_and_loading_is_not(folder, monkeypatch, capsys, terminal):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    assert [is_loaded(), is_loaded()] == [False, True]
    assert capsys.readouterr().err.count("Compiling tiny") == terminal


def test_a_kernel_frees_all_that_it_allocates():
    script = (
        "import thresholding_bandits as tb\nfrom numba.core.runtime import rtsys\n"
        "tb.simulate('mtb', [0.4, 0.5, 0.6], threshold=0.5, budget=999, runs=100)\n"
        "counts = rtsys.get_allocation_stats()\n"
        "assert counts.mi_alloc == counts.mi_free > 100, counts"
    )
    run(sys.executable, "-c", script, env=ENVIRONMENT | {"NUMBA_NRT_STATS": "1"})


@pytest.mark.parametrize(("n", "chance"), [(1, 0.5), (20, 0.1), (5000, 0.7), (10**15, 1e-3)])
def test_a_compiled_binomial_draw_is_numpys(n, chance):
    ours, theirs = np.random.default_rng(0), np.random.default_rng(0)
    assert [compiled_binomial(ours, n, chance) for _ in range(200)] == theirs.binomial(n, chance, 200).tolist()


def test_the_compiled_sort_sorts():
    @numba.njit
    def in_order(values):
        listed = list(values)
        sort_short(listed)
        return listed

    for size in range(1, 30):
        values = np.random.default_rng(size).integers(-5, 9, size)
        assert in_order(values) == sorted(values)


def test_another_processor_gets_its_own_machine_code(folder):
    is_loaded()
    other = ENVIRONMENT | {"THRESHOLDING_BANDITS_CACHE": str(folder.parent), "NUMBA_CPU_NAME": "generic"}
    assert run(sys.executable, "-c", SAYS_WHICH, env=other) == "compiled\n"
    assert is_loaded()


def test_processes_that_start_together_compile_a_kernel_once(tmp_path):
    env = ENVIRONMENT | {"THRESHOLDING_BANDITS_CACHE": str(tmp_path)}
    command = [sys.executable, "-c", SAYS_WHICH]
    both = [subprocess.Popen(command, env=env, stdout=subprocess.PIPE, text=True) for _ in range(2)]
    assert sorted(each.communicate()[0] for each in both) == ["compiled\n", "loaded\n"]


def test_only_our_files_are_removed_and_only_for_their_age(folder):
    released = folder.parent / ("0" * 20)
    old, recent, foreign = folder / "old.kernel", folder / "recent.kernel", folder.parent / ("1" * 20) / "theirs"
    for file in (old, recent, foreign, released / "regret_loop-mtb" / "engine_0" / "kernels.regret_loop_mtb-1.nbi"):
        file.parent.mkdir(parents=True, exist_ok=True)
        file.touch()
    for path, days in ((old, 31), (recent, 29), (foreign.parent, 400), (released, 31)):
        os.utime(path, (time.time() - days * 86400,) * 2)
    is_loaded()
    assert [path.exists() for path in (old, released, recent, foreign)] == [False, False, True, True]


def test_using_a_kernel_keeps_it_young(folder):
    is_loaded()
    (file,) = folder.glob("*.kernel")
    os.utime(file, (0, 0))
    assert is_loaded() and time.time() - file.stat().st_mtime < 600


def test_code_from_outside_the_package_is_not_cached(folder):
    assert compile_cached(lambda first: rightwards(first, 2).size, "outside")(1) == 2
    assert not folder.exists()


def test_an_edit_recompiles_the_kernels_built_from_it_and_no_others(tmp_path):
    shutil.copytree(ROOT / "src", tmp_path / "src", ignore=shutil.ignore_patterns("__pycache__"))
    env = ENVIRONMENT | {"PYTHONPATH": str(tmp_path / "src"), "THRESHOLDING_BANDITS_CACHE": str(tmp_path)}
    script = (
        "import sys, thresholding_bandits as tb\nfor name in sys.argv[1:]:\n"
        "    print(tb.simulate(name, [0.45] * 9, threshold=0.5, budget=500, seed=0).mean())"
    )

    def regrets(*names):
        return run(sys.executable, "-c", script, *names, env=env).split()

    # Kernels that separate processes compiled must keep their own code in a process that loads both.
    before = regrets("uniform") + regrets("bisection")
    assert before[0] != before[1] and regrets("uniform", "bisection") == before
    source = tmp_path / "src" / "thresholding_bandits" / "algorithms" / "rivals" / "bisection.py"
    source.write_text(source.read_text().replace(">= threshold", ">= threshold - 9"))
    after = regrets("uniform", "bisection")
    assert after[0] == before[0] and after[1] != before[1]
    assert [len(list(tmp_path.glob(f"*/*{name}*.kernel"))) for name in ("uniform", "bisection")] == [1, 2]
