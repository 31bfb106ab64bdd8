"""What the densities of the laws on positive numbers share."""

from __future__ import annotations

import math

from ..special.arithmetic import FLOATS, Arithmetic, FloatsFallShort
from ..special.incomplete import gamma_front

# Above this shape, the distance from the mean must be formed before anything is rounded.
_NARROW = 100


def gamma_log_density(a: float, scale: float, x: float, using: Arithmetic) -> float:
    if x == 0:
        return at_the_edge(a, 1 / scale, using)
    refuse_floats_if_narrow(a, using)
    return gamma_front(a, x / scale, x / scale - a, using) - checked_log(x, using)


def at_the_edge(shape: float, density_at_shape_one: float, using: Arithmetic) -> float:
    """The ln of a density that behaves like x^(shape − 1), at x = 0."""
    if shape == 1:
        return checked_log(density_at_shape_one, using)
    return math.inf if shape < 1 else -math.inf


def checked_log(x: float, using: Arithmetic) -> float:
    if not using.smallest < x < using.largest:
        raise FloatsFallShort
    return using.log(x)


def refuse_floats_if_narrow(shape: float, using: Arithmetic) -> None:
    if using is FLOATS and shape > _NARROW:
        raise FloatsFallShort
