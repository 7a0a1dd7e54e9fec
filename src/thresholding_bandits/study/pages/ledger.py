"""docs/claims.md: the paper's claims and errata. Its first screen is for the authors, and the rest for look-up."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ..ledger.checked_by_coq import CHECKED
from ..ledger.claims import title_of
from ..ledger.corrections import CORRECTIONS, MISPRINTS, Correction
from ..ledger.findings import STRENGTHS
from ..ledger.published import index_of
from ..ledger.rate_claims import SHAPES
from ..ledger.repeats import REPEATS
from .markdown import GENERATED, fold, table

Row = Mapping[str, Any]
ALGORITHMS_ROW = (
    "Algorithms 2 to 5 (pp. 9 to 12)",
    "[misprints, open cases](reproducing/paper-to-code.md#where-the-printed-algorithms-cant-be-run)",
    "In ε̂ (p. 10), read τ for μ. In Algorithm 4, read μ̂(r̂ + 1) < τ < μ̂(r̂). The link has the rest, mostly CTB's. "
    "No row above depends on how we read them.",
    "`pytest tests/algorithms/test_departures.py`",
)
HOW_TO_READ = """\
## How to read the verdicts

Numbers and pages are those of the published paper, PMLR 125 (2020), and the LaTeX label comes second. We implemented
[its LaTeX source](reproducing/paper-to-code.md), which has another Proposition 26, so each form has a row. The
lemmas and propositions that are steps inside a proof have a row only where we found a fault that matters to a result.
We have not checked every line of the proofs.

[Our lower bounds](proofs/floors.md) on every strategy's regret are for Gaussian arms, as the paper's appendices allow.
A claim is **confirmed** if it passed its test, **refuted** if we have a counterexample, and otherwise **inconclusive**.
A **misprint** fails only to the letter, though `data/claims.csv` lists it as refuted. The strength says what a verdict
is worth without Coq:

| Strength | Meaning |
|---|---|
| proven in prose | An argument or an exact computation shows it. No person has reviewed it. A grid is only a check. |
| simulated | It held wherever we measured it, in a test that it could have failed. |
| formula only | A formula agrees, and no simulation bears on it. |
| partial | Only a part was tested, or a fit was left out of the verdict. |
| weak | The test could hardly have failed, a fit that was left out disagrees, or the verdict is inconclusive. |

**Checked by Coq** marks the part of a claim that has [a machine-checked proof](proofs/coq.md). Coq's laws are finitely
supported and lie in [0, 1], and so does its threshold. Its algorithms are the paper's with
[our departures](reproducing/paper-to-code.md). No refutation, tail bound or Gaussian bound is in Coq, and no person has
reviewed its statements.

Uniform, MTB, UTB and CTB are the paper's algorithms for unstructured, monotone, unimodal and concave means. In the
evidence, `best-…` is the algorithm that we recommend for a shape, and `moss-stage` is UTB's first stage alone.
Intervals, in square brackets, are 95 % ones for exponents. They are 99.9 % ones for bounds, which are judged at many
points at once."""
SECTIONS = {
    "rate": "The paper's rates",
    "upper bound": "The paper's upper bounds",
    "lower bound": "The paper's lower bounds",
}
UNCOUNTED = "Our variants, and claims from outside the published paper"


def _anchor(heading: str) -> str:
    return "#" + re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


def _cited(label: str) -> str:
    return f"{title_of(label)} (p. {index_of(label).page})"


def _name(claim: Row) -> str:
    page = index_of(claim["claim"]).page
    return f"**{title_of(claim['claim'])}** ({f'p. {page}, ' if page else ''}`{claim['claim']}`)"


def _evidence(claim: Row) -> str:
    pieces = [f"{clause[:1].upper()}{clause[1:]}." for clause in claim["evidence"].split("; ")]
    if checked := CHECKED.get(claim["claim"]):
        pieces.insert(0, f"**Coq has checked** [`{checked.theorem}`](proofs/coq.md#the-theorems). {checked.detail}")
    return "\n".join(f"- {piece}" for piece in pieces)


def _strength(strength: str) -> str:
    return "proven in prose" if strength == "proven" else strength


def _verdict(claim: Row) -> str:
    return "misprint" if claim["verdict"] == "refuted" and claim["claim"] in MISPRINTS else claim["verdict"]


def _in_full(claim: Row) -> str:
    grade = f"**{_verdict(claim).capitalize()}** ({_strength(claim['strength'])})."
    return f"{_name(claim)}\n\n> {claim['statement']}\n\n{grade} {claim['test']}\n\n{_evidence(claim)}"


def _opening(by_label: Mapping[str, Row]) -> str:
    doubted = [by_label[shape.theorem] for shape in SHAPES if by_label[shape.theorem]["verdict"] != "confirmed"]
    if doubted:
        verdicts = ", ".join(f"{claim['published']} is {claim['verdict']}" for claim in doubted)
        return f"**This run does not confirm all four rates:** {verdicts}."
    rates = ", ".join(f"{shape.rate} for {shape.name} means" for shape in SHAPES)
    how = (
        "[Coq has checked](proofs/coq.md) both sides of each, for finitely supported laws on [0, 1], and that the "
        "paper's algorithms attain them once UTB's last test is repaired. On Gaussian arms we prove each rate with "
        "its constant, but [only in prose](proofs/README.md). The slopes and worst cases are [measured](results.md)."
    )
    return f"**The four rates stand** (Theorems 1 to 4): {rates}. {how}"


def _summary_row(correction: Correction, claims: Sequence[Row]) -> tuple[str, ...]:
    witnesses = dict.fromkeys(claim["witness"] for claim in claims)
    return (
        "<br>".join(_cited(claim["claim"]) for claim in claims),
        f"[{correction.fault}]({_anchor(correction.title)})",
        correction.fix,
        "<br>".join(f"[`{name}.py`](../workflow/witnesses/{name}.py)" for name in witnesses),
    )


def _correction(correction: Correction, claims: Sequence[Row], repairs: Iterable[Row]) -> str:
    argument = f"The counterexample is [explained here](reproducing/corrections.md{_anchor(correction.title)})."
    details = fold("Statements and evidence", *map(_in_full, [*claims, *repairs]))
    return f"### {correction.title}\n\n{argument}\n\n{details}"


def _unrepeated(test: str, before: str) -> str:
    """For a test that begins with the whole of the one before it."""
    return (
        test.replace(before, "The test is that of the claim before.", 1) if before and test.startswith(before) else test
    )


def _overview_row(claim: Row) -> tuple[str, ...]:
    by_coq = CHECKED[claim["claim"]].extent if claim["claim"] in CHECKED else "no"
    return title_of(claim["claim"]), claim["statement"], claim["verdict"], _strength(claim["strength"]), by_coq


def _look_up(heading: str, claims: Sequence[Row]) -> str:
    tests = [
        f"{_name(claim)}. {_unrepeated(claim['test'], before)}\n\n{_evidence(claim)}"
        for claim, before in zip(claims, ["", *(claim["test"] for claim in claims)])
    ]
    overview = table(["Claim", "Statement", "Verdict", "Strength", "Checked by Coq"], list(map(_overview_row, claims)))
    return f"## {heading}\n\n{overview}\n\n{fold('Tests and evidence', *tests)}"


def _count(claims: Sequence[Row]) -> str:
    counted = Counter((_verdict(claim), claim["strength"]) for claim in claims if claim["counted"])
    rows = [
        (verdict, *(counted[verdict, strength] or "" for strength in STRENGTHS))
        for verdict in ("confirmed", "inconclusive", "misprint", "refuted")
    ]
    sentence = (
        f"The paper makes {counted.total()} distinct claims that have a row. The other "
        f"{len(claims) - counted.total()} rows of `data/claims.csv` are repeats, missing conditions, our repairs, "
        "or not in the published paper. Each of Theorems 1 to 4 shares its lower bound with another row."
    )
    return (
        f"## How many claims have each verdict\n\n{sentence}\n\n{table(['Verdict', *map(_strength, STRENGTHS)], rows)}"
    )


def _repeats() -> str:
    rows = [
        (f"{title_of(each.label)}<br>`{each.label}`", each.statement, " and ".join(map(title_of, each.of)))
        for each in REPEATS
    ]
    listing = table(["Where", "Statement", "Judged as"], rows)
    return f"## Statements that repeat other claims\n\n{fold(f'{len(rows)} cells and remarks', listing)}"


def ledger_page(claims: Sequence[Row]) -> str:
    by_label = {claim["claim"]: claim for claim in claims}
    repeats = {each.label for each in REPEATS}
    unshown = {label: claim for label, claim in by_label.items() if label not in repeats}
    summary, corrections = [], []
    for correction in CORRECTIONS:
        refuted = [unshown.pop(label) for label in correction.labels if by_label[label]["verdict"] == "refuted"]
        if refuted:
            ours = dict.fromkeys(each["repair"] for each in refuted if not by_label[each["repair"]]["counted"])
            summary.append(_summary_row(correction, refuted))
            corrections.append(_correction(correction, refuted, map(unshown.pop, ours)))
    summary += [
        (_cited(label), "refuted in this run", "None is known: see its evidence below.", "")
        for label, claim in unshown.items()
        if claim["verdict"] == "refuted" and claim["counted"]
    ]
    sections: dict[str, list[Row]] = {heading: [] for heading in (*SECTIONS.values(), UNCOUNTED)}
    for claim in unshown.values():
        sections[SECTIONS.get(claim["kind"], SECTIONS["upper bound"]) if claim["counted"] else UNCOUNTED].append(claim)
    parts = [
        GENERATED,
        "# The paper's claims, and its errata",
        f"{_opening(by_label)}\n\nThe table lists the errata: the places where the paper needs correcting. "
        "Each has a script that shows the fault in seconds. Run one as `python workflow/witnesses/NAME.py`.",
        table(["Where", "Fault", "Correction", "Shown by"], [*summary, ALGORITHMS_ROW]),
        HOW_TO_READ,
        _count(claims),
        "## The errata, with their evidence",
        *corrections,
        *(_look_up(heading, members) for heading, members in sections.items() if members),
        _repeats(),
    ]
    return "\n\n".join(parts) + "\n"
