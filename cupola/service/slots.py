"""Warm worker processes whose task can be stopped, by a time limit or from another thread."""

import queue
import threading
from collections.abc import Callable
from typing import Any

from cupola.service.messages import Refusal
from cupola.workers.pool import Worker
from domemodel.errors import WorkerCrash


class Overdue(WorkerCrash):
    """A task passed its time limit."""


class Slot:
    """One process at a time. One that has been stopped, or has died, is replaced."""

    def __init__(self) -> None:
        self._worker: Worker | None = None

    def ready(self) -> Worker:
        if self.has_died:
            self.close()
        self._worker = self._worker or Worker()
        return self._worker

    @property
    def has_died(self) -> bool:
        return self._worker is not None and not self._worker.is_alive

    def stop(self) -> None:
        if worker := self._worker:
            worker.process.kill()
            worker.process.wait()

    def close(self) -> None:
        worker, self._worker = self._worker, None
        if worker:
            worker.close()


def call_within(seconds: float, worker: Worker, task: Callable[..., Any], *args: Any) -> Any:
    late = threading.Event()

    def end() -> None:
        late.set()
        worker.process.kill()
        worker.process.wait()

    timer = threading.Timer(min(seconds, threading.TIMEOUT_MAX), end)
    timer.daemon = True
    timer.start()
    try:
        return worker.call(task, *args)
    except WorkerCrash:
        if late.is_set():
            raise Overdue(f"The work passed its time limit of {seconds:g} s and was stopped.") from None
        raise
    finally:
        timer.cancel()
        timer.join()


class Analysts:
    """Processes for answers that a client waits for. They take no jobs, so a long queue does not hold them up."""

    def __init__(self, size: int, most_waiting: int, seconds: float) -> None:
        self._slots, self._seconds = [Slot() for _ in range(size)], seconds
        self._closed = False
        self._places = threading.Semaphore(most_waiting)
        self._free: queue.LifoQueue[Slot] = queue.LifoQueue()  # The one used last is the warmest.
        for slot in self._slots:
            self._free.put(slot)

    def call(self, task: Callable[..., Any], *args: Any) -> Any:
        """A task whose process dies is tried once more."""
        if not self._places.acquire(blocking=False):
            raise Refusal(429, "Too many analyses are waiting. Try again shortly, or send them as jobs.")
        slot = self._free.get()
        try:
            try:
                return call_within(self._seconds, worker := slot.ready(), task, *args)
            except WorkerCrash as crash:
                if isinstance(crash, Overdue) or worker.is_alive or self._closed:
                    raise
            return call_within(self._seconds, slot.ready(), task, *args)
        except Overdue as error:
            raise Refusal(422, f"{error} Send it as a job.") from None
        finally:
            self._free.put(slot)
            self._places.release()

    def close(self) -> None:
        self._closed = True
        for slot in self._slots:
            slot.close()
