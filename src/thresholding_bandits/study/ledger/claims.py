"""Every claim, judged on the tables."""

from typing import Any

from ..tables import Tables
from . import faulty_claims, lower_claims, rate_claims, repeats, upper_claims
from .checked_by_coq import CHECKED
from .findings import Claim, Finding, Repeat, all_of, weakest
from .published import index_of

TESTED = [*rate_claims.CLAIMS, *upper_claims.CLAIMS, *lower_claims.CLAIMS, *faulty_claims.CLAIMS]
CLAIMS: list[Claim | Repeat] = [*TESTED, *repeats.REPEATS]
BY_LABEL = {claim.label: claim for claim in CLAIMS}


def title_of(label: str) -> str:
    return ", ".join(filter(None, (index_of(label).name, BY_LABEL[label].part)))


def _graded(claim: Claim, tables: Tables) -> Finding:
    finding = claim.judge(tables)
    decided = finding.verdict != "inconclusive"
    return finding._replace(strength=weakest(claim.strength, finding.strength) if decided else "weak")


def _row(claim: Claim | Repeat, finding: Finding) -> dict[str, Any]:
    tested = claim if isinstance(claim, Claim) else None
    return {
        "claim": claim.label,
        "kind": claim.kind,
        "statement": claim.statement,
        "test": claim.test if isinstance(claim, Claim) else f"As {' and '.join(map(title_of, claim.of))}.",
        **{column: value for column, value in finding._asdict().items() if column != "strength"},
        "witness": tested and tested.witness,
        "repair": tested and tested.repair,
        "published": index_of(claim.label).name,
        "counted": bool(tested and tested.counted),
        "strength": finding.strength,
        "coq": CHECKED[claim.label].theorem if claim.label in CHECKED else None,
    }


def judge_all(tables: Tables) -> list[dict[str, Any]]:
    findings = {claim.label: _graded(claim, tables) for claim in TESTED}
    findings |= {repeat.label: all_of(*(findings[label] for label in repeat.of)) for repeat in repeats.REPEATS}
    return [_row(claim, findings[claim.label]) for claim in CLAIMS]
