"""Fuzzy numbers, rating scales, pools of opinion, dependent gates and risk levels."""

from fuzzy.evidence import Evidence, dempster, yager
from fuzzy.gates import and_gate, at_least, or_gate
from fuzzy.pools import linear_pool, similarity_pool
from fuzzy.ranking import LEVELS, overlap, risk_degrees, risk_level
from fuzzy.scales import Scale, onisawa, rating
from fuzzy.tfn import TFN

__all__ = [
    "LEVELS",
    "TFN",
    "Evidence",
    "Scale",
    "and_gate",
    "at_least",
    "dempster",
    "linear_pool",
    "onisawa",
    "or_gate",
    "overlap",
    "rating",
    "risk_degrees",
    "risk_level",
    "similarity_pool",
    "yager",
]
