"""Prints the theorems of statements/ with their axioms, and fails if the compiled proofs take anything else on trust.

It asks Coq about the compiled files, so no way of writing an admitted proof can hide one. Run it in their folder.
"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

AXIOMS_OF_THE_REALS = {
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "Classical_Prop.classic",
    "FunctionalExtensionality.functional_extensionality_dep",
}
SWITCHED_OFF_CHECKS = ("type-in-type", "unsafe (co)fixpoints", "positivity is assumed")


def coq(tool: str, *arguments: str) -> str:
    load_path = Path("_CoqProject").read_text().split()
    done = subprocess.run([tool, *load_path, *arguments], capture_output=True, encoding="utf-8")
    if done.returncode:
        sys.exit(f"{tool} failed:\n{done.stdout}{done.stderr}")
    return done.stdout + done.stderr


def taken_on_trust() -> list[str]:
    """Coq's separate checker goes over every file, and lists what has no proof, even if no theorem uses it."""
    files = [part for file in sorted(Path().rglob("*.v")) for part in ("-norec", f"{file}o")]
    summary = coq("coqchk", "-silent", "-o", *files)

    def listed(heading: str) -> list[str]:
        found = re.search(rf"{re.escape(heading)}:([^*]*)", summary)
        if not found:
            sys.exit(f"coqchk's summary has no heading {heading!r}:\n{summary}")
        return [name for name in found[1].split() if name != "<none>"]

    # It also lists the sealed definitions of Coq's library. Print Assumptions tells those from the library's axioms.
    faults = [f"{name} is admitted, or is an axiom" for name in listed("Axioms") if not name.startswith("Coq.")]
    return faults + [f"{name} skips a check: {check}" for check in SWITCHED_OFF_CHECKS for name in listed(check)]


def theorems() -> dict[str, tuple[str, list[str]]]:
    """Each theorem's statement, as Coq read it, and the names of its axioms."""
    files = sorted(Path("statements").rglob("*.v"))
    names = [name for file in files for name in re.findall(r"^Theorem (\w+)", file.read_text(), re.MULTILINE)]
    with tempfile.TemporaryDirectory() as folder:
        script = [f"Require Import {' '.join(file.stem for file in files)}.", "Set Printing Width 110."]
        for name in names:
            script.append(f'Redirect "{folder}/{name}.statement" Check {name}.')
            script.append(f'Redirect "{folder}/{name}.axioms" Print Assumptions {name}.')
        Path(folder, "Audit.v").write_text("\n".join(script))
        coq("coqc", f"{folder}/Audit.v")
        return {
            name: (
                Path(folder, f"{name}.statement.out").read_text().strip(),
                axioms_in(Path(folder, f"{name}.axioms.out").read_text()),
            )
            for name in names
        }


def axioms_in(assumptions: str) -> list[str]:
    """An entry starts at the margin, and its type is indented."""
    entries = [line for line in assumptions.splitlines() if line[:1].strip()]
    return sorted(line.split()[0] for line in entries if line not in ("Axioms:", "Closed under the global context"))


def main() -> None:
    faults, found = taken_on_trust(), theorems()
    for name, (statement, axioms) in found.items():
        print(f"\n{statement}\n  Axioms: {', '.join(axiom.rpartition('.')[2] for axiom in axioms) or 'none'}")
        faults += [f"{name} rests on {axiom}" for axiom in axioms if axiom not in AXIOMS_OF_THE_REALS]
    if not found:
        faults.append("statements/ has no theorem")
    if faults:
        sys.exit("\n  ".join(["\nThe audit failed:", *faults]))
    print(f"\n{len(found)} theorems are checked. Nothing is admitted, and the only axioms are those of Coq's reals.\n")


if __name__ == "__main__":
    main()
