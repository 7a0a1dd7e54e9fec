"""docs/proofs/coq.md leads to the right lines, and the folder that it sends a referee to stands alone."""

import re

from helpers import ROOT

from thresholding_bandits.study.ledger.checked_by_coq import CHECKED

PAGE = ROOT / "docs" / "proofs" / "coq.md"
STATEMENTS = sorted((ROOT / "proofs" / "statements").rglob("*.v"))
LINKS = re.findall(r"\[`(\w+)`\]\(([^)#]+\.v)#L(\d+)\)", PAGE.read_text())


def theorems(file):
    return re.findall(r"^Theorem (\w+)", file.read_text(), re.MULTILINE)


def test_each_link_leads_to_the_line_that_defines_its_name():
    assert len(LINKS) == PAGE.read_text().count("#L")
    for name, file, line in LINKS:
        lines = (PAGE.parent / file).read_text().splitlines()
        defines = re.compile(rf"\s*(Theorem|Corollary|Definition|Fixpoint|Inductive|Record) {name}\b")
        assert [int(line)] == [number for number, text in enumerate(lines, 1) if defines.match(text)], name


def test_every_theorem_and_every_file_to_read_is_linked():
    assert {name for file in STATEMENTS for name in theorems(file)} <= {name for name, _, _ in LINKS}
    assert set(STATEMENTS) <= {(PAGE.parent / file).resolve() for _, file, _ in LINKS}


def test_the_claims_cite_theorems_that_exist():
    assert {each.theorem for each in CHECKED.values()} <= set(theorems(ROOT / "proofs" / "statements" / "Theorems.v"))


def test_no_statement_takes_a_word_from_a_file_that_a_referee_need_not_read():
    for file in STATEMENTS:
        code = re.sub(r"\(\*.*?\*\)", "", file.read_text(), flags=re.DOTALL)
        imported = " ".join(re.findall(r"(?<!From Coq Require )\b(?:Import|Export|Include|Load) ([^.]*)\.", code))
        assert set(imported.split()) <= {"ListNotations", *(each.stem for each in STATEMENTS)}, file.name
        said = re.sub(r"Proof\. .*? Qed\.", "", code)
        assert set(re.findall(r"\b([A-Z]\w*)\.\w", said)) <= {"Nat", "Z", "Bool", "NatSort"}, file.name


def test_each_file_opens_with_a_comment():
    assert [file.name for file in (ROOT / "proofs").rglob("*.v") if not file.read_text().startswith("(* ")] == []
