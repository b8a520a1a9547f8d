"""The errors that a user sees. Each message says where, what, and what to do."""

from collections.abc import Iterable
from difflib import get_close_matches

INTERNAL_FAULT = 4


class CupolaError(Exception):
    """Base of every error that Cupola raises on purpose."""

    exit_status = 1


class InputError(CupolaError, ValueError):
    """The problem, or a file that it names, cannot be used."""

    exit_status = 2


class MissingComponent(CupolaError):
    """An optional package or system library is not installed."""

    exit_status = 3


class ClusterLost(CupolaError):
    """The scheduler of a cluster stopped answering, so no more work can be done there."""

    exit_status = MissingComponent.exit_status


class DiskFull(InputError):
    """A file could not be written for want of room."""


class WorkerCrash(CupolaError):
    """A worker process died in the middle of a task."""

    exit_status = INTERNAL_FAULT


def explain(error: BaseException) -> tuple[str, int]:
    """What to tell the user of any error, and the exit status."""
    if isinstance(error, CupolaError):
        return str(error), error.exit_status
    if isinstance(error, MemoryError):
        return "The memory ran out. Make the model smaller, or use fewer --workers.", INTERNAL_FAULT
    return f"Cupola has met a fault of its own ({type(error).__name__}: {error}).", INTERNAL_FAULT


def suggest(word: object, choices: Iterable[str]) -> str:
    """A sentence that offers the nearest valid word, or lists them all."""
    by_lower = {choice.lower(): choice for choice in choices}
    nearest = get_close_matches(str(word).lower()[:100], by_lower, n=1)
    if nearest:
        return f'Did you mean "{by_lower[nearest[0]]}"?'
    return f"Choose from: {', '.join(by_lower.values())}."
