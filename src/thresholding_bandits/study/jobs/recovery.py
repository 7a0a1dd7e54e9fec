"""Lets a killed workflow be started again with the same command."""

import base64
import os
import shutil
from contextlib import suppress
from pathlib import Path


def _discard_unfinished_outputs(markers: Path) -> None:
    """Snakemake would stop and ask for --rerun-incomplete. It names each marker after its file, in base 64."""
    for marker in markers.rglob("*"):
        encoded = "".join(part.removeprefix("@") for part in marker.relative_to(markers).parts)
        with suppress(ValueError):  # a draft of a marker
            if marker.is_file():
                Path(base64.b64decode(encoded, b"-_", validate=True).decode()).unlink(missing_ok=True)


def clear_after_kill(state: Path) -> None:
    """Snakemake's locks outlive a killed process, and the kernel's don't: tidy up if no run is alive."""
    try:
        import fcntl
    except ImportError:  # on Windows, `snakemake --unlock` does it by hand
        return
    state.mkdir(exist_ok=True)
    alive = os.open(state / "alive", os.O_CREAT | os.O_RDWR)  # left open for as long as this run lives
    try:
        fcntl.flock(alive, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        pass
    except OSError:  # a file system without locks
        return
    else:
        _discard_unfinished_outputs(state / "incomplete")
        shutil.rmtree(state / "locks", ignore_errors=True)
        (state / "locks").mkdir(exist_ok=True)
    fcntl.flock(alive, fcntl.LOCK_SH)
