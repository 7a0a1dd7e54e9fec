"""Every claim, judged on the tables."""

from typing import Any

from ..tables import Tables
from . import lower_claims, rate_claims, upper_claims

CLAIMS = [*rate_claims.CLAIMS, *upper_claims.CLAIMS, *lower_claims.CLAIMS]


def judge_all(tables: Tables) -> list[dict[str, Any]]:
    return [
        {
            "claim": claim.label,
            "kind": claim.kind,
            "statement": claim.statement,
            "test": claim.test,
            **claim.judge(tables)._asdict(),
            "witness": claim.witness,
            "repair": claim.repair,
        }
        for claim in CLAIMS
    ]
