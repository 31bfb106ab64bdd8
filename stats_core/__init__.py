# SPDX-License-Identifier: MIT
"""Do these groups differ, which ones, and by how much?

Names are imported on first use, so a program pays only for the tests that it runs.
"""

from . import _pickles, _public  # noqa: F401  (_pickles serves the paths in released pickles)

__version__ = "0.5.0"

TYPE_CHECKING = False  # type checkers read this name as true, and typing need not be loaded yet
if TYPE_CHECKING:
    from ._static import *  # noqa: F403
else:  # hidden, so that a type checker still reports a misspelt name
    __all__ = sorted(_public.HOMES)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]

    def __getattr__(name: str) -> object:
        if name not in _public.HOMES:
            hint = _public.hint_for(name)
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}{hint}")
        globals()[name] = value = _public.load(name)
        return value


def _for_freezers() -> None:
    """Never called. Nuitka and its like follow this import to the lazily loaded modules."""
    from . import _static  # noqa: F401
