"""Where tasks run: worker processes on this machine, or on the machines of a dask.distributed cluster."""

import asyncio
import contextlib
import logging
import math
import pickle
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Executor, Future, ThreadPoolExecutor
from typing import Any

from cupola.version import __version__
from cupola.workers.components import installed_version
from cupola.workers.pool import WorkerPool, local_executor
from domemodel.cores import core_count
from domemodel.errors import ClusterLost, InputError, MissingComponent, WorkerCrash

CONNECT_SECONDS = 10
COUNT_SECONDS = 1
"""How often the workers of a cluster are counted."""


@contextlib.contextmanager
def open_executor(scheduler: str | None = None, workers: int | None = None) -> Iterator[Executor]:
    """With neither choice, this process's own pool, which stays warm for the next call."""
    if workers is not None and workers < 1:
        raise InputError(f"workers is {workers}. Give 1 or more.")
    if scheduler is None and workers is None:
        yield local_executor()
        return
    executor = WorkerPool(workers) if scheduler is None else ClusterExecutor(scheduler)
    try:
        yield executor
    finally:
        executor.shutdown(wait=False)


def capacity(executor: Executor) -> int:
    """How many tasks run at once."""
    return getattr(executor, "size", None) or core_count()


class ClusterExecutor(Executor):
    """Tasks and results travel as bytes, so no disk is shared. Dask runs a lost worker's tasks again elsewhere."""

    def __init__(self, address: str) -> None:
        if installed_version("distributed") is None:
            raise MissingComponent("A scheduler needs dask.distributed. Add it with: cupola doctor --install --cluster")
        from distributed import Client

        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        try:
            with ThreadPoolExecutor(1) as thread:  # In a notebook, this thread has an event loop already.
                thread.submit(asyncio.run, _greet(address)).result()
            self._client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            reason = f" ({error})" if isinstance(error, ValueError) else ""
            raise InputError(
                f'No scheduler answers at "{address}"{reason}. Start one with "dask scheduler", and give the address '
                "that it prints, not that of its dashboard."
            ) from None
        self._tasks = self._client.get_executor(pure=False)
        self._address, self._size, self._counted = address, 1, -math.inf

    @property
    def size(self) -> int:
        """The threads of the workers that are there now, so that a cluster that grows is used."""
        if time.monotonic() - self._counted > COUNT_SECONDS:
            with contextlib.suppress(Exception):  # A lost scheduler is reported by the tasks.
                threads = self._client.sync(self._client.scheduler.ncores, callback_timeout=COUNT_SECONDS * 2)
                self._size = max(1, sum(threads.values()))
            self._counted = time.monotonic()
        return self._size

    def _lost(self) -> ClusterLost:
        return ClusterLost(
            f'The scheduler at "{self._address}" has stopped answering. Start it again and repeat the command. '
            "A sweep keeps the points that it has finished."
        )

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        from distributed import KilledWorker
        from distributed.comm import CommClosedError

        outcome: Future[Any] = Future()

        def finish(remote: Future[bytes]) -> None:
            if not outcome.set_running_or_notify_cancel():
                return
            try:
                outcome.set_result(pickle.loads(remote.result()))
            except (CancelledError, asyncio.CancelledError, CommClosedError):  # Dask cancels all when it is cut off.
                outcome.set_exception(self._lost())
            except KilledWorker:
                outcome.set_exception(WorkerCrash("Several of the cluster's workers died while running this task."))
            except ModuleNotFoundError as error:
                outcome.set_exception(MissingComponent(f"{error} on a cluster worker. Install Cupola on each."))
            except BaseException as error:
                outcome.set_exception(error)

        request = pickle.dumps((fn, args, kwargs))
        if self._client.status != "running":
            raise self._lost()
        try:
            self._tasks.submit(_run_isolated, __version__, request).add_done_callback(finish)
        except Exception:
            if self._client.status == "running":
                raise
            raise self._lost() from None
        return outcome

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        if self._client.status == "running":
            self._tasks.shutdown(wait=wait)
        with contextlib.suppress(OSError, CancelledError):
            self._client.close(timeout=COUNT_SECONDS * 2)


async def _greet(address: str) -> None:
    """Dask's own client waits for ever on a port that is open and does not speak Dask, such as its dashboard's."""
    from distributed import Security
    from distributed.comm import connect

    options = Security().get_connection_args("client")
    connection = await asyncio.wait_for(connect(address, CONNECT_SECONDS, **options), CONNECT_SECONDS)
    await connection.close()


def _run_isolated(version: str, request: bytes) -> bytes:
    """Dask runs tasks in threads, in a folder that it did not choose. gmsh and SfePy can bear neither."""
    if version != __version__:
        raise MissingComponent(f"A cluster worker has Cupola {__version__}, not {version}. Install the same on each.")
    task, args, kwargs = pickle.loads(request)
    return pickle.dumps(local_executor().submit(task, *args, **kwargs).result())
