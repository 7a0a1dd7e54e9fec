"""The lines of a job's log that are read back for the display. A log reaches it from a cluster's nodes too."""

import os
import re
import sysconfig
import traceback
from pathlib import Path

from ...engine.sources import PACKAGE

FAILED = "The job failed: "
READ_BYTES = 2**16
MOST_CAUSE_CHARACTERS = 4000


def progress_note(share: float) -> str:
    return f"{share:.1%} done\n"


def cause_of(error: BaseException) -> str:
    """The error, and where a user's own code raised it, if it did."""
    libraries = (sysconfig.get_path("stdlib"), sysconfig.get_path("purelib"), str(PACKAGE), "<")
    frames = [each for each in traceback.extract_tb(error.__traceback__) if not each.filename.startswith(libraries)]
    message = "\n".join([f"{type(error).__name__}: {error}", *getattr(error, "__notes__", ())])
    place = f"\n(raised at {frames[-1].filename}, line {frames[-1].lineno})" if frames else ""
    return message[:MOST_CAUSE_CHARACTERS] + place


def failure_note(cause: str) -> str:
    """One paragraph, since other processes may write after it."""
    return "\n".join(["", FAILED + "\n".join(filter(str.strip, cause.splitlines())), "", ""])


def _end_of(log: str) -> str:
    try:
        with Path(log).open("rb") as file:
            file.seek(max(0, file.seek(0, os.SEEK_END) - READ_BYTES))
            return file.read().decode(errors="replace")
    except OSError:
        return ""


def share_done(log: str) -> float:
    shares = re.findall(r"^(\d+\.\d)% done$", _end_of(log), re.MULTILINE)
    return min(float(shares[-1]) / 100, 1.0) if shares else 0.0


def notices(log: str) -> list[str]:
    return re.findall(r"UncompiledWarning: (.+)", _end_of(log))


def cause(log: str) -> str | None:
    _, found, rest = _end_of(log).rpartition(FAILED)
    return rest.partition("\n\n")[0].strip() if found else None


def last_lines(log: str, count: int = 1) -> str:
    """Empty if the log is, or is not there."""
    return "\n".join([line for line in _end_of(log).splitlines() if line.strip()][-count:])
