"""The number in what a command printed, and the unit beside it."""

import math
import re
from contextlib import suppress

from ..journal.spreadsheet import AMBIGUOUS, as_number, trimmed
from .process import Run
from .units import SECONDS, TIME, UNIT, Quantity, standard

UNIT_GROUP = "unit"
UNIT_AT_THE_END = re.compile(rf"(?<=\d)\s*{UNIT}[.,;]?\s*$")
# A unit of time may stand further off than another word may, as in a table or after "± 0.2".
UNIT_BESIDE = re.compile(rf"(?<=\d)(?:[^\S\n]*(?:(?:±|\+/?-)[^\S\n]*[\d.,]+[^\S\n]*)?(?={TIME})|[^\S\t\n]?)({UNIT})")
HOURS_AND_MINUTES = r"(?:(\d+) ?h ?)?(?:(\d+) ?m(?:in)? ?)?"  # as before the seconds in 1m2.5s
HEADING = re.compile(rf"(?:\bin |[(\[\"])({TIME})(?:[)\]\":,]|$)", re.MULTILINE)


class NoNumber(ValueError):
    """Another run may give one. Other errors here are misreadings, which no retry should hide."""


def number_in(text: str, infinite: bool, decimal_mark: str | None = None) -> float | None:
    """With a decimal mark, the number may have separators of thousands too."""
    text = trimmed(text)
    with suppress(ValueError):
        text = str(as_number(text, decimal_mark)) if decimal_mark else text
    try:
        number = float(text)
    except ValueError:
        return None
    return number if math.isfinite(number) or (infinite and not math.isnan(number)) else None


def on_last_line(run: Run, infinite: bool, decimal_mark: str | None) -> Quantity:
    last = "".join(run.output.rstrip().splitlines()[-1:])
    if (number := number_in(last, infinite, decimal_mark)) is None:
        raise NoNumber(
            f"printed no number: its last line must be one finite number, and was {last!r:.200}. "
            "--extract reads a number in other text, --decimal-mark one with commas, and --time needs none"
        )
    return Quantity(number)


def _number_group(pattern: re.Pattern[str]) -> int:
    return 2 if pattern.groupindex.get(UNIT_GROUP) == 1 else 1


def pattern_of(text: str) -> re.Pattern[str]:
    try:
        pattern = re.compile(text, re.MULTILINE)
    except re.error as error:
        raise ValueError(f"--extract {text} is not a regular expression: {error}") from None
    if pattern.groups < _number_group(pattern):
        raise ValueError(f"--extract {text} needs brackets around the number, as in 'took (\\S+) ms'")
    return pattern


def _check_whole(match: re.Match[str], start: int, end: int) -> None:
    """`([\\d.]+) ms` would read "1,234 ms" as 234."""
    before, found, after = match.string[max(0, start - 12) : start], match.string[start:end], match.string[end:][:12]
    cut_before = start == match.start() and re.search(r"\d([.,]|[eE][+-]?)?$|(?<!\w)[-−.]$", before.replace("\n", " "))
    cut_after = end == match.end() and re.match(r"([.,]|[eE][+-]?)?\d", after)
    if cut_before or cut_after:
        raise ValueError(
            f"printed {before + found + after!r}, where --extract takes only {found!r}: "
            "make the pattern match all of the number, or what stands beside it"
        )


def _without_units(text: str, start: int, end: int) -> tuple[int, int]:
    """The span of the number alone, in a group that took all of "900 us" or of "1m2.5s"."""
    if unit := UNIT_AT_THE_END.search(text, start, end):
        end = unit.start()
    larger = re.compile(rf"{HOURS_AND_MINUTES}(?=\d)").match(text, start, end)
    return larger.end() if larger else start, end


def _with_unit(number: float, match: re.Match[str], start: int, end: int) -> Quantity:
    text = match.string
    if UNIT_GROUP in match.re.groupindex:
        return Quantity(number, standard((match[UNIT_GROUP] or "").strip()))
    if not (beside := UNIT_BESIDE.match(text, end)):
        return Quantity(number, "", standard("".join(HEADING.findall(text, 0, start)[-1:])))
    unit = standard(beside[1])
    if unit == "s" and (larger := re.search(rf"(?<![\w.]){HOURS_AND_MINUTES}\Z", text[max(0, start - 30) : start])):
        number += sum(int(count or 0) * SECONDS[name] for count, name in zip(larger.groups(), ("h", "min")))
    return Quantity(number, unit)


def extracted(run: Run, pattern: re.Pattern[str], infinite: bool, decimal_mark: str | None = None) -> Quantity:
    group = _number_group(pattern)
    for text in (each.replace("\r\n", "\n") for each in (run.output, run.errors)):
        if matches := [each for each in pattern.finditer(text) if each[group] is not None]:
            break
    else:
        raise NoNumber("printed no number: nothing matches --extract")
    match = matches[-1]
    start, end = _without_units(text, *match.span(group))
    found = trimmed(text[start:end]).rstrip(".,")
    if "," in found and AMBIGUOUS.fullmatch(found) and not decimal_mark:
        raise ValueError(
            f"printed {found!r}, whose comma may be a decimal mark or a thousands separator: "
            "give --decimal-mark . if it separates thousands, and else --decimal-mark ,"
        )
    if (number := number_in(found, infinite, decimal_mark or ".")) is None:
        raise NoNumber(f"printed no number: --extract found {found!r:.200}")
    _check_whole(match, *match.span(group))
    return _with_unit(number, match, start, start + len(text[start:end].rstrip()))
