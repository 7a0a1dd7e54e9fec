"""Work that may run side by side. It is divided by what it is, so no result depends on the cores or the order."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextvars import ContextVar
from itertools import islice
from typing import Any, NamedTuple

BLOCK_SECONDS = 1.0  # long enough to repay handing it to a worker
MOST_AT_ONCE = 256


class Piece(NamedTuple):
    """A call with a random stream of its own. It and its result must be fit to pickle."""

    call: Callable[[], Any]
    seconds: float  # a rough estimate, on one core
    splits: bool = False  # it leaves all its heavy work to pieces of its own, through `fan_out`


def _in_turn(pieces: Sequence[Piece]) -> list[Any]:
    return [piece.call() for piece in pieces]


# The workflow sets one that shares the pieces among its workers.
dispatcher: ContextVar[Callable[[Sequence[Piece]], list[Any]]] = ContextVar("dispatcher", default=_in_turn)


def fan_out(pieces: Iterable[Piece]) -> list[Any]:
    """The pieces' results, in their order."""
    return dispatcher.get()(list(pieces))


def fan_out_gradually(pieces: Iterator[Piece]) -> Iterator[Any]:
    """The same, for pieces that may be too many to hold."""
    while batch := list(islice(pieces, MOST_AT_ONCE)):
        yield from fan_out(batch)


def blocks(count: int, seconds_each: float) -> Iterator[range]:
    """`range(count)`, in stretches that are each worth a piece."""
    size = max(1, int(BLOCK_SECONDS / seconds_each))
    return (range(start, min(start + size, count)) for start in range(0, count, size))
