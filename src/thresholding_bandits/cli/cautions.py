"""Signs of a slip that would give a wrong answer without an error. Each may be meant, so they are only warnings."""

import os
import re
import shutil
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise
from pathlib import Path
from typing import Any

from ..levels import FULL_HASH
from .git import Repository, short
from .numbers import number_in


def _is_in_order(keys: Sequence[Any]) -> bool:
    return len({one < other for one, other in pairwise(keys) if one != other}) < 2


def _by_numbers(text: str) -> list[Any]:
    """So that v9 comes before v10."""
    return [float(part) if place % 2 else part for place, part in enumerate(re.split(r"(\d+)", text))]


def about_levels(levels: Sequence[Any], is_a_file: bool, order_matters: bool) -> Iterator[str]:
    if isinstance(levels, range) or any(FULL_HASH.fullmatch(str(each)) for each in levels[:1]):
        return
    texts = [*map(str, levels)]
    numbers = [number_in(each, True) for each in texts]
    has_digits = [bool(re.search(r"\d", each)) for each in texts]
    stands_out = (numbers[0] is None and None not in numbers[1:]) or (not has_digits[0] and all(has_digits[1:]))
    if is_a_file and stands_out and len(texts) > 1:
        yield f"the file's first line, {texts[0]!r:.80}, is taken as a level. If it is a header, remove it"
        texts, numbers = texts[1:], numbers[1:]
    are_numbers, keys = None not in numbers, [*map(_by_numbers, texts)]
    # `ls` may pass over punctuation and case. Versions such as 1.9 and 1.10 are in order, though not as numbers.
    as_text = _is_in_order(texts) or _is_in_order([re.sub(r"\W|_", "", each).lower() for each in texts])
    if (
        order_matters
        and (are_numbers or as_text)
        and not (_is_in_order(keys) or (are_numbers and _is_in_order(numbers)))
    ):
        sorted_so = " They are sorted as text, as by `ls`." * as_text
        yield (
            f"the levels are not in the order of their numbers, and the search takes them as given.{sorted_so} "
            "If that is a slip, sort them, as by `sort -g` or `sort -V`"
        )


def about_names(repository: Repository, revisions: Sequence[str]) -> Iterator[str]:
    for name in dict.fromkeys(re.split(r"[~^]|@\{", each)[0] for each in revisions):
        if len(set((meanings := repository.meanings(name)).values())) > 1:
            both = " and ".join(f"{ref} is {short(commit)}" for ref, commit in meanings.items())
            yield f"{name} is ambiguous: {both}. The first is used: give the full name of the one that you mean"


def _spellings(repository: Repository, checkout: Path) -> set[str]:
    """As the user's shell may have it, which keeps the symbolic links that led there."""
    here = Path(os.environ.get("PWD", checkout))
    by_links = [here, *here.parents][: repository.subfolder.count("/") + 1][-1]
    spellings = {str(each) for each in (checkout, by_links) if each.resolve() == checkout}
    with suppress(RuntimeError, ValueError):
        spellings |= {f"{home}/{checkout.relative_to(Path.home())}" for home in ("~", "$HOME", "${HOME}")}
    return spellings


def path_into_checkout(repository: Repository, words: Sequence[str], setup: str | None) -> str | None:
    """A script there may load the code beside it, and so measure the same for every commit."""
    if not (checkout := repository.checkout):
        return None
    named = re.compile(rf"(?<![\w.])({'|'.join(map(re.escape, _spellings(repository, checkout)))})(?![\w.-])")
    paths = [f"{name}={value}" for name, value in os.environ.items() if name.endswith("PATH") and name != "PATH"]
    program = "/" not in words[0] and shutil.which(words[0])
    found = [program] if program and repository.tracks(Path(program)) else []
    for text in (*words, setup or "", *paths):
        if named.search(text) or (text.startswith("/") and Path(os.path.realpath(text)).is_relative_to(checkout)):
            found.append(text)
    if not found:
        return None
    return (
        f"{found[0]!r:.200} leads into your own checkout, so each commit may be measured with the checkout's code. "
        "Use a relative path, which is the worktree's, and --copy for a file that the commits lack"
    )
