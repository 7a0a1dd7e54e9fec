from pathlib import Path

from ..fits.check import check_verdicts
from ..tables import read_named


def run(table: str, recorded: dict[str, str], excused: dict[str, str] | None) -> None:
    """With `excused`, a claim that is not recorded may be inconclusive, or have the verdict that it has there."""
    if excused is not None and Path(table).stem == "claims":
        claims = read_named([table])["claims"]
        found = zip(claims.claim.str.lower(), claims.verdict)
        recorded = {claim: each for claim, each in found if each in ("inconclusive", excused.get(claim))} | recorded
    check_verdicts(table, recorded)
