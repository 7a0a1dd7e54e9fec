"""The number in what a command printed, and the unit beside it."""

import math
import re
from contextlib import suppress

from ..journal.spreadsheet import AMBIGUOUS, as_number, trimmed
from .process import Run
from .units import SECONDS, SIZE, TIME, UNIT, Quantity, standard

UNIT_GROUP = "unit"
UNIT_AT_THE_END = re.compile(rf"(?<=\d)\s*{UNIT}[.,;]?\s*$")
# A unit of time or of size may stand further off than another word may, as in a table or after "± 0.2".
FAR = r"[^\S\n]*(?:(?:±|\+/?-)[^\S\n]*[\d.,]+[^\S\n]*)?"
UNIT_BESIDE = re.compile(rf"(?<=\d)(?:{FAR}(?={TIME}|{SIZE})|[^\S\t\n]?)({UNIT})")
# A long time comes in parts: 1m2.5s, 1min 3s, 2h 5m, or on a clock 1:02.5 and 1:00:02.
IN_PARTS = re.compile(r"(?<![\w.,])(?:(?P<h>\d+) ?h ?)?(?P<min>\d+) ?m(?:in)?(?: ?(?P<s>\d+(?:[.,]\d+)?) ?s(?:ec)?)?\b")
ON_A_CLOCK = re.compile(r"(?:(?P<h>\d+):)?(?P<min>\d+):(?P<s>[0-5]\d(?:[.,]\d+)?)(?![\d:.]| ?h\b)")
LONGEST_TIME = 40  # characters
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
    """`([\\d.]+) ms` would read "1,234 ms" as 234, and "1:02.5" as 2.5."""
    before, found, after = match.string[max(0, start - 12) : start], match.string[start:end], match.string[end:][:12]
    cut_before = start == match.start() and re.search(r"\d([.,]|[eE][+-]?)?$|(?<!\w)[-−.]$", before.replace("\n", " "))
    is_on_a_clock = re.search(r"(?<![\w:.])(?=[0:]*[1-9])\d\d?:(\d\d:)?\Z", before) and found[:2].isdecimal()
    cut_after = end == match.end() and re.match(r"([.,]|[eE][+-]?)?\d", after)
    if cut_before or cut_after or (start == match.start() and is_on_a_clock):
        raise ValueError(
            f"printed {before + found + after!r}, where --extract takes only {found!r}: "
            "make the pattern match all of the number, or what stands beside it"
        )


def _time_in_parts(text: str, start: int, end: int) -> Quantity | None:
    """A pattern may take any part of 1m2.5s, but must take a clock from its start, since p99:12 is no time."""
    near = IN_PARTS.finditer(text, max(0, start - LONGEST_TIME), start + LONGEST_TIME)
    time = next((each for each in near if each.start() <= start < each.end() and (each["h"] or each["s"])), None)
    if not (time := time or (ON_A_CLOCK.match(text, start) if ":" in text[start:end] else None)):
        return None
    counts = {name: float(count.replace(",", ".")) for name, count in time.groupdict().items() if count}
    return Quantity(sum(count * SECONDS[name] for name, count in counts.items()), "s")


def _with_unit(number: float, match: re.Match[str], start: int, end: int) -> Quantity:
    text = match.string
    if UNIT_GROUP in match.re.groupindex:
        return Quantity(number, standard((match[UNIT_GROUP] or "").strip()))
    if beside := UNIT_BESIDE.match(text, end):
        return Quantity(number, standard(beside[1]))
    named = HEADING.findall(text, 0, start)[-1:] or HEADING.findall(text, end)[:1]
    return Quantity(number, "", standard("".join(named)))


def extracted(run: Run, pattern: re.Pattern[str], infinite: bool, decimal_mark: str | None = None) -> Quantity:
    group = _number_group(pattern)
    for text in (each.replace("\r\n", "\n") for each in (run.output, run.errors)):
        if matches := [each for each in pattern.finditer(text) if each[group] is not None]:
            break
    else:
        raise NoNumber("printed no number: nothing matches --extract")
    match = matches[-1]
    start, end = match.span(group)
    if UNIT_GROUP not in pattern.groupindex and (time := _time_in_parts(text, start, end)):
        return time
    if unit := UNIT_AT_THE_END.search(text, start, end):  # the group took all of "900 us"
        end = unit.start()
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
