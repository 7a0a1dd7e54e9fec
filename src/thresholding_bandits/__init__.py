"""Thresholding bandits under shape constraints: which noisy arms have a mean of at least a threshold?

Start with `classify`, or with `Search` if you take the samples yourself. `simulate` measures an algorithm on
known means, and `worst_case` on the hardest of a family. The names in `__all__` are public; all else is private.
"""

from . import old_pickles, pickles
from .changes.answer import Difference
from .changes.finding import find_change
from .changes.result import ChangeResult
from .changes.summaries import ArmSummary
from .inference.sample_log import Sample
from .interface.arguments import required_budget
from .interface.classifying import classify, classify_anytime
from .interface.continuous import ContinuousResult, classify_continuous
from .interface.result import Certificate, Change, Result
from .interface.sampling import Skip
from .interface.search import Request, Search
from .interface.simulating import simulate
from .levels import Chain
from .notices import AssumptionWarning, JournalWarning
from .research.instances import Bounds, hard_instance, minimax_bounds
from .research.sweep import Slope, Sweep
from .research.worst_case import worst_case

__all__ = [
    "ArmSummary",
    "AssumptionWarning",
    "Bounds",
    "Certificate",
    "Change",
    "ChangeResult",
    "ContinuousResult",
    "Difference",
    "JournalWarning",
    "Request",
    "Result",
    "Sample",
    "Search",
    "Skip",
    "Slope",
    "Sweep",
    "classify",
    "classify_anytime",
    "classify_continuous",
    "find_change",
    "hard_instance",
    "minimax_bounds",
    "required_budget",
    "simulate",
    "worst_case",
]

_public = {name: globals()[name] for name in __all__} | {"Chain": Chain}  # a certificate's arms may be a Chain
pickles.publish(*_public.values())
old_pickles.restore_names(_public)
