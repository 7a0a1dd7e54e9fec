"""The package's warnings."""

import sys
import warnings
from typing import Any


class AssumptionWarning(UserWarning):
    """The samples contradict the shape or σ, drift, or have spikes, so nothing about the answer is sure."""


class JournalWarning(UserWarning):
    """A journal's last line was half written, and has been dropped."""


def warn(message: str, category: type[Warning]) -> None:
    """Blame the user's line, however deep in the package this is."""
    frame: Any = sys._getframe()
    level = 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("thresholding_bandits."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
