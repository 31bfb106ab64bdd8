"""Small self-contained functions: ints and floats in, numbers out.

They know no containers, labels, missing values, notes or printing, and they refuse what
they cannot serve. A function of `stats_core` with the same name gives the same numbers.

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
