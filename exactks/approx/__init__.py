"""The papers' approximations, to any number of digits. None of them is an exact probability.

Each returns an `Approximation`. Sizes come in either order, and z = d sqrt(mn/(m + n)).
"""

from ._compare import Comparison, compare
from ._hodges import hodges_2_7, hodges_4_10, hodges_5_1, hodges_5_2, hodges_5_3, oscillation, psi, twice_p1_star
from ._kanno import kanno_3_2, kanno_3_3, kanno_one_sample
from ._limits import conover_limit, nag_prob_2_sample_ks, smirnov
from ._value import Approximation

__all__ = [
    "Approximation", "Comparison", "compare", "conover_limit", "hodges_2_7", "hodges_4_10", "hodges_5_1", "hodges_5_2",
    "hodges_5_3", "kanno_3_2", "kanno_3_3", "kanno_one_sample", "nag_prob_2_sample_ks", "oscillation", "psi", "smirnov",
    "twice_p1_star",
]  # fmt: skip
