"""What clients send and receive."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, WithJsonSchema, model_validator

from cupola.commands.solving import MAX_SEED
from cupola.service.settings import Limits
from domemodel.fields import KeyFault, Name, Table
from domemodel.results import Record

REFERENCE = "#/components/schemas/{model}"
Status = Literal["queued", "running", "done", "failed", "cancelled"]
ProblemTree = Annotated[dict[str, Any], WithJsonSchema({"title": "Problem"})]
"""It is validated apart, so that its errors are the command line's."""


class AnalyseRequest(Table):
    problem: ProblemTree
    method: Name | None = None
    """Shells: bessel (the default), geckeler or membrane. Trusses: direct."""


class JobRequest(Table):
    command: Literal["run", "optimise", "optimize", "analyse", "analyze", "verify", "sweep"]
    problem: ProblemTree | None = None
    """Needed by every command but verify."""
    method: Name | None = None
    """The search method, or for analyse the solver."""
    seed: Annotated[int, Field(strict=True, ge=0, le=MAX_SEED)] | None = None
    exports: list[Name] = Field(default=[], max_length=10)
    """pdf, xlsx, csv or all; for one design also dxf and calculix."""
    vary: dict[str, Any] | None = None
    """sweep: values by key, in place of `vary` in the problem's `sweep` table."""
    cases: list[Name] = Field(default=[], max_length=200)
    """verify: the cases to run. By default, all."""

    @property
    def verb(self) -> str:
        return self.command.replace("z", "s")

    @model_validator(mode="after")
    def _fits_command(self) -> Self:
        if self.problem is None and self.command != "verify":
            raise KeyFault("problem", "is missing. Add the tree of a problem file.")
        own = {"verify": ("cases",), "sweep": ("problem", "method", "seed", "vary")}
        for key in ("problem", "method", "seed", "vary", "cases"):
            if getattr(self, key) not in (None, []) and key not in own.get(self.command, own["sweep"][:3]):
                raise KeyFault(key, f"does not apply to {self.command}. Remove it.")
        return self


class JobProgress(Record):
    message: str = ""
    fraction: float = 0
    """From 0 to 1."""


class Figures(Record):
    """What tells one design from another in a list."""

    span: float | None = None
    """In m."""
    cost: float | None = None
    currency: str = ""
    mass: float | None = None
    """In kg."""

    @classmethod
    def of(cls, result: dict[str, Any]) -> Self:
        """From the keys `design` and `totals` of a `result.json`."""
        return cls.model_validate({"span": result["design"]["span"], **(result["totals"] or {})})


class Outcome(Record):
    """How a job ended."""

    status: Status
    verdict: str | None = None
    exit_status: int | None = None
    error: str | None = None
    files: list[str] = []
    figures: Figures | None = None


class Job(Figures):
    id: str
    command: str
    name: str
    status: Status
    progress: JobProgress = Field(default_factory=JobProgress)
    created: str
    """In UTC, as ISO 8601."""
    started: str | None = None
    finished: str | None = None
    verdict: str | None = None
    """Of one design, when it is done."""
    exit_status: int | None = None
    """What the command line would have ended with."""
    error: str | None = None
    """Why the job failed, or why one that is done has no result any more."""
    files: list[str] = []


class JobList(Record):
    jobs: list[Job]
    """The newest first."""
    total: int


class Health(Record):
    status: Literal["ok", "failing"] = "ok"
    error: str | None = None
    """Why jobs can be neither accepted nor finished for now."""
    version: str
    limits: Limits


class Example(Record):
    name: str
    title: str


class Fault(Record):
    error: str


class Refusal(Exception):
    """Answered with this HTTP status and the message."""

    def __init__(self, status: int, message: str) -> None:
        super().__init__(message)
        self.status = status
