"""The command line. Importing it loads typer alone, so that help comes at once."""

import atexit
import gc
import os

from cupola.own_packages import claim


def main() -> None:
    claim()
    # Work is spread over processes. Threads inside the linear algebra would only compete with them.
    for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(name, "1")
    atexit.register(gc.freeze)  # Else Python searches all that the libraries hold for cycles before it ends.
    from cupola.cli.commands import app

    app(prog_name="cupola")
