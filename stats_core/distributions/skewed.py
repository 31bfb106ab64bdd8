"""Where the pickles of 0.1.0 look for these classes."""

from .beta import Beta
from .chi_squared import ChiSquared
from .f import F
from .gamma import Gamma

__all__ = ["Beta", "ChiSquared", "F", "Gamma"]
