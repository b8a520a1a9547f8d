"""Jobs in SQLite. Every change is on disk before its call returns."""

import contextlib
import json
import secrets
import sqlite3
import threading
import time
from collections.abc import Iterator
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from cupola.service.messages import Figures, Job, Outcome, Refusal, Status
from domemodel.errors import InputError

MIGRATIONS = (
    """
    CREATE TABLE jobs (
        number INTEGER PRIMARY KEY AUTOINCREMENT, id TEXT NOT NULL UNIQUE, command TEXT NOT NULL, name TEXT NOT NULL,
        status TEXT NOT NULL, created TEXT NOT NULL, started TEXT, finished TEXT, verdict TEXT, exit_status INTEGER,
        error TEXT, files TEXT NOT NULL DEFAULT '[]'
    );
    CREATE INDEX jobs_by_status ON jobs (status, number);
    CREATE TABLE requests (id TEXT PRIMARY KEY REFERENCES jobs (id) ON DELETE CASCADE, body TEXT NOT NULL);
    """,
    "ALTER TABLE jobs ADD COLUMN figures TEXT;",
)
"""The script at index n takes the schema from version n to n + 1. Add to them, and change none."""
LOCK_SECONDS = 2
"""How long a write waits for another program to let go of the database."""
PROBE_SECONDS = 1


class Unavailable(Refusal):
    """The database cannot be used for now: the disk is full, or another program has locked it."""

    def __init__(self, cause: sqlite3.Error) -> None:
        cure = "Make room on its disk, or close the program that has it open. Accepted jobs are kept."
        super().__init__(503, f"The job database cannot be written ({cause}). {cure}")


def _now() -> str:
    return datetime.now(UTC).isoformat(timespec="milliseconds")


def _job(row: sqlite3.Row) -> Job:
    return Job.model_validate(dict(row) | {"files": json.loads(row["files"])} | json.loads(row["figures"] or "{}"))


class Store:
    """Reading has a connection of its own, so that a write that waits holds up no reader."""

    def __init__(self, path: Path) -> None:
        self._write_lock, self._read_lock = threading.Lock(), threading.Lock()
        self._fault, self._last_write = "", 0.0
        try:
            self._writer, self._reader = (
                sqlite3.connect(path, LOCK_SECONDS, check_same_thread=False) for _ in range(2)
            )
            self._writer.row_factory = self._reader.row_factory = sqlite3.Row
            version = self._writer.execute("PRAGMA user_version").fetchone()[0]
            if version > len(MIGRATIONS):
                raise InputError(f"{path}: was written by a newer Cupola. Update Cupola, or give another --data.")
            self._writer.executescript("PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; PRAGMA foreign_keys=ON")
            for number, script in enumerate(MIGRATIONS[version:], version + 1):
                self._writer.executescript(f"BEGIN; {script} PRAGMA user_version = {number}; COMMIT")
        except sqlite3.Error as error:
            raise InputError(f"{path}: cannot be opened ({error}). Move it away, or give another --data.") from None

    @contextlib.contextmanager
    def _writing(self) -> Iterator[sqlite3.Connection]:
        """One transaction."""
        with self._write_lock:
            try:
                with self._writer:
                    yield self._writer
                self._fault = ""
            except sqlite3.OperationalError as error:
                self._fault = str(refusal := Unavailable(error))
                raise refusal from None
            finally:
                self._last_write = time.monotonic()

    def _read(self, statement: str, *values: Any) -> list[sqlite3.Row]:
        with self._read_lock:
            try:
                return self._reader.execute(statement, values).fetchall()
            except sqlite3.OperationalError as error:
                raise Unavailable(error) from None

    def fault(self) -> str:
        """Why the latest write failed; empty if it did not. If there has been none lately, one is tried."""
        if time.monotonic() - self._last_write > PROBE_SECONDS and not self._write_lock.locked():
            with contextlib.suppress(Unavailable), self._writing() as database:
                database.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")
        return self._fault

    def add(self, command: str, name: str, request: dict[str, Any], most_queued: int, span: float | None = None) -> Job:
        key, figures = secrets.token_hex(8), Figures(span=span).model_dump_json()
        with self._writing() as database:
            if database.execute("SELECT count(*) FROM jobs WHERE status = 'queued'").fetchone()[0] >= most_queued:
                raise Refusal(429, f"The queue is at its limit of {most_queued:,} jobs. Try later, or cancel some.")
            statement = (
                "INSERT INTO jobs (id, command, name, status, created, figures) VALUES (?, ?, ?, 'queued', ?, ?)"
            )
            database.execute(statement, (key, command, name, _now(), figures))
            database.execute("INSERT INTO requests VALUES (?, ?)", (key, json.dumps(request, default=str)))
            return _job(database.execute("SELECT * FROM jobs WHERE id = ?", (key,)).fetchone())

    def _one(self, statement: str, key: str) -> sqlite3.Row:
        for row in self._read(statement, key):
            return row
        raise Refusal(404, "There is no job with this id. GET /v1/jobs lists them.")

    def get(self, key: str) -> Job:
        return _job(self._one("SELECT * FROM jobs WHERE id = ?", key))

    def request(self, key: str) -> dict[str, Any]:
        return json.loads(self._one("SELECT body FROM requests WHERE id = ?", key)[0])

    def page(self, status: Status | None, limit: int, offset: int) -> tuple[list[Job], int]:
        chosen = "FROM jobs WHERE status = coalesce(?, status)"
        rows = self._read(f"SELECT * {chosen} ORDER BY number DESC LIMIT ? OFFSET ?", status, limit, offset)
        return [_job(row) for row in rows], self._read(f"SELECT count(*) {chosen}", status)[0][0]

    def start_next(self) -> str | None:
        """Mark the oldest queued job as running, and return its id."""
        for row in self._read("SELECT id FROM jobs WHERE status = 'queued' ORDER BY number LIMIT 1"):
            if self._change("status = 'running', started = ?", row[0], _now()):
                return row[0]
        return None

    def _change(self, change: str, key: str, *values: Any) -> bool:
        """A job that has ended stays as it is."""
        statement = f"UPDATE jobs SET {change} WHERE id = ? AND status IN ('queued', 'running')"
        with self._writing() as database:
            return database.execute(statement, (*values, key)).rowcount > 0

    def finish(self, key: str, outcome: Outcome) -> bool:
        change = "status = ?, finished = ?, verdict = ?, exit_status = ?, error = ?, files = ?"
        values = (
            outcome.status,
            _now(),
            outcome.verdict,
            outcome.exit_status,
            outcome.error,
            json.dumps(outcome.files),
        )
        figures = outcome.figures and outcome.figures.model_dump_json()
        return self._change(f"{change}, figures = coalesce(?, figures)", key, *values, figures)

    def without_figures(self) -> list[str]:
        """The finished designs that a database of version 1 holds."""
        return [row[0] for row in self._read("SELECT id FROM jobs WHERE figures IS NULL AND verdict IS NOT NULL")]

    def set_figures(self, key: str, figures: Figures) -> None:
        with self._writing() as database:
            database.execute("UPDATE jobs SET figures = ? WHERE id = ?", (figures.model_dump_json(), key))

    def requeue_running(self) -> None:
        with self._writing() as database:
            database.execute("UPDATE jobs SET status = 'queued', started = NULL WHERE status = 'running'")

    def delete(self, key: str) -> None:
        with self._writing() as database:
            database.execute("DELETE FROM jobs WHERE id = ?", (key,))

    def close(self) -> None:
        with self._write_lock, self._read_lock:
            self._reader.close()
            self._writer.close()
