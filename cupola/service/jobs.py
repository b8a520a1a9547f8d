"""Running the stored jobs, each in a process of its own."""

import contextlib
import itertools
import json
import logging
import shutil
import threading
from pathlib import Path

from cupola.service import tasks
from cupola.service.admission import Admission
from cupola.service.messages import Figures, Job, JobProgress, JobRequest, Outcome, Refusal
from cupola.service.settings import Settings
from cupola.service.slots import Overdue, Slot, call_within
from cupola.service.store import Store, Unavailable
from cupola.workers.pool import ATTEMPTS
from domemodel.errors import INTERNAL_FAULT, DiskFull, InputError, WorkerCrash, explain
from domemodel.problem import validate_table
from domemodel.trees import Tree

RETRY_SECONDS = 1
FULL_DISK_SECONDS = 10
_CANCELLED = Outcome(status="cancelled")


def _gone(name: str) -> str:
    return f"The job was done, but {name} has been removed from the service's folder. Send the job again."


class Jobs:
    """A job that was running when the service ended, however it ended, starts again. A sweep keeps its points."""

    def __init__(self, settings: Settings) -> None:
        self.settings, self.store = settings, Store(settings.data / "jobs.sqlite")
        self._running: dict[str, Slot] = {}
        self._changed = threading.Condition()
        self._closed = False
        self._disk_faults: dict[str, str] = {}
        try:
            self.store.requeue_running()
        except Unavailable as error:
            raise InputError(str(error)) from None
        self._threads = [threading.Thread(target=self._serve, daemon=True) for _ in range(settings.jobs_at_once)]
        self._threads.append(threading.Thread(target=self._add_figures, daemon=True))
        for thread in self._threads:
            thread.start()

    def folder(self, job: str) -> Path:
        return self.settings.data / "jobs" / job

    def submit(self, tree: Tree) -> Job:
        request, limits = validate_table(JobRequest, tree), self.settings.limits
        name, span = Admission(limits).job(request)
        job = self.store.add(request.verb, name, tree, limits.queued_jobs, span)
        with self._changed:
            self._changed.notify_all()
        return job

    def fault(self) -> str:
        """Why jobs can be neither accepted nor finished for now; empty when all is well."""
        return self.store.fault() or next(iter(list(self._disk_faults.values())), "")

    def get(self, key: str) -> Job:
        job = self.with_progress(self.store.get(key))
        if job.status == "done":
            job.files = [name for name in job.files if (self.folder(key) / name).is_file()]
            job.error = None if "result.json" in job.files else _gone("result.json")
        return job

    def with_progress(self, job: Job) -> Job:
        if job.status == "done":
            job.progress = JobProgress(message="Done", fraction=1)
        elif job.status == "running":
            with contextlib.suppress(OSError, ValueError):
                job.progress = JobProgress.model_validate_json((self.folder(job.id) / tasks.PROGRESS_FILE).read_bytes())
        return job

    def file(self, key: str, name: str) -> bytes:
        """Only a name that the job itself wrote becomes a path."""
        job = self.store.get(key)
        if job.status != "done":
            raise Refusal(409, f"The job is {job.status}. It has files only once it is done.")
        if name not in job.files:
            raise Refusal(404, f"The job has no such file. It has: {', '.join(job.files)}.")
        try:
            return (self.folder(job.id) / name).read_bytes()
        except OSError:
            raise Refusal(410, _gone(name)) from None

    def cancel(self, key: str) -> Job:
        """Its process has ended when this returns. A job that is over stays as it is."""
        with self._changed:
            if self.store.finish(key, _CANCELLED) and key in self._running:
                self._running[key].stop()
        return self.get(key)

    def delete(self, key: str) -> None:
        self.store.delete(self.cancel(key).id)
        shutil.rmtree(self.folder(key), ignore_errors=True)

    def _add_figures(self) -> None:
        """To jobs that an older Cupola finished, from their results."""
        with contextlib.suppress(Unavailable):
            for key in itertools.takewhile(lambda _: not self._closed, self.store.without_figures()):
                with contextlib.suppress(OSError, ValueError, LookupError):
                    self.store.set_figures(key, Figures.of(json.loads((self.folder(key) / "result.json").read_bytes())))

    def _pause(self, seconds: float) -> None:
        with self._changed:
            self._changed.wait(seconds * (not self._closed))

    def _serve(self) -> None:
        with contextlib.closing(Slot()) as slot:
            while not self._closed:
                try:
                    self._run_next(slot)
                except Exception as error:  # The queue must outlast whatever it is.
                    logging.getLogger(__name__).error("A job could not be started: %s", error)
                    self._pause(RETRY_SECONDS)

    def _run_next(self, slot: Slot) -> None:
        with self._changed:
            if self._closed or (key := self.store.start_next()) is None:
                self._changed.wait(RETRY_SECONDS * (not self._closed))
                return
            self._running[key] = slot
        try:
            outcome = self._outcome(key, slot)
        finally:
            with self._changed:
                del self._running[key]
        if outcome.status == "done" or not self._closed:
            self._record(key, outcome)

    def _record(self, key: str, outcome: Outcome) -> None:
        """Until the database takes it. If the service stops first, the job is still `running`, and so starts again."""
        while True:
            with contextlib.suppress(Unavailable):
                self.store.finish(key, outcome)
                return
            if self._closed:
                return
            self._pause(RETRY_SECONDS)

    def _outcome(self, key: str, slot: Slot) -> Outcome:
        """A job waits out a full disk, and is run again if its process dies, as it does when the system stops it."""
        deaths = 0
        while True:
            try:
                return self._attempt(key, slot)
            except (DiskFull, Unavailable) as error:
                self._disk_faults[key] = str(error)
                self._pause(FULL_DISK_SECONDS)
                del self._disk_faults[key]
            except Exception as error:
                has_died = isinstance(error, WorkerCrash) and not isinstance(error, Overdue) and slot.has_died
                if not has_died or (deaths := deaths + 1) == ATTEMPTS:
                    message, status = explain(error)
                    if status == INTERNAL_FAULT and not isinstance(error, WorkerCrash):
                        logging.getLogger(__name__).exception("Job %s failed.", key)
                    return Outcome(status="failed", error=message.encode(errors="replace").decode(), exit_status=status)

    def _attempt(self, key: str, slot: Slot) -> Outcome:
        with self._changed:  # A cancellation either is seen here, or finds the process to stop.
            if self._closed or self.store.get(key).status != "running":
                return _CANCELLED
            worker, arguments = slot.ready(), (self.store.request(key), self.folder(key), self.settings)
        return call_within(self.settings.limits.job_seconds, worker, tasks.work, *arguments)

    def close(self) -> None:
        with self._changed:
            self._closed = True
            for slot in self._running.values():
                slot.stop()
            self._changed.notify_all()
        for thread in self._threads:
            thread.join()
        self.store.close()
