"""Work that lies mostly in compiled kernels, spread over two cores."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

from domemodel.cores import core_count

Item = TypeVar("Item")
Answer = TypeVar("Answer")
_THREADS = 2
"""The Python between the kernels runs on one core at a time, so more threads would only wait."""


def map_on_threads(work: Callable[[Item], Answer], items: Iterable[Item]) -> Iterator[Answer]:
    """As `map`, in the same order. It keeps only a few items ahead, so little is lost if the caller stops early."""
    if core_count() == 1:
        yield from map(work, items)
        return
    with ThreadPoolExecutor(_THREADS) as threads:
        pending: deque[Future[Answer]] = deque()
        for item in items:
            pending.append(threads.submit(work, item))
            if len(pending) > _THREADS:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
