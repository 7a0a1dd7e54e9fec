"""docs/claims.md: the ledger, for a referee."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from ..ledger.claims import CLAIMS
from ..locations import WITNESSES
from .markdown import GENERATED, table

LEDGER_INTRODUCTION = """\
The quantitative statements of the paper, by their LaTeX labels, with verdicts computed from `data/`.
After a slash comes the part of a statement that is meant, or our repair of it.

- A simulation can **refute an upper bound**, with one problem on which it fails. "Confirmed" says only that it held on
  every problem that we tried.
- A simulation can **only be consistent with a lower bound**, which is about every strategy. We call one confirmed when
  our own [proven floor](floors.md) lies above it on a grid of K, and refuted when one strategy stays below it on a grid
  that spans the Gaussian problems. That is numerical, and for Gaussian arms, which the proofs use: it leaves the wider
  sub-Gaussian class open. The lower bounds also need T large enough for their gap to fit in [0, 1].
- A **rate** is confirmed when each fitted exponent's 95 % interval lies within its tolerance. That shows that the
  algorithm reaches the rate on the hard family. That none can do better rests on the lower bounds.
- Bounds are judged at many points at once, so their intervals are 99.9 % ones, exact for failure rates.
- The lemmas, and the propositions that are steps inside the proofs for MTB and CTB, have no row.

The refutations are remarks on constants and misprints in this version of the text. The algorithms are run as
[paper-to-code](paper-to-code.md) reads them."""


def _refutation(claim: Mapping[str, Any], by_label: Mapping[str, Mapping[str, Any]]) -> str:
    parts = [f"### `{claim['claim']}`", claim["statement"], f"Measured: {claim['evidence']}."]
    if repair := by_label.get(claim["repair"]):
        parts.append(f"Repair, **{repair['verdict']}** as `{repair['claim']}`: {repair['statement']}")
    if claim["witness"]:
        code = (WITNESSES / f"{claim['witness']}.py").read_text(encoding="utf-8")
        parts.append(f"Run `python workflow/witnesses/{claim['witness']}.py`:\n\n```python\n{code}```")
    return "\n\n".join(parts)


def ledger_page(claims: Sequence[Mapping[str, Any]]) -> str:
    counts = ", ".join(f"{count} {verdict}" for verdict, count in Counter(claim["verdict"] for claim in claims).items())
    parts = [GENERATED, "# The ledger of claims", LEDGER_INTRODUCTION, f"**{len(claims)} rows: {counts}.**"]
    for kind in dict.fromkeys(claim.kind for claim in CLAIMS):
        rows = [
            (
                f"`{each['claim']}`",
                each["statement"],
                f"**{each['verdict']}**",
                each["test"],
                each["evidence"].replace("; ", "<br>"),
            )
            for each in claims
            if each["kind"] == kind
        ]
        parts += [f"## {kind.capitalize()}", table(["Claim", "Statement", "Verdict", "Test", "Evidence"], rows)]
    by_label = {claim["claim"]: claim for claim in claims}
    parts += ["## Refutations", *(_refutation(claim, by_label) for claim in claims if claim["verdict"] == "refuted")]
    return "\n\n".join(parts) + "\n"
