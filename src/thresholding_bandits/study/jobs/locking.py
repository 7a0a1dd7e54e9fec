"""Keeps two runs off the same files. Snakemake's own locks outlive a killed run, and the kernel's don't."""

import os
import zlib
from collections.abc import Iterable
from pathlib import Path

LOCKS = Path(".snakemake") / "running"


def lock_files(read: Iterable[str], written: Iterable[str]) -> str | None:
    """Hold the files until this process ends. Returns one that another run holds, if there is any."""
    try:
        import fcntl

        locks = os.open(LOCKS, os.O_CREAT | os.O_RDWR, 0o666)
        modes = dict.fromkeys(read, fcntl.LOCK_SH) | dict.fromkeys(written, fcntl.LOCK_EX)
        for file, mode in sorted(modes.items()):
            try:  # one byte of the lock file stands for each
                fcntl.lockf(locks, mode | fcntl.LOCK_NB, 1, zlib.crc32(bytes(Path(file).resolve())) >> 1)
            except (BlockingIOError, PermissionError):
                return file
    except (ImportError, OSError):  # Windows, or a file system without locks
        pass
    return None
