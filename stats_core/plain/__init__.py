"""The formulas: lists of ints and floats in, numbers out.

This is the lowest public layer. It knows no containers, labels, missing values, notes or printing,
and it refuses what it cannot serve. The functions of `stats_core` call the same formulas, so a
program moves up to them by changing its import.

To copy some of these into a project, with only what they need:

    python -m stats_core.vendor --plain myapp/stats.py wilson_interval mcnemar
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ._public import *  # noqa: F403
else:  # on first use, so that a full test loads only its own formulas

    def __dir__() -> list[str]:
        return __getattr__("__all__")

    def __getattr__(name: str) -> object:
        if name == "__all__" or not name.startswith("_"):
            from . import _public

            if name == "__all__" or name in _public.__all__:
                globals()[name] = value = getattr(_public, name)
                return value
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
