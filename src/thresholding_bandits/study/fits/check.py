"""The rate check: it fails when a verdict is not the recorded one."""

import csv
from collections.abc import Mapping
from pathlib import Path


class CheckFailed(Exception):
    pass


def _complaint(row: Mapping[str, str], recorded: Mapping[str, str]) -> str | None:
    if "claim" in row:
        wanted = recorded.get(row["claim"].lower(), "confirmed")
        return (
            None if row["verdict"] == wanted else f"{row['claim']} is {row['verdict']}, not {wanted}: {row['evidence']}"
        )
    if row["test"] == "other rate":
        return f"{row['fit']}: the data favour {row['factor']}" if row["verdict"] == "favoured" else None
    if row["recorded"] == "any":
        return None
    measured = f"{row.get('estimate')} [{row.get('low')}, {row.get('high')}]"
    about = " ".join(filter(None, (row["fit"], row["algorithm"], row["noise"], row.get("smoothness"))))
    return (
        None if row["verdict"] == row["recorded"] else f"{about} is {row['verdict']}, not {row['recorded']}: {measured}"
    )


def check_verdicts(table: str, recorded: Mapping[str, str]) -> None:
    rows = list(csv.DictReader(Path(table).read_text(encoding="utf-8").splitlines()))
    complaints = [complaint for row in rows if (complaint := _complaint(row, recorded))]
    if not rows:
        complaints.append("it holds no verdict")
    elif "claim" in rows[0]:
        complaints += [
            f"{name} is recorded, but is no claim" for name in set(recorded) - {row["claim"].lower() for row in rows}
        ]
    if complaints:
        raise CheckFailed("\n  ".join([f"the rate check failed on {table}:", *complaints]))
