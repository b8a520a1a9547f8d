"""What a command is given besides its problem."""

from concurrent.futures import Executor
from dataclasses import dataclass
from typing import Literal

from cupola.workers.pool import local_executor
from domemodel.progress import Progress, silent

Command = Literal["analyse", "optimise", "run"]


@dataclass(frozen=True)
class Options:
    method: str | None = None
    """The solver for `analyse`, and the search method otherwise. None means the family's default."""
    seed: int = 0
    executor: Executor | None = None
    progress: Progress = silent
    attachments: bool = True
    """Whether `run` makes pictures and ParaView files."""

    @property
    def workers(self) -> Executor:
        """Where finite elements run: the given executor, or else this process's own warm pool."""
        return self.executor or local_executor()
