"""The loop inside a worker process."""

import os
import pickle
import queue
import shutil
import signal
import threading
import traceback
from typing import BinaryIO


def serve() -> None:
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(os.fdopen(os.dup(0), "rb"), requests), daemon=True).start()
    while True:
        pickle.dump(_answer(requests.get()), replies)
        replies.flush()


def _listen(stream: BinaryIO, requests: "queue.SimpleQueue[bytes]") -> None:
    """The pipe closes when the parent dies, however it dies, and the worker then stops even in mid-task."""
    folder = os.getcwd()  # Made for this worker alone, and a parent that was killed cannot remove it.
    try:
        while True:
            requests.put(pickle.load(stream))
    finally:
        if os.path.basename(folder).startswith("cupola-worker-"):
            shutil.rmtree(folder, ignore_errors=True)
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
