"""The routes behind the web page. They change with the page, and are no part of the API."""

import json
from dataclasses import asdict
from typing import Any

from fastapi import APIRouter, Response

from cupola.commands.options import Options
from cupola.commands.solving import solve
from cupola.exports.problem_file import toml_text, without_nulls
from cupola.reading.problems import Draft
from cupola.service.admission import Admission, read_body
from cupola.service.controls import Control, controls_of, fixed_at, freed, with_span
from cupola.service.guard import json_response
from cupola.service.messages import Refusal
from cupola.service.routes import Body, Service
from cupola.service.views import view
from cupola.stored import result_from
from domemodel.errors import InputError
from domemodel.fields import Name, NotNegative, Table
from domemodel.problem import validate_table
from domemodel.trees import Tree

router = APIRouter(prefix="/page", include_in_schema=False)


class Setting(Table):
    problem: dict[str, Any]
    values: dict[Name, NotNegative] = {}
    """The sliders that have been moved. The span is the new one; the others are at the problem's own span."""
    free: dict[Name, bool] = {}
    """The boxes that have been ticked or cleared."""


def _design_only(tree: Tree) -> Tree:
    return without_nulls({key: value for key, value in tree.items() if key.lower() != "sweep"})


def _set(setting: Setting, admission: Admission) -> tuple[Tree, list[Control]]:
    """The problem that would be optimised, and the sliders as they stand."""
    tree = _design_only(setting.problem)
    problem = admission.problem(Draft(tree))
    controls, scale = controls_of(problem), 1.0
    for control in controls:
        control.value = min(max(setting.values.get(control.key, control.value), control.min), control.max)
        wanted = setting.free.get(control.key, control.free) if control.free is not None else None
        if control.key == "span":
            scale = control.value / problem.structure.span  # type: ignore[attr-defined]
        elif wanted and not control.free:
            tree = freed(tree, control)
        elif not wanted and (control.free or control.key in setting.values):
            tree = fixed_at(tree, [control])
        control.free = wanted
    if scale != 1:
        tree = with_span(tree, admission.problem(Draft(tree)), controls[0].value)
    for control in controls:
        control.scale = scale if control.key in ("rise", "radius") else 1
    return tree, controls


def preview(setting: Setting, admission: Admission) -> Tree:
    """Runs in a worker. A setting that cannot be built still has its sliders, so that it can be undone."""
    tree, controls = _set(setting, admission)
    answer: Tree = {"problem": tree, "text": toml_text(tree), "controls": [asdict(one) for one in controls]}
    try:
        trial = admission.problem(Draft(fixed_at(tree, [one for one in controls if one.free])))
        return answer | {"view": view(solve(trial, "analyse", Options()))}
    except InputError as error:
        return answer | {"fault": str(error)}


@router.post("/preview")
def get_preview(body: Body, service: Service) -> Response:
    return json_response(service.analysts.call(preview, validate_table(Setting, read_body(body)), service.admission))


@router.post("/read")
def read_file(body: Body, service: Service, name: str = "The problem") -> Response:
    """The tree of a problem file, if it is a valid one."""
    tree = _design_only(read_body(body, name[:200]))
    service.admission.problem(Draft(tree, name[:200]))
    return json_response(tree)


def stored_view(text: bytes) -> Tree:
    return view(result_from(json.loads(text), "result.json"))


@router.get("/jobs/{id}")
def get_view(id: str, service: Service) -> Response:
    """The problem of a finished design, and what to draw."""
    if (job := service.jobs.get(id)).command in ("sweep", "verify"):
        raise Refusal(404, "The job is not of one design.")
    drawn = service.analysts.call(stored_view, service.jobs.file(job.id, "result.json"))
    request = {key.lower(): value for key, value in service.jobs.store.request(id).items()}
    return json_response({"problem": request["problem"], "view": drawn})
