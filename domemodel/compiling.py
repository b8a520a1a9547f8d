"""Compiling by numba, with a cache that cannot go stale, and whose damage costs only a compilation."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

_ROOT = Path(__file__).resolve().parents[1]


def _or_else(use_cache: Callable[..., Any], nothing: Callable[[], Any]) -> Callable[..., Any]:
    """A crash or a full disk can leave a file of the cache empty or cut short. It then counts as absent."""

    def guarded(*args: Any) -> Any:
        try:
            return use_cache(*args)
        except Exception:  # Unpickling damaged bytes can raise anything.
            return nothing()

    return guarded


def compiler(*sources: str) -> Callable[..., Any]:
    """A decorator for kernels whose callees and constants lie in these files, given as patterns from the top package.

    numba renews its cache only when a kernel's own file changes, so an upgrade of a clause alone would go unnoticed.
    """
    files = sorted(path for pattern in sources for path in _ROOT.glob(pattern))
    stamp = hashlib.sha256(b"".join(path.read_bytes() for path in files)).hexdigest()

    def compiled(
        function: Callable[..., Any] | None = None,
        *,
        allocates: bool = False,
        inline: bool = False,
        nogil: bool = False,
    ) -> Any:
        """A kernel that `allocates` no array is spared the counting of references, which can take half its time.

        With `nogil` other threads run beside it. That pays only in a kernel that takes 0.1 ms or more.
        """
        from numba import njit

        if function is None:
            return lambda given: compiled(given, allocates=allocates, inline=inline, nogil=nogil)
        options: dict[str, Any] = {"error_model": "numpy", "_nrt": allocates, "forceinline": inline, "nogil": nogil}
        kernel: Any = njit(**options)(function)
        if hasattr(kernel, "enable_caching"):  # It has not, where compiling is switched off.
            try:
                kernel.enable_caching()
                index = kernel._cache._cache_file
                index._source_stamp = (index._source_stamp, stamp)
                index._load_index = _or_else(index._load_index, dict)
                kernel._cache.load_overload = _or_else(kernel._cache.load_overload, lambda: None)
                kernel._cache.save_overload = _or_else(kernel._cache.save_overload, lambda: None)
            except RuntimeError:  # No folder can be written to, so each process compiles.
                pass
        return kernel

    return compiled


def needs_compiling(kernel: Any) -> bool:
    """Whether the next call will compile, and so take long."""
    index = getattr(getattr(kernel, "_cache", None), "_cache_file", None)
    return not getattr(kernel, "signatures", True) and not (index and index._load_index())
