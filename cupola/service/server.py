"""Starting and stopping the service."""

import contextlib
import signal
import socket
from collections.abc import Callable, Iterator

import uvicorn

from cupola.locks import exclusive
from cupola.service.app import create_app
from cupola.service.jobs import Jobs
from cupola.service.routes import Parts
from cupola.service.settings import Settings
from cupola.service.slots import Analysts
from cupola.workers.cluster import open_executor
from domemodel.errors import InputError

ANALYSTS = 2
GRACE_SECONDS = 2


def _listen(host: str, port: int) -> socket.socket:
    try:
        address = "127.0.0.1" if host.lower() == "localhost" else host.strip("[]")
        family = socket.AF_INET6 if ":" in address else socket.AF_INET
        listener = socket.create_server((address, port), family=family, backlog=1024)
    except (OSError, UnicodeError, TypeError) as error:
        reason = str(getattr(error, "strerror", None) or error).partition(" (while")[0]
        raise InputError(f"Cannot listen on {host}, port {port} ({reason}). Give another --port or --host.") from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


@contextlib.contextmanager
def running(settings: Settings) -> Iterator[tuple[uvicorn.Server, socket.socket]]:
    """The jobs are being worked on, and the server is ready to run on the socket."""
    if settings.scheduler:
        with open_executor(settings.scheduler):
            pass  # A wrong address is refused now, and not by each job.
    limits = settings.limits
    with (
        _listen(settings.host, settings.port) as listener,
        exclusive(settings.data, "another cupola serve"),
        contextlib.closing(Jobs(settings)) as jobs,
        contextlib.closing(Analysts(ANALYSTS, limits.waiting_analyses, limits.analysis_seconds)) as analysts,
    ):
        app = create_app(Parts(settings, jobs, analysts))
        config = uvicorn.Config(app, log_level="error", ws="none", timeout_graceful_shutdown=GRACE_SECONDS)
        yield uvicorn.Server(config), listener


def serve(settings: Settings, say: Callable[[str], None]) -> None:
    # uvicorn raises the signal again once it has stopped. As an interrupt, it lets the workers be ended in order.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with contextlib.suppress(KeyboardInterrupt), running(settings) as (server, listener):
        host, port = listener.getsockname()[:2]
        say(f"Cupola is at http://{f'[{host}]' if ':' in host else host}:{port}/ with its jobs in {settings.data}")
        say("Press Ctrl-C to stop. Unfinished jobs go on at the next start.")
        server.run([listener])
