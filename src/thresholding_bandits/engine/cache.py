"""Compiled kernels, kept on disk under a hash of every source file that they are built from.

numba's own cache watches only the file of the outermost function, and would run stale code.
"""

import hashlib
import os
import tempfile
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numba
import numpy as np
import platformdirs

PACKAGE = Path(__file__).parent.parent
COMPILED_FOLDERS = ("algorithms", "problems", "engine")
_config_lock = threading.Lock()


def _source_hash() -> str:
    digest = hashlib.sha256(f"{numba.__version__} {np.__version__}".encode())
    for folder in COMPILED_FOLDERS:
        for path in sorted((PACKAGE / folder).rglob("*.py")):
            digest.update(path.read_bytes())
    return digest.hexdigest()[:20]


# Taken at import: after a later edit, this process still runs the old code and must not file it as new.
SOURCE_HASH = _source_hash()


@cache
def _cache_root() -> Path | None:
    chosen = os.environ.get("THRESHOLDING_BANDITS_CACHE") or os.environ.get("NUMBA_CACHE_DIR")
    root = Path(chosen or platformdirs.user_cache_dir("thresholding-bandits")) / SOURCE_HASH
    try:
        root.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=root).close()
    except OSError:
        return None
    return root


def compile_cached(function: Callable[..., Any], key: str) -> Callable[..., Any]:
    """`numba.njit`, cached in a folder of its own unless nowhere can be written."""
    # Machine code is linked by name. Kernels made by one factory, in two processes, would get the same
    # name, and a process that loaded both could run one in the other's place.
    function.__qualname__ = key.replace("-", "_")
    root = _cache_root()
    if root is None:
        return numba.njit(function)
    with _config_lock:
        # numba reads the folder when it wraps the function, so the user's own setting can go straight back.
        previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(root / key)
        try:
            return numba.njit(cache=True)(function)
        finally:
            numba.config.CACHE_DIR = previous
