"""Decorators that let one source run as plain Python, and inside a numba kernel.

The fast path uses private parts of numba (jit_pipeline.py), so it is taken only with the release that it was tested
on. With any other, the same source compiles through numba's public interface, and gives the same results more slowly.
"""

from collections.abc import Callable
from typing import Any, TypeVar

import numba
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])
TESTED_NUMBA = "0.68"
NUMBA_IS_TESTED = numba.__version__.startswith(f"{TESTED_NUMBA}.")


def _registered(function: Function, public: dict[str, Any], private: dict[str, Any]) -> Function:
    if not NUMBA_IS_TESTED:
        return register_jitable(no_cfunc_wrapper=True, **public)(function)
    from .jit_pipeline import HelperCompiler, HotCompiler

    pipeline = HelperCompiler if private.get("_nrt", True) else HotCompiler
    return register_jitable(pipeline_class=pipeline, **public, **private)(function)


def jitable(function: Function) -> Function:
    """Leave the function as it is for Python, and let kernels call it. Called from `hot` code, it is `hot` too."""
    return _registered(function, {}, {})


def hot(function: Function) -> Function:
    """`jitable` for an inner loop. It's inlined and counts no references, so it may not allocate or return a list."""
    return _registered(function, {"forceinline": True, "error_model": "numpy"}, {"_nrt": False})


def cold(function: Function) -> Function:
    """`jitable` for a function that `hot` code calls, and that allocates or is too rare or long to be inlined."""
    return _registered(function, {"forceinline": False, "error_model": "python"}, {"_nrt": True})


def named_after(closure: Function, source: Callable[..., Any]) -> Function:
    """`jitable` for a closure. Machine code is linked by name, so each closure needs a name of its own."""
    closure.__qualname__ = f"{source.__qualname__}_{closure.__name__}"
    return jitable(closure)
