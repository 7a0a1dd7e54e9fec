"""What to do next, after either search's answer."""

from collections.abc import Iterator

from .git import Repository, short
from .readings import Command


def span(first: str, last: str) -> str:
    return f"{short(first)}..{short(last)}"


def inside_a_merge(repository: Repository, commit: str, before: str) -> Iterator[str]:
    """`before` is the last commit of the range that lacks the change."""
    if len(repository.parents(commit)) < 2:
        return
    branches = repository.merged_branches(commit, before)
    if spans := [f"--git {span(*each)}" for each in branches if each[0] != each[1]]:
        yield f"It is a merge. To look inside it, use {' and then '.join(spans)}"
    for first in (
        first for first, _ in branches if not repository.parents(first) and not repository.parting(first, before)
    ):
        yield f"It brings in a history that starts at {short(first)}, which may have the change from the start."
    yield "If no change is found there, it comes from the merge itself." if spans else "It is a merge."


def last_failure(command: Command | None, level: str) -> Iterator[str]:
    if command and (failure := command.failures.get(level)):
        yield f"Its last failure: {failure}"


def why_no_change(command: Command | None) -> Iterator[str]:
    if not command:
        return
    yield (
        "If you know of a change, check that each run uses its own build. "
        "The usual causes are cached results, a shared build folder, and an installed copy of the code."
    )
    if command.last_output:
        yield f"The last run, {command.last_output}"
