"""Pickles that outlive the package's layout: they hold a format version, plain values, and public names only."""

from typing import Any

FORMAT_VERSION = 2  # version 1 held the package's private objects, and old_pickles.py reads it
_VERSION_KEY = "format_version"


class PickledAsValues:
    """A base for a public result type. By default it stores the attributes, so those must be plain values."""

    def _to_values(self) -> dict[str, Any]:
        return dict(vars(self))

    @classmethod
    def _from_values(cls, values: dict[str, Any], version: int) -> dict[str, Any]:
        """The attributes, from what `_to_values` gave in that format version."""
        return values

    def __getstate__(self) -> dict[str, Any]:
        return {_VERSION_KEY: FORMAT_VERSION} | self._to_values()

    def __setstate__(self, state: dict[str, Any]) -> None:
        values = dict(state)
        if (version := values.pop(_VERSION_KEY, 1)) > FORMAT_VERSION:
            raise ValueError(
                f"this {type(self).__name__} was pickled in format {version} by a newer thresholding-bandits, "
                f"and this one reads formats up to {FORMAT_VERSION}: upgrade it"
            )
        vars(self).update(self._from_values(values, version))


def publish(*objects: Any) -> None:
    """Have pickles name these classes and functions by the package, and not by the private module that defines them."""
    for each in objects:
        each.__module__ = __package__
