"""What is made from tables: figures, and other tables. Each declares what it reads, beside its function."""

from collections.abc import Callable
from typing import Any, NamedTuple

from .tables import Tables

Maker = Callable[[Tables], Any]


class Product(NamedTuple):
    make: Maker  # returns a matplotlib figure, or a data frame
    tables: tuple[str, ...]
    caption: str

    @property
    def name(self) -> str:
        return self.make.__name__.replace("_", "-")


def made_from(*tables: str, caption: str = "") -> Callable[[Maker], Product]:
    """Declare a figure or a derived table. Its file is named after its function."""
    return lambda make: Product(make, tables, caption)
