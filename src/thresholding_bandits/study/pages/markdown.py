"""What the generated pages share."""

from collections.abc import Iterable, Sequence
from typing import Any

from tabulate import tabulate

GENERATED = "<!-- Written by the workflow from data/. Edit study/pages/, not this page. -->"


def table(headers: Sequence[str], rows: Iterable[Sequence[Any]]) -> str:
    cells = [[str(cell).replace("|", "\\|") for cell in row] for row in rows]
    lines = tabulate(cells, headers, tablefmt="github", disable_numparse=True).splitlines()
    lines[1] = "|---" * len(headers) + "|"
    return "\n".join(" ".join(line.split()) for line in lines)


def fold(summary: str, *parts: str) -> str:
    """Details that GitHub shows on a click."""
    return "\n\n".join([f"<details><summary>{summary}</summary>", *parts, "</details>"])
