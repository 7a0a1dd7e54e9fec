"""A full temporary folder makes any command fail, which says nothing of the level."""

import errno
import os
import shutil
import tempfile
import threading
from typing import Self

PROBE_BYTES = 2**16
NEARLY_FULL, NEARLY_FULL_SHARE = 2**26, 1 / 4  # bytes left, or that share of a small disk
MAY_BE_FULL = 2**30  # bytes left, if the command itself says that it had no room
FASTEST_WRITING = 2**32  # bytes a second
SHORTEST_WAIT = 0.001
FULL = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


class RoomWatch:
    """A context manager for one run. It watches meanwhile, since a test may remove its files as it fails."""

    def __init__(self) -> None:
        self._folder, self._over = tempfile.gettempdir(), threading.Event()
        self._size, _, self._least_free = shutil.disk_usage(self._folder)
        self._watcher = threading.Thread(target=self._watch, daemon=True)

    def __enter__(self) -> Self:
        self._watcher.start()
        return self

    def __exit__(self, *failure: object) -> None:
        self._over.set()
        self._watcher.join()

    def _look(self) -> int:
        self._least_free = min(self._least_free, free := shutil.disk_usage(self._folder).free)
        return free

    def _watch(self) -> None:
        """Only as often as the disk could fill, so that a roomy one costs a timing nothing."""
        free = self._least_free
        while not self._over.wait(max(free / FASTEST_WRITING, SHORTEST_WAIT)):
            free = self._look()

    def _sign(self, said: str) -> str | None:
        self._look()
        if os.strerror(errno.EDQUOT) in said:
            return os.strerror(errno.EDQUOT)
        complains = os.strerror(errno.ENOSPC).lower() in said.lower()
        least = MAY_BE_FULL if complains else min(NEARLY_FULL, NEARLY_FULL_SHARE * self._size)
        return f"as little as {self._least_free / 1e6:.1f} MB was free" if self._least_free < least else None

    def check(self, said: str) -> None:
        """After a failure, given what the command printed."""
        signs = {self._folder: self._sign(said)}
        for folder in {os.environ.get("TMPDIR") or self._folder, self._folder}:  # Python passes over a full TMPDIR
            try:
                with tempfile.TemporaryFile(dir=folder) as probe:
                    probe.write(bytes(PROBE_BYTES))
            except OSError as error:
                signs |= {folder: error.strerror} if error.errno in FULL else {}
        for folder, sign in signs.items():
            if sign:
                cause = f"the temporary folder {folder} is full ({sign})"
                raise ValueError(f"{cause}, so a failure can't be trusted: make room, or set TMPDIR")
