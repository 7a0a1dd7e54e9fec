"""Thresholding bandits under shape constraints: which noisy arms have a mean of at least a threshold?

Start with `classify`, or with `Search` if you take the samples yourself. `simulate` measures an algorithm on
known means. The names in `__all__` are public; all else is private.
"""

from .interface.anytime import classify_anytime
from .interface.choices import required_budget
from .interface.classifying import classify
from .interface.continuous import ContinuousResult, classify_continuous
from .interface.notices import AssumptionWarning, JournalWarning
from .interface.record import Sample
from .interface.result import Certificate, Result
from .interface.search import Request, Search
from .interface.session import Skip
from .interface.simulating import simulate

__all__ = [
    "AssumptionWarning",
    "Certificate",
    "ContinuousResult",
    "JournalWarning",
    "Request",
    "Result",
    "Sample",
    "Search",
    "Skip",
    "classify",
    "classify_anytime",
    "classify_continuous",
    "required_budget",
    "simulate",
]
