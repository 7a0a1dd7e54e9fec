"""Thresholding bandits under shape constraints. The names in `__all__` are public; all else is private."""

from .interface.anytime import classify_anytime
from .interface.choices import required_budget
from .interface.classifying import Result, classify
from .interface.continuous import ContinuousResult, classify_continuous
from .interface.simulating import simulate

__all__ = [
    "ContinuousResult",
    "Result",
    "classify",
    "classify_anytime",
    "classify_continuous",
    "required_budget",
    "simulate",
]
