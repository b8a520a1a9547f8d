"""Design concrete and steel domes with fast solvers, and confirm them by finite elements.

>>> result = cupola.run("hall.toml")
>>> result.verdict
'confirmed'
>>> result.save("hall-results")
"""

from typing import TYPE_CHECKING, Any

from cupola.own_packages import claim
from cupola.version import __version__ as __version__

if TYPE_CHECKING:
    from cupola.api import (
        CompareResult,
        CupolaError,
        InputError,
        MissingComponent,
        ShellResult,
        SuiteResult,
        SweepResult,
        TrussResult,
        analyse,
        analyze,
        compare,
        example,
        load_result,
        optimise,
        optimize,
        run,
        sweep,
        verify,
    )

__all__ = [
    "CompareResult",
    "CupolaError",
    "InputError",
    "MissingComponent",
    "ShellResult",
    "SuiteResult",
    "SweepResult",
    "TrussResult",
    "analyse",
    "analyze",
    "compare",
    "example",
    "load_result",
    "optimise",
    "optimize",
    "run",
    "sweep",
    "verify",
]


def __getattr__(name: str) -> Any:
    """The public names all live in `cupola.api`. It is imported on first use, so that `cupola --help` comes at once."""
    if name not in __all__:
        raise AttributeError(f"module 'cupola' has no attribute '{name}'")
    claim()
    from cupola import api

    return getattr(api, name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
