"""CSV as spreadsheets save it: any usual encoding, separator and decimal mark, and text that stays text."""

import codecs
import csv
import io
import math
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any

from ..levels import printable, text_of

MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
SEPARATORS = ",;\t|"
MOST_DIGITS = 15  # a spreadsheet rounds any more
# What a spreadsheet leaves alone: it starts with a letter, and is no truth value or date.
PLAIN_TEXT = re.compile(r"(?!true$|false$|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\D*\d)[^\W\d_]", re.I)
GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,' ])\d{3}(\1\d{3})*((?!\1)[.,]\d*)?")
AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")


def encoding_of(content: bytes) -> str:
    """UTF-8 also stands for the old code pages, whose other bytes are carried along unread."""
    for mark, encoding in MARKS.items():
        if content.startswith(mark):
            return encoding
    return "utf-16-le" if content[1:4:2] == b"\0\0" else "utf-16-be" if content[0:3:2] == b"\0\0" else "utf-8"


def as_cell(value: Any, decimal_mark: str = ".") -> str:
    """A number, or text on one line that no spreadsheet will take for a formula, a number or a date."""
    if isinstance(value, float) and math.isfinite(value):
        # Where the mark is the other one, three decimals would pass for thousands.
        return re.sub(r"\.\d{3}(?!\d)", r"\g<0>0", repr(float(value))).replace(".", decimal_mark)
    if type(value) is int and abs(value) < 10**MOST_DIGITS:
        return str(value)
    text = printable(text_of(value))
    return text if PLAIN_TEXT.match(text) else f"'{text}"


def as_line(cells: Sequence[str], separator: str, newline: str, quoted: bool = False) -> str:
    line = io.StringIO()
    # Quotes keep a cell whole in a spreadsheet that splits on another separator too.
    risky = any(other in cell for cell in cells for other in ";|")
    quoting: Any = csv.QUOTE_ALL if quoted or risky else csv.QUOTE_MINIMAL
    csv.writer(line, delimiter=separator, lineterminator=newline, quoting=quoting).writerow(cells)
    return line.getvalue()


def trimmed(cell: str) -> str:
    return " ".join(cell.replace("\ufeff", "").replace("−", "-").split()).removeprefix("'")


def decimal_mark_of(cells: Iterable[str], separator: str) -> str | None:
    """From the numbers that can be read only one way, or else from the separator. None if that can't tell."""
    marks = {found[0] for cell in cells if not GROUPED.fullmatch(cell) and (found := re.search("[.,]", cell))}
    return {",": ".", ";": ","}.get(separator) if not marks else marks.pop() if len(marks) == 1 else None


def as_number(cell: str, decimal_mark: str | None) -> Decimal:
    text = cell
    if AMBIGUOUS.fullmatch(text):
        if decimal_mark is None:
            raise ValueError(f"{cell!r} may have a decimal mark or a thousands separator: write it with neither")
        text = text if decimal_mark in text else re.sub("[.,]", "", text)
    elif grouped := GROUPED.fullmatch(text):
        text = text.replace(grouped[1], "")
    if not re.fullmatch(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d{1,3})?", text):
        raise ValueError(f"{cell!r} is not a number")
    return Decimal(text.replace(",", "."))
