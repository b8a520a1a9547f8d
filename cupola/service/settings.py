"""How the service is started, and the limits that it states."""

import ipaddress
import re
from dataclasses import dataclass, field
from pathlib import Path

from domemodel.cores import core_count
from domemodel.errors import InputError
from domemodel.results import Record

SHORTEST_TOKEN = 8


class Limits(Record):
    body_bytes: int = 5_000_000
    members: int = 30_000
    """Of a lattice or a truss."""
    sweep_points: int = 2_000
    queued_jobs: int = 1_000
    waiting_analyses: int = 20
    analysis_seconds: float = 180
    """Long enough for the solvers to be compiled, which happens once after an install."""
    job_seconds: float = 1800


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host.strip("[]")).is_loopback
    except ValueError:
        return host.lower() == "localhost"


@dataclass(frozen=True)
class Settings:
    data: Path
    host: str = "127.0.0.1"
    port: int = 8765
    token: str | None = None
    workers: int | None = None
    scheduler: str | None = None
    limits: Limits = field(default_factory=Limits)

    def __post_init__(self) -> None:
        cure = f"Set CUPOLA_TOKEN to a secret of {SHORTEST_TOKEN} or more letters, digits and signs, with no spaces."
        if self.token is None and not is_loopback(self.host):
            raise InputError(f'Other machines could reach "{self.host}", so the service needs a token. {cure}')
        if self.token is not None and not re.fullmatch(f"[!-~]{{{SHORTEST_TOKEN},}}", self.token):
            raise InputError(f"The token is too short, or cannot be sent in a header. {cure}")

    @property
    def jobs_at_once(self) -> int:
        return self.workers or min(core_count(), 4)

    @property
    def processes_per_job(self) -> int:
        return max(2, core_count() // self.jobs_at_once)
