"""The routes under /page."""

import functools
import json
from typing import Annotated, Any

from fastapi import APIRouter, Response
from pydantic import Field

from cupola.commands.options import Options
from cupola.commands.solving import solve
from cupola.exports.problem_file import without_nulls
from cupola.reading.problems import Draft
from cupola.service.admission import Admission, read_body
from cupola.service.guard import json_response
from cupola.service.messages import Refusal
from cupola.service.page.form import form
from cupola.service.page.problem_text import problem_text
from cupola.service.page.trial import sizes_found, trial_of
from cupola.service.page.uploads import Uploads, read_uploads
from cupola.service.page.views import view
from cupola.service.routes import Body, Service
from cupola.stored import result_from
from domemodel.errors import InputError
from domemodel.fields import Name, NotNegative, Table
from domemodel.problem import validate, validate_table
from domemodel.trees import Tree

router = APIRouter(prefix="/page", include_in_schema=False)


class Setting(Table):
    problem: dict[str, Any]
    trial: dict[Name, NotNegative] = {}
    """The sizes to try where the problem leaves them open."""
    case: Annotated[str, Field(max_length=400)] | None = None


class Typed(Table):
    problem: dict[str, Any]
    text: str = ""
    """The problem's earlier text, for its comments."""


def _design_only(tree: Tree) -> Tree:
    return without_nulls({key: value for key, value in tree.items() if key.lower() != "sweep"})


@functools.lru_cache(maxsize=1)
def _analysed(problem: str) -> Any:
    """Kept, so that another load case of the same trial is shown at once."""
    return solve(validate(json.loads(problem)), "analyse", Options())


def preview(setting: Setting, admission: Admission) -> Tree:
    """Runs in a worker. A trial that cannot be analysed still has its sizes, so that they can be moved."""
    problem = admission.problem(Draft(_design_only(setting.problem)))
    trial = trial_of(problem, setting.trial)
    answer: Tree = {"trial": trial.values, "sections": trial.sections}
    try:
        shown = view(_analysed(json.dumps(trial.tree)), setting.case)
    except InputError as error:
        return answer | {"fault": str(error)}
    shown.warnings[:0] = problem.doubts
    return answer | {"view": shown.model_dump()}


@router.get("/form")
def get_form() -> Response:
    return json_response(form())


@router.post("/preview")
def get_preview(body: Body, service: Service) -> Response:
    return json_response(service.analysts.call(preview, validate_table(Setting, read_body(body)), service.admission))


@router.post("/read")
def read_text(body: Body) -> Response:
    """The tree of a problem's text, valid or not."""
    tree = without_nulls(read_body(body, "The text"))
    try:
        return Response(json.dumps(tree, default=str, allow_nan=False), media_type="application/json")
    except ValueError:
        raise InputError("The text has inf or nan in it. Give a number.") from None


@router.post("/write")
def write_text(body: Body) -> Response:
    typed = validate_table(Typed, read_body(body))
    return json_response({"text": problem_text(typed.problem, typed.text)})


@router.post("/upload")
def upload(body: Body, service: Service) -> Response:
    read = service.analysts.call(read_uploads, validate_table(Uploads, read_body(body)))
    return Response(read.model_dump_json(), media_type="application/json")


def stored_view(text: bytes, case: str | None) -> Tree:
    """The sliders take the sizes that were found, so that the next trial starts from them."""
    result = result_from(json.loads(text), "result.json")
    found = sizes_found(validate(result.problem), validate(result.fixed_problem)) if result.fixed_problem else {}
    return {"view": view(result, case).model_dump(), "trial": found}


@router.get("/jobs/{id}/problem")
def get_problem(id: str, service: Service) -> Response:
    """As it was sent; null for a job that has none."""
    request = {key.lower(): value for key, value in service.jobs.store.request(id).items()}
    return json_response(request.get("problem") and _design_only(request["problem"]))


@router.get("/jobs/{id}/view")
def get_view(id: str, service: Service, case: str | None = None) -> Response:
    if (job := service.jobs.get(id)).command in ("sweep", "verify"):
        raise Refusal(404, "The job is not of one design.")
    return json_response(service.analysts.call(stored_view, service.jobs.file(job.id, "result.json"), case))
