"""Makes an algorithm of a researcher's function, such as one from a notebook, without touching that function.

numba compiles a private copy of it and of its helpers. The compiled code holds the values that the function's globals
had at the time. So a copy is used again only while the code and those values are the same.
"""

import inspect
import numbers
import sysconfig
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from types import CellType, CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np
from numba.extending import register_jitable

from ..algorithms.catalogue import Algorithm
from .sources import PACKAGE

SIGNATURE = "run(pull, arms, budget, threshold, sigma, rng)"
LIBRARIES = (*(sysconfig.get_path(each) for each in ("stdlib", "purelib", "platlib")), str(PACKAGE))
SCALARS = (numbers.Number, str, np.generic, type(None))

_copies: dict[Hashable, FunctionType] = {}


def name_of(function: Callable[..., Any]) -> str:
    """The brackets keep it apart from the names of our own algorithms and families."""
    named = getattr(function, "func", function)  # that of a `functools.partial`
    return f"{getattr(named, '__name__', type(named).__name__)}()"


def check_arguments(function: Callable[..., Any], about: str, signature: str) -> None:
    try:
        inspect.signature(function).bind(*range(signature.count(",") + 1))
    except (TypeError, ValueError):
        raise ValueError(f"{about}: its function must take the arguments of {signature}") from None


def _names_in(code: CodeType) -> list[str]:
    inner = [name for each in code.co_consts if isinstance(each, CodeType) for name in _names_in(each)]
    return [*code.co_names, *inner]


def _is_helper(value: Any, caller: FunctionType) -> bool:
    """numba knows the functions of libraries such as numpy by their identity, so those are not copied."""
    return isinstance(value, FunctionType) and (
        value.__globals__ is caller.__globals__ or not value.__code__.co_filename.startswith(LIBRARIES)
    )


def _fingerprint(function: FunctionType, callers: tuple[FunctionType, ...] = ()) -> Hashable:
    """All that numba would compile into the function."""
    names = _names_in(function.__code__)

    def of(value: Any) -> Hashable:
        if isinstance(value, SCALARS):
            return repr(value)
        if isinstance(value, np.ndarray):
            return value.shape, value.dtype.str, value.tobytes()
        if isinstance(value, tuple):
            return repr(type(value)), *map(of, value)
        if isinstance(value, ModuleType):
            used = [vars(value).get(name) for name in names]
            return value.__name__, *(of(each) for each in used if not isinstance(each, ModuleType))
        if _is_helper(value, function):
            return value.__name__ if value in callers else _fingerprint(value, (*callers, function))
        return id(value)  # the copy keeps the value alive, so no other can have this id

    cells = [cell.cell_contents for cell in function.__closure__ or ()]
    values = [*(function.__globals__.get(name) for name in names), *cells, function.__defaults__]
    return function.__code__, *map(of, values)


def _registered_copy(function: FunctionType, made: dict[FunctionType, FunctionType]) -> FunctionType:
    def own(value: Any) -> Any:
        if _is_helper(value, function):
            return made.get(value) or _registered_copy(value, made)
        return value.copy() if isinstance(value, np.ndarray) else value

    names, cells = dict(function.__globals__), tuple(CellType() for _ in function.__closure__ or ())
    made[function] = copy = FunctionType(function.__code__, names, function.__name__, function.__defaults__, cells)
    for cell, original in zip(cells, function.__closure__ or ()):
        cell.cell_contents = own(original.cell_contents)
    names.update({name: own(names[name]) for name in _names_in(function.__code__) if name in names})
    register_jitable(boundscheck=True)(copy)
    return copy


@dataclass(frozen=True)
class _GivenAlgorithm(Algorithm):
    given: Callable[..., Any] | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        return algorithm_from, (self.given, self.shape)  # another process must make a copy of its own


def algorithm_from(given: Callable[..., Any], shape: str) -> Algorithm:
    name, function = name_of(given), getattr(given, "py_func", given)  # numba.njit keeps the plain function there
    check_arguments(function, f"algorithm {name}", SIGNATURE)

    def run(*arguments: Any) -> Any:  # a new object each time, so that nothing is remembered of an earlier call
        return function(*arguments)

    copy = None
    if isinstance(function, FunctionType):
        fingerprint = _fingerprint(function)
        if not (copy := _copies.get(fingerprint)):
            copy = _copies[fingerprint] = _registered_copy(function, {})
    return _GivenAlgorithm(
        name,
        shape,
        run,
        lambda arms, sigma: 1,
        stores_arms=shape == "any",
        from_user=True,
        compilable=copy,
        given=given,
    )
