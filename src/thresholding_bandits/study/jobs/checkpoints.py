"""The finished pieces of an unfinished experiment, a file each, so that a kill loses only those under way."""

import hashlib
import json
import pickle
import shutil
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from .storage import write_whole

Place = tuple[int, ...]  # of a piece: which `fan_out` it is in, and where in that, then the same for each level below


def save(file: Path, value: Any) -> None:
    with suppress(OSError):  # the run can do without
        write_whole(file, pickle.dumps(value))


class Checkpoints:
    def __init__(self, folder: str, stamp: Mapping[str, Any]) -> None:
        """Only pieces that were made under the same stamp are taken up."""
        self.folder = Path(folder)
        self.prefix = hashlib.sha256(json.dumps(stamp, sort_keys=True).encode()).hexdigest()[:16]
        self.found = set(self.folder.glob(f"{self.prefix}-*"))

    def file(self, place: Place) -> Path:
        return self.folder / "-".join([self.prefix, *map(str, place)])

    def load(self, place: Place) -> Any:
        """Raises `KeyError` if the piece has to be run."""
        if (file := self.file(place)) in self.found:
            with suppress(Exception):  # whatever is wrong with it, running the piece mends it
                return pickle.loads(file.read_bytes())
        raise KeyError(place)

    def discard(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)
