"""Worker processes."""

import os
import signal

import pytest

from cupola.workers.pool import WorkerPool, for_pictures
from domemodel.errors import InputError, WorkerCrash
from domemodel.units import parse_number


def test_a_crash_fails_one_task_and_errors_keep_their_kind(capfd):
    with WorkerPool(1) as pool:
        first = pool.submit(os.getpid).result()
        assert pool.submit(print, "noise", flush=True).result() is None
        with pytest.raises(InputError, match="not a number"):
            pool.submit(parse_number, "x").result()
        assert pool.submit(os.getpid).result() == first != os.getpid()
        crash, after = pool.submit(signal.raise_signal, signal.SIGKILL), pool.submit(os.getcwd)
        with pytest.raises(WorkerCrash, match="SIGKILL"):
            crash.result()
        assert after.result() != os.getcwd()
    assert not os.path.exists(after.result())
    assert capfd.readouterr() == ("", "")


def test_a_task_whose_process_is_killed_once_is_run_again(tmp_path):
    script = f"import os\nif not os.path.exists({str(tmp_path / 'x')!r}): os.mkdir({str(tmp_path / 'x')!r}); os.abort()"
    with WorkerPool(1) as pool:
        assert pool.submit(exec, script).result() is None and (tmp_path / "x").exists()


def test_no_thread_reads_the_requests_while_a_task_runs():
    """On Windows such a read would hang the loading of NumPy."""
    waiting = "[frame.f_code.co_name for frame in __import__('sys')._current_frames().values()]"
    with WorkerPool(1) as pool:
        assert set(pool.submit(eval, waiting, {}).result()) <= {"<listcomp>", "<module>", "_end_with", "run"}
        assert pool.submit(os.read, 0, 1).result() == b""


def test_pictures_have_one_process_of_their_own_that_ends_with_the_pool():
    with WorkerPool(1) as pool:
        solver, first, second = (each.submit(os.getcwd).result() for each in (pool, *map(for_pictures, [pool] * 2)))
    assert solver != first == second and not os.path.exists(first)
