"""Worker processes for gmsh, SfePy and PyVista.

Those libraries print to standard output, run code found in the working directory, and crash under threads or without
OpenGL. So each worker is a fresh interpreter in an empty folder of its own, and its death touches one task only,
which is tried again.
`multiprocessing` would import the user's main script again in each worker.
"""

import atexit
import contextlib
import functools
import itertools
import os
import pickle
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from pathlib import Path
from typing import Any

from domemodel.cores import core_count
from domemodel.errors import WorkerCrash
from verification.executors import InlineExecutor

IN_WORKER = "CUPOLA_IN_WORKER"
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS"), "1")
_ROOT = str(Path(__file__).resolve().parents[2])
_START = (
    "import sys; root = sys.argv[2]; root in sys.path or sys.path.insert(0, root); sys.path += sys.argv[3:];"
    "from cupola.workers.process import serve; serve(int(sys.argv[1]))"
)
ATTEMPTS = 3
"""A task whose process dies is run in a new one, since the cause may lie outside it, such as a want of memory."""
_PATIENCE = 0.8
"""A new worker takes about so many seconds to import its libraries, so a task waits as long for a busy one."""


class Worker:
    """One process, which runs one task at a time."""

    def __init__(self) -> None:
        self._folder = tempfile.TemporaryDirectory(prefix="cupola-worker-", ignore_cleanup_errors=True)
        self._log = Path(self._folder.name, "output.log")
        environment = os.environ | ONE_THREAD | {IN_WORKER: "1"}
        # The user's path goes last, where it can supply a library and cannot replace one.
        user_path = [entry for entry in environment.pop("PYTHONPATH", "").split(os.pathsep) if os.path.isabs(entry)]
        if not os.access(os.path.expanduser("~"), os.W_OK):  # SfePy cannot start unless it can write there.
            environment["HOME"] = environment["USERPROFILE"] = self._folder.name
        with self._log.open("wb") as log:
            self.process = subprocess.Popen(
                [sys.executable, "-P", "-c", _START, str(os.getpid()), _ROOT, *user_path],
                cwd=self._folder.name,
                env=environment,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=log,
            )

    def call(self, task: Callable[..., Any], *args: Any, **kwargs: Any) -> Any:
        """Run a module-level function in the process, and return or raise what it does."""
        assert self.process.stdin and self.process.stdout
        request = pickle.dumps((task, args, kwargs))
        try:
            pickle.dump(request, self.process.stdin)
            self.process.stdin.flush()
            reply = pickle.load(self.process.stdout)
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            status = self.process.wait()
            ending = f"was stopped by {signal.Signals(-status).name}" if status < 0 else f"ended with status {status}"
            raise WorkerCrash(f"A worker process {ending}. {self._last_output()}".strip()) from None
        succeeded, value = pickle.loads(reply)
        if succeeded:
            return value
        raise value

    @property
    def is_alive(self) -> bool:
        return self.process.poll() is None

    def _last_output(self) -> str:
        try:
            return self._log.read_text(errors="replace")[-400:].strip()
        except OSError:
            return ""

    def close(self) -> None:
        self.process.kill()
        self.process.wait()
        for stream in (self.process.stdin, self.process.stdout):
            with contextlib.suppress(OSError):
                if stream:
                    stream.close()
        self._folder.cleanup()


class WorkerPool(Executor):
    """Workers start when first needed and stay warm. A dead one is replaced."""

    def __init__(self, size: int | None = None, attempts: int = ATTEMPTS) -> None:
        self.size, self._attempts = size or core_count(), attempts
        self._threads = ThreadPoolExecutor(self.size)
        self._idle: list[Worker] = []
        self._closed = False
        self._workers: set[Worker] = set()
        self._lock = threading.Condition()
        self._painter: WorkerPool | None = None

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        return self._threads.submit(self._call, fn, args, kwargs)

    def _call(self, task: Callable[..., Any], args: tuple[Any, ...], kwargs: dict[str, Any]) -> Any:
        for attempt in itertools.count(1):
            worker = self._take()
            try:
                return worker.call(task, *args, **kwargs)
            except WorkerCrash:
                if worker.is_alive or attempt == self._attempts:
                    raise
            finally:
                with self._lock:
                    self._idle.append(worker)
                    self._lock.notify()

    def _take(self) -> Worker:
        with self._lock:
            self._lock.wait_for(lambda: self._idle or self._closed or not self._workers, _PATIENCE)
            if self._closed:
                raise WorkerCrash("The worker processes have been shut down.")
            while self._idle:
                if (worker := self._idle.pop()).is_alive:
                    return worker
                self._workers.discard(worker)
                worker.close()
            self._workers.add(worker := Worker())
            return worker

    def painter(self) -> "WorkerPool":
        with self._lock:
            self._painter = self._painter or WorkerPool(1, attempts=1)  # Without OpenGL it would crash each time.
            return self._painter

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Without `wait`, running tasks are killed."""
        if self._painter:
            self._painter.shutdown(wait, cancel_futures=cancel_futures)
        self._threads.shutdown(wait=wait, cancel_futures=cancel_futures or not wait)
        with self._lock:
            workers, self._workers, self._closed = self._workers, set(), True
            self._lock.notify_all()
        for worker in workers:
            worker.close()


def for_pictures(executor: Executor) -> Executor:
    """A local pool draws in one more process, so that PyVista is loaded once and its crash costs no warm solver."""
    return executor.painter() if isinstance(executor, WorkerPool) else executor


@functools.cache
def local_executor() -> Executor:
    """This process's warm pool. A worker is isolated already, and runs its own subtasks."""
    if os.environ.get(IN_WORKER):
        return InlineExecutor()
    pool = WorkerPool()
    atexit.register(pool.shutdown, wait=False)
    return pool
