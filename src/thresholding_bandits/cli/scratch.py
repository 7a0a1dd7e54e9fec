"""A search's temporary folder. It is locked while in use, so that a later search can clear what a kill left."""

import os
import shutil
import stat
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import portalocker

PREFIX = "thresholding-bandits-builds-"
LOCK = "in-use"


def remove(folder: Path) -> None:
    """Builds may hold read-only folders, as Go's and Bazel's do."""
    shutil.rmtree(folder, ignore_errors=True)
    for parent, folders, _ in os.walk(folder):
        for each in (Path(parent), *(Path(parent, name) for name in folders)):
            with suppress(OSError):
                if not each.is_symlink():
                    each.chmod(stat.S_IRWXU)
    shutil.rmtree(folder, ignore_errors=True)


def is_abandoned(folder: Path) -> bool:
    if not folder.name.startswith(PREFIX) or folder.is_symlink():
        return False
    try:
        with (folder / LOCK).open("r+b") as lock:
            portalocker.lock(lock, portalocker.LOCK_EX | portalocker.LOCK_NB)
            mine = os.name != "posix" or folder.stat().st_uid == os.getuid()
            return mine and bool(lock.read())  # it is empty until its search holds the lock
    except (OSError, portalocker.LockException):
        return not folder.exists()


@contextmanager
def scratch_folder() -> Iterator[Path]:
    for earlier in filter(is_abandoned, Path(tempfile.gettempdir()).glob(f"{PREFIX}*")):
        remove(earlier)
    folder = Path(tempfile.mkdtemp(prefix=PREFIX)).resolve()
    try:
        with (folder / LOCK).open("wb", buffering=0) as lock:
            with suppress(portalocker.LockException):  # without locks, no other search will clear it
                portalocker.lock(lock, portalocker.LOCK_EX)
                lock.write(b"locked\n")
            yield folder
    finally:
        remove(folder)
