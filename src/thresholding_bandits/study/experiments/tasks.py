"""Work that may run side by side. It is divided by what it is, so no result depends on the cores or the order."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextvars import ContextVar
from itertools import islice
from typing import Any, NamedTuple

BLOCK_SECONDS = 1.0  # long enough to repay handing it to a worker
MOST_AT_ONCE = 256


class Task(NamedTuple):
    """A call with a random stream of its own. It and its result must be fit to pickle."""

    call: Callable[[], Any]
    seconds: float  # a rough estimate, on one core
    splits: bool = False  # it leaves all its heavy work to tasks of its own, through `fan_out`


def _in_turn(tasks: Sequence[Task]) -> list[Any]:
    return [task.call() for task in tasks]


# The workflow sets one that shares the tasks among its workers.
dispatcher: ContextVar[Callable[[Sequence[Task]], list[Any]]] = ContextVar("dispatcher", default=_in_turn)


def fan_out(tasks: Iterable[Task]) -> list[Any]:
    """The tasks' results, in their order."""
    return dispatcher.get()(list(tasks))


def fan_out_gradually(tasks: Iterator[Task]) -> Iterator[Any]:
    """The same, for tasks that may be too many to hold."""
    while batch := list(islice(tasks, MOST_AT_ONCE)):
        yield from fan_out(batch)


def blocks(count: int, seconds_each: float) -> Iterator[range]:
    """`range(count)`, in stretches that are each worth a task."""
    size = max(1, int(BLOCK_SECONDS / seconds_each))
    return (range(start, min(start + size, count)) for start in range(0, count, size))
