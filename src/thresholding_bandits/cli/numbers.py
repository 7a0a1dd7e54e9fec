"""The number in what a command printed."""

import math
import re

from ..journal.spreadsheet import AMBIGUOUS, as_number, trimmed
from .process import Run


class NoNumber(ValueError):
    """Another run may give one. Other errors here are misreadings, which no retry should hide."""


def number_in(text: str, infinite: bool) -> float | None:
    try:
        number = float(trimmed(text))
    except ValueError:
        return None
    return number if math.isfinite(number) or (infinite and not math.isnan(number)) else None


def on_last_line(run: Run, infinite: bool) -> float:
    last = "".join(run.output.rstrip().splitlines()[-1:])
    if (number := number_in(last, infinite)) is None:
        raise NoNumber(
            f"printed no number: its last line must be one finite number, and was {last!r:.200}. "
            "--extract reads a number in other text, and --time needs none"
        )
    return number


def pattern_of(text: str) -> re.Pattern[str]:
    try:
        pattern = re.compile(text, re.MULTILINE)
    except re.error as error:
        raise ValueError(f"--extract {text} is not a regular expression: {error}") from None
    if not pattern.groups:
        raise ValueError(f"--extract {text} needs brackets around the number, as in 'took (\\S+) ms'")
    return pattern


def _check_whole(match: re.Match[str]) -> None:
    """`([\\d.]+) ms` would read "1,234 ms" as 234."""
    start, end = match.span(1)
    before, after = match.string[max(0, start - 12) : start], match.string[end : end + 12]
    cut_before = start == match.start() and re.search(r"\d([.,]|[eE][+-]?)?$|(?<!\w)[-−.]$", before.replace("\n", " "))
    cut_after = end == match.end() and re.match(r"([.,]|[eE][+-]?)?\d", after)
    if cut_before or cut_after:
        raise ValueError(
            f"printed {before + match[1] + after!r}, where --extract takes only {match[1]!r}: "
            "make the pattern match all of the number, or what stands beside it"
        )


def extracted(run: Run, pattern: re.Pattern[str], infinite: bool) -> float:
    for text in (run.output, run.errors):
        if matches := [each for each in pattern.finditer(text.replace("\r\n", "\n")) if each[1] is not None]:
            break
    else:
        raise NoNumber("printed no number: nothing matches --extract")
    found = trimmed(matches[-1][1]).rstrip(".,")
    if "," in found and AMBIGUOUS.fullmatch(found):
        raise ValueError(
            f"printed {found!r}, whose comma may be a decimal mark or a thousands separator: "
            "have it print numbers plainly, perhaps with LC_ALL=C"
        )
    if (number := number_in(found, infinite)) is None:
        try:
            number = number_in(str(as_number(found, ".")), infinite)
        except ValueError:
            number = None
    if number is None:
        raise NoNumber(f"printed no number: --extract found {found!r:.200}")
    _check_whole(matches[-1])
    return number
