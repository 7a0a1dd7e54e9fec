"""Loads a researcher's algorithm or family from its file, with the helper modules that lie beside it."""

import inspect
import runpy
import sys
import threading
from collections.abc import Callable
from contextlib import redirect_stdout, suppress
from functools import cache
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np
from numba.extending import register_jitable

from ..algorithms.catalogue import Algorithm
from .sources import with_imports
from .user_function import SIGNATURE, check_arguments

MOST_PROBED_BATCHES = 20_000


@cache
def sources(file: str) -> list[Path]:
    """The file, and all that it imports from its own folder."""
    return with_imports([Path(file)], root=Path(file).parent)


class _Helpers:
    """Lets `import` find the helpers of one algorithm at a time, since two may each have a `utils.py`.

    It is asked last, so no file in a user's folder can take the place of an installed module.
    """

    def __init__(self) -> None:
        self.file = ""
        self.supplied: set[str] = set()

    def find_spec(self, name: str, path: Any, target: Any = None) -> ModuleSpec | None:
        spec = None if path else PathFinder.find_spec(name, [str(Path(self.file).parent)])
        if spec:
            self.supplied.add(name)
        return spec

    def modules(self) -> dict[str, ModuleType]:
        return {name: each for name, each in list(sys.modules.items()) if name.partition(".")[0] in self.supplied}

    def switch_to(self, file: str) -> None:
        if file != self.file:
            for name in self.modules():
                del sys.modules[name]
            self.file, self.supplied = file, set()
            if self not in sys.meta_path:
                sys.meta_path.append(self)


_helpers = _Helpers()
_one_at_a_time = threading.RLock()  # the helpers are switched for the whole process


def _namespace(about: str, file: str) -> dict[str, Any]:
    # Python takes saved bytecode for fresh after an edit within the same second.
    previous, sys.dont_write_bytecode = sys.dont_write_bytecode, True
    try:
        return runpy.run_path(file, run_name=f"user_{about.replace(' ', '_')}")
    except (Exception, SystemExit) as error:
        raise ValueError(f"{about}: could not load {file}: {error!r}") from error
    finally:
        sys.dont_write_bytecode = previous


def _function_in(namespace: dict[str, Any], about: str, file: str, signature: str) -> Callable[..., Any]:
    function = namespace.get(signature.partition("(")[0])
    function = getattr(function, "py_func", function)
    if not inspect.isfunction(function):
        raise ValueError(f"{about}: {file} must define {signature}")
    check_arguments(function, about, signature)
    return function


def load_function(about: str, file: str, signature: str) -> Callable[..., Any]:
    """The function of that signature's name, to be run in Python. `about` names it in errors."""
    with _one_at_a_time:
        _helpers.switch_to(file)
        return _function_in(_namespace(about, file), about, file, signature)


@cache
def _load(name: str, file: str, shape: str) -> Algorithm:
    namespace = _namespace(f"algorithm {name}", file)
    run = _function_in(namespace, f"algorithm {name}", file, SIGNATURE)
    modules = {namespace["__name__"]: namespace} | {key: vars(each) for key, each in _helpers.modules().items()}
    functions = [each for names in modules.values() for each in names.values() if inspect.isfunction(each)]
    for function in {run, *(each for each in functions if each.__module__ in {*modules, run.__module__})}:
        register_jitable(boundscheck=True)(function)
    return Algorithm(name, shape, run, lambda arms, sigma: 1, stores_arms=shape == "any", from_user=True)


def load(name: str, file: str, shape: str) -> Algorithm:
    with _one_at_a_time:
        _helpers.switch_to(file)
        return _load(name, file, shape)


def probed_batches(name: str, file: str, shape: str, arms: int, budget: int) -> int:
    with _one_at_a_time:
        return batches_a_run(load(name, file, shape).run, arms, budget)


@cache
def batches_a_run(run: Callable[..., Any], arms: int, budget: int) -> int:
    """About how often the algorithm calls `pull`, from the start of one run on arms at the threshold."""
    rng, calls, spent = np.random.default_rng(0), 0, 0

    def pull(arm: int, n: int) -> float:
        nonlocal calls, spent
        calls, spent = calls + 1, spent + n
        if calls >= MOST_PROBED_BATCHES:
            raise TimeoutError
        return rng.standard_normal() / n**0.5

    with suppress(Exception, SystemExit), redirect_stdout(None):  # the real runs will report and log those
        run(pull, arms, budget, 0.0, 1.0, rng)
    return calls if calls < MOST_PROBED_BATCHES else int(calls * budget / max(spent, calls))
