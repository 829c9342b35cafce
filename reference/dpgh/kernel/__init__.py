"""Everything that privacy rests on. Algorithms may use the names below, and nothing else of it."""

from dpgh.kernel.batch import SCALE_SLACK
from dpgh.kernel.charges import difference_sensitivity, longest_path
from dpgh.kernel.global_cut import PADDING_RATIO, global_cut_plan, log_odds
from dpgh.kernel.secret import SecretGraph

__all__ = [
    "PADDING_RATIO",
    "SCALE_SLACK",
    "SecretGraph",
    "difference_sensitivity",
    "global_cut_plan",
    "log_odds",
    "longest_path",
]
