"""The lines of a job's log that are read back for the display. A log reaches it from a cluster's nodes too."""

import os
import re
from pathlib import Path

FAILED = "The job failed: "
READ_BYTES = 2**16


def note_progress(share: float, details: str) -> None:
    print(f"{share:.1%} done {details}", flush=True)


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
    shares = re.findall(r"^(\d+\.\d)% done ", _end_of(log), re.MULTILINE)
    return min(float(shares[-1]) / 100, 1.0) if shares else 0.0


def notices(log: str) -> list[str]:
    return re.findall(r"UncompiledWarning: (.+)", _end_of(log))


def cause(log: str) -> str | None:
    _, found, rest = _end_of(log).rpartition(FAILED)
    return rest.partition("\n\n")[0].strip() if found else None


def last_line(log: str) -> str:
    return _end_of(log).strip().rpartition("\n")[2]
