"""The loop inside a worker process.

No thread may wait on the pipe of requests while a task runs: on Windows, a library that is loaded meanwhile would wait
for that read to end (NumPy's issue 24290). So the main thread reads, and another only watches the parent.
"""

import os
import pickle
import shutil
import signal
import sys
import threading
import time
import traceback
from typing import NoReturn

WATCH_SECONDS = 0.2


def serve(parent: int) -> NoReturn:
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    folder = os.getcwd()
    threading.Thread(target=_end_with, args=(parent, folder), daemon=True).start()
    try:
        while True:
            pickle.dump(_answer(pickle.load(requests)), replies)
            replies.flush()
    except (EOFError, OSError, pickle.UnpicklingError):
        _end(folder)


def _end_with(parent: int, folder: str) -> None:
    """However the parent dies, the worker stops, even in mid-task."""
    if sys.platform == "win32":
        import _winapi

        try:
            _winapi.WaitForSingleObject(_winapi.OpenProcess(_winapi.SYNCHRONIZE, False, parent), _winapi.INFINITE)
        finally:
            _end(folder)
    while os.getppid() == parent:
        time.sleep(WATCH_SECONDS)
    _end(folder)


def _end(folder: str) -> NoReturn:
    """The folder was made for this worker alone, and a parent that was killed cannot remove it."""
    try:
        if os.path.basename(folder).startswith("cupola-worker-"):
            os.chdir(os.path.dirname(folder))
            shutil.rmtree(folder, ignore_errors=True)
    finally:
        os._exit(0)


def _answer(request: bytes) -> bytes:
    try:
        task, args, kwargs = pickle.loads(request)
        return pickle.dumps((True, task(*args, **kwargs)))
    except Exception as error:
        error.add_note(traceback.format_exc())
        try:
            return pickle.dumps((False, error))
        except Exception:
            return pickle.dumps((False, RuntimeError(traceback.format_exc())))
