"""The routes under /v1."""

import json
from dataclasses import dataclass
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Query, Request, Response

from cupola.examples_index import examples, portable_tree, title_of
from cupola.service import tasks
from cupola.service.admission import Admission, read_body
from cupola.service.guard import json_response, limited_body
from cupola.service.jobs import Jobs
from cupola.service.media import media_type
from cupola.service.messages import Example, Health, Job, JobList, Refusal, Status
from cupola.service.schemas import answers, problem_schema, takes
from cupola.service.settings import Settings
from cupola.service.slots import Analysts
from cupola.version import __version__

_REPORT_POLICY = (
    "sandbox allow-scripts allow-modals; default-src 'none'; img-src data:; style-src 'unsafe-inline'; "
    "script-src 'unsafe-inline'; frame-ancestors 'self'"
)


@dataclass(frozen=True)
class Parts:
    settings: Settings
    jobs: Jobs
    analysts: Analysts

    @property
    def admission(self) -> Admission:
        return Admission(self.settings.limits)


async def _parts(request: Request) -> Parts:
    return request.app.state.parts


Service = Annotated[Parts, Depends(_parts)]


async def _body(request: Request, service: Service) -> bytes:
    return await limited_body(request, service.settings.limits.body_bytes)


Body = Annotated[bytes, Depends(_body)]
router = APIRouter(prefix="/v1", generate_unique_id_function=lambda route: route.name)


@router.get("/health", openapi_extra={"security": []}, responses=answers() | {503: {"model": Health}})
def health(service: Service, response: Response) -> Health:
    """The version and the limits, and whether jobs can be stored. It needs no token."""
    if not (fault := service.jobs.fault()):
        return Health(version=__version__, limits=service.settings.limits)
    response.status_code = 503
    hidden = fault.replace(str(service.settings.data), service.settings.data.name)
    return Health(status="failing", error=hidden, version=__version__, limits=service.settings.limits)


@router.get("/schema", responses=answers())
def schema() -> dict[str, Any]:
    """The JSON Schema of a problem file."""
    return problem_schema()


@router.get("/examples", responses=answers())
def list_examples() -> list[Example]:
    return [Example(name=name, title=title_of(path)) for name, path in examples().items()]


@router.get("/examples/{name}", responses=answers(404, model="Problem"))
def get_example(name: str) -> Response:
    """An example as a problem that can be sent back."""
    if name not in (known := examples()):
        raise Refusal(404, "There is no example of this name. GET /v1/examples lists them.")
    return json_response(portable_tree(known[name]))


@router.post(
    "/analyse", openapi_extra=takes("AnalyseRequest", "Problem"), responses=answers(413, 422, 429, model="DesignResult")
)
@router.post("/analyze", include_in_schema=False)
def analyse(body: Body, service: Service) -> Response:
    """The forces and checks of one fixed design, at once, by the fast solvers."""
    problem, method = service.admission.analysis(read_body(body))
    return Response(service.analysts.call(tasks.analyse, problem, method), media_type="application/json")


@router.post("/jobs", status_code=202, openapi_extra=takes("JobRequest"), responses=answers(413, 422, 429, 503))
def submit_job(body: Body, service: Service, response: Response) -> Job:
    """The job is on disk when this answers, and is finished even if the service has to be started again."""
    job = service.jobs.submit(read_body(body))
    response.headers["Location"] = f"/v1/jobs/{job.id}"
    return job


@router.get("/jobs", responses=answers(422))
def list_jobs(
    service: Service,
    status: Status | None = None,
    limit: Annotated[int, Query(ge=1, le=1000)] = 1000,
    offset: Annotated[int, Query(ge=0, le=10**12)] = 0,
) -> JobList:
    jobs, total = service.jobs.store.page(status, limit, offset)
    return JobList(jobs=[service.jobs.with_progress(job) for job in jobs], total=total)


@router.get("/jobs/{id}", responses=answers(404, model="JobWithResult"))
def get_job(id: str, service: Service) -> Response:
    """The status and progress, and the result once the job is done."""
    job = service.jobs.get(id)
    # A result can be megabytes long, and is passed on unparsed.
    result = service.jobs.file(id, "result.json") if "result.json" in job.files else b"null"
    head = json.dumps(job.model_dump())[:-1].encode()
    return Response(head + b', "result": ' + result.strip() + b"}", media_type="application/json")


@router.post("/jobs/{id}/cancel", responses=answers(404, 503))
def cancel_job(id: str, service: Service) -> Job:
    """Stop the work. A job that is over stays as it is."""
    return service.jobs.cancel(id)


@router.delete("/jobs/{id}", status_code=204, responses=answers(404, 503))
def delete_job(id: str, service: Service) -> None:
    """Stop the work, and remove the job with its files."""
    service.jobs.delete(id)


@router.get("/jobs/{id}/report", response_class=Response, responses=answers(404, 409, 410, media="text/html"))
def get_report(id: str, service: Service) -> Response:
    headers = {"Content-Security-Policy": _REPORT_POLICY}
    return Response(service.jobs.file(id, "report.html"), media_type="text/html", headers=headers)


@router.get("/jobs/{id}/files/{name}", response_class=Response, responses=answers(404, 409, 410, media="*/*"))
def get_file(id: str, name: str, service: Service) -> Response:
    """One of the job's `files`."""
    content = service.jobs.file(id, name)
    headers = {"Content-Disposition": f'attachment; filename="{name}"', "Content-Security-Policy": _REPORT_POLICY}
    return Response(content, media_type=media_type(name), headers=headers)
