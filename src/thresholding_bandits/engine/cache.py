"""Compiled kernels on disk, one file each. A fault in the cache costs a recompile, and no more.

numba's own cache watches only the file of the outermost function, so it would run stale code. It also fails on a
damaged file or a full disk, and two processors that save at once can each be given the other's machine code.
"""

import hashlib
import inspect
import os
import pickle
import re
import shutil
import sys
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import IO, Any

import llvmlite
import numba
import numpy as np
import platformdirs
import portalocker
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.serialize import dumps

from .sources import OURS, digest, with_imports

KEPT_DAYS = 30  # since a kernel was last used; other checkouts share the folder, so being different is no reason
MOST_SECONDS_WAITED = 60  # for a process that is compiling the same kernel, and may have been suspended
CHECKSUM_BYTES = hashlib.sha256().digest_size


def _folder() -> Path:
    chosen = os.environ.get("THRESHOLDING_BANDITS_CACHE") or os.environ.get("NUMBA_CACHE_DIR")
    return Path(chosen or platformdirs.user_cache_dir("thresholding-bandits")).expanduser() / "bandit-kernels"


def _enclosed(function: Callable[..., Any]) -> list[Any]:
    """What a function closes over, such as the algorithm inside a loop, and what that closes over in turn."""
    found: list[Any] = []
    waiting: list[Any] = [function]
    while waiting:
        value = waiting.pop()
        value = getattr(value, "py_func", value)
        if not any(value is each for each in found):
            found.append(value)
            waiting += [cell.cell_contents for cell in getattr(value, "__closure__", None) or ()]
    return found


def _identity(function: Callable[..., Any]) -> str | None:
    """All in the sources that decides the machine code, or None if some of them are not this package's."""
    parts = _enclosed(function)
    files = {Path(part.__code__.co_filename) for part in parts if inspect.isfunction(part)}
    if not files <= OURS.keys():
        return None
    return repr([digest(with_imports(files)), *(getattr(part, "__qualname__", part) for part in parts)])


def _remove_unused(folder: Path) -> None:
    # Version 0.1.0 kept a folder for each state of the sources.
    earlier = [
        each
        for each in folder.parent.iterdir()
        if re.fullmatch("[0-9a-f]{20}", each.name) and any(each.glob("*/*/kernels.*.nbi"))
    ]
    for path in (*folder.iterdir(), *earlier):
        with suppress(OSError):
            if time.time() - path.stat().st_mtime > KEPT_DAYS * 86400:
                shutil.rmtree(path) if path.is_dir() else path.unlink()


def _wait_for_lock(file: IO[str]) -> None:
    """Only while another process holds it. Some versions of `portalocker.Lock` wait where there are no locks at all."""
    deadline = time.monotonic() + MOST_SECONDS_WAITED
    while time.monotonic() < deadline:
        with suppress(portalocker.AlreadyLocked):
            portalocker.lock(file, portalocker.LOCK_EX | portalocker.LOCK_NB)
            return
        time.sleep(0.02)


def _announce(name: str) -> None:
    with suppress(AttributeError, OSError, ValueError):  # a program may have no standard error
        if sys.stderr.isatty():
            print(f"Compiling {name}. This takes a few seconds, the first time only.", file=sys.stderr, flush=True)


class _KernelCache(NullCache):
    def __init__(self, name: str, identity: str, context: Any) -> None:
        versions = (sys.implementation.cache_tag, numba.__version__, llvmlite.__version__, np.__version__)
        build = (context.codegen().magic_tuple(), numba.config.OPT, numba.config.BOUNDSCHECK)  # first, the processor
        self.name, self.identity = name, repr((identity, versions, build))

    def file(self, signature: Any) -> Path:
        key = hashlib.sha256(f"{self.identity} {signature}".encode()).hexdigest()[:24]
        return _folder() / f"{self.name}-{key}.kernel"

    @contextmanager
    def turn(self, signature: Any) -> Iterator[None]:
        """Of the processes that want one kernel at once, the first compiles it and the others load it."""
        with ExitStack() as held:
            with suppress(OSError, portalocker.LockException):  # with no lock, each compiles its own
                _folder().mkdir(parents=True, exist_ok=True)
                _wait_for_lock(held.enter_context(self.file(signature).with_suffix(".lock").open("w")))
            yield

    def load_overload(self, signature: Any, context: Any) -> Any:
        file = self.file(signature)
        with suppress(Exception):  # whatever is wrong with it, compiling mends it
            stored = file.read_bytes()
            checksum, content = stored[:CHECKSUM_BYTES], stored[CHECKSUM_BYTES:]
            if checksum == hashlib.sha256(file.name.encode() + content).digest():
                with suppress(OSError):
                    file.touch()
                context.refresh()
                return CompileResult._rebuild(context, *pickle.loads(content))
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        if compiled.library.has_dynamic_globals:  # it holds addresses in this process
            return
        file = self.file(signature)
        draft = file.with_suffix(f".{uuid.uuid4().hex}")
        with suppress(OSError):
            _remove_unused(file.parent)
        with suppress(Exception):
            content = dumps(compiled._reduce())
            try:
                draft.write_bytes(hashlib.sha256(file.name.encode() + content).digest() + content)
                draft.replace(file)
            finally:
                draft.unlink(missing_ok=True)


def attach_cache(kernel: Any, name: str) -> None:
    """Cache a `numba.njit` function under its sources and those of the functions that it closes over."""
    if not (identity := _identity(kernel.py_func)):
        return
    cache, compile_alone = _KernelCache(name, identity, kernel.targetctx), kernel.compile

    def compile_in_turn(signature: Any) -> Any:
        if not os.path.isfile(cache.file(signature)):  # noqa: PTH113 (Path.is_file raises if it may not look)
            _announce(name)
        with cache.turn(signature):
            return compile_alone(signature)

    kernel._cache, kernel.compile = cache, compile_in_turn
