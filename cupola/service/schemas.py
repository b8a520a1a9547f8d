"""The OpenAPI description, and the JSON Schema of a problem file. Both come from the models that do the work."""

import functools
from collections.abc import Iterable
from typing import Any, Literal

from fastapi import FastAPI
from fastapi.openapi.utils import get_openapi
from pydantic import BaseModel
from pydantic.json_schema import models_json_schema

from cupola.results.shell import ShellResult
from cupola.results.suite import SuiteResult
from cupola.results.truss import TrussResult
from cupola.service.messages import REFERENCE, AnalyseRequest, Fault, JobRequest
from cupola.studies.plan import Plan
from cupola.studies.sweep_result import SweepResult
from domemodel.problem import PROBLEM_CLASSES
from domemodel.units import DIMENSIONS

Schema = dict[str, Any]
_FAULTS = {
    401: "The token is missing or wrong.",
    403: "The Host or the Origin is another site's.",
    404: "There is no such thing.",
    409: "The job is not done.",
    410: "The file has been removed from the service's folder.",
    413: "The body is too large.",
    422: "Bad input, with the command line's message.",
    429: "Too much work is waiting.",
    503: "The job database cannot be written for now.",
}


def _named(model: str) -> Schema:
    return {"$ref": REFERENCE.format(model=model)}


def takes(*models: str) -> Schema:
    content = {"application/json": {"schema": {"anyOf": [_named(model) for model in models]}}}
    return {"requestBody": {"required": True, "content": content}}


def answers(*faults: int, model: str | None = None, media: str = "") -> dict[int | str, Schema]:
    described: dict[int | str, Schema] = {
        status: {"model": Fault, "description": _FAULTS[status]} for status in (401, 403, *faults)
    }
    if model or media:
        described[200] = {"content": {media or "application/json": {"schema": _named(model) if model else {}}}}
    return described


def _definitions(
    models: Iterable[type[BaseModel]], mode: Literal["validation", "serialization"], reference: str
) -> tuple[list[Schema], Schema]:
    """A reference to each model, and all that they refer to."""
    references, top = models_json_schema([(model, mode) for model in models], ref_template=reference)
    for field in (field for table in top["$defs"].values() for field in table.get("properties", {}).values()):
        if field.get("default") and (dimension := _dimension(field)):
            field["default"] = _in_bare_unit(field["default"], DIMENSIONS[dimension].scale)
    return list(references.values()), top["$defs"]


def _dimension(schema: Schema) -> str | None:
    inner = [*schema.get("anyOf", ()), *filter(None, [schema.get("items")])]
    return schema.get("x-dimension") or next(filter(None, map(_dimension, inner)), None)


def _in_bare_unit(default: Any, scale: float) -> Any:
    """The models hold their defaults in SI, and a problem file's numbers are in bare units."""
    if isinstance(default, list):
        return [_in_bare_unit(item, scale) for item in default]
    return float(f"{default / scale:.12g}") if isinstance(default, int | float) else default


def _problem(reference: str) -> tuple[Schema, Schema]:
    (plan, *kinds), definitions = _definitions(
        [Plan, *dict.fromkeys(PROBLEM_CLASSES.values())], "validation", reference
    )
    for kind in kinds:
        definitions[kind["$ref"].rpartition("/")[2]]["properties"]["sweep"] = plan
    return {"title": "Cupola problem file", "anyOf": kinds}, definitions


@functools.cache
def problem_schema() -> Schema:
    problem, definitions = _problem("#/$defs/{model}")
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **problem, "$defs": definitions}


def _components() -> Schema:
    problem, schemas = _problem(REFERENCE)
    schemas |= _definitions([AnalyseRequest, JobRequest], "validation", REFERENCE)[1] | {"Problem": problem}
    schemas["AnalyseRequest"]["properties"]["problem"] = _named("Problem")
    given = schemas["JobRequest"]["properties"]["problem"]
    given["anyOf"] = [_named("Problem"), {"type": "null"}]
    # Results have tables with the same names as the problem's.
    results, own = _definitions(
        [ShellResult, TrussResult, SweepResult, SuiteResult], "serialization", REFERENCE.format(model="Result.{model}")
    )
    result = {"anyOf": [*results, {"type": "null"}], "description": "As in result.json, once the job is done."}
    return (
        schemas
        | {f"Result.{name}": schema for name, schema in own.items()}
        | {
            "DesignResult": {"anyOf": results[:2]},
            "JobWithResult": {"allOf": [_named("Job"), {"properties": {"result": result}, "required": ["result"]}]},
        }
    )


def describe(app: FastAPI, needs_token: bool) -> Schema:
    description = get_openapi(title=app.title, version=app.version, summary=app.summary, routes=app.routes)
    components = description["components"]
    for operation in (operation for path in description["paths"].values() for operation in path.values()):
        if operation["responses"].get("422", {}).get("description") != _FAULTS[422]:
            operation["responses"].pop("422", None)  # FastAPI adds one wherever there is a parameter.
    for unused in ("HTTPValidationError", "ValidationError"):
        components["schemas"].pop(unused, None)
    components["schemas"] |= _components()
    components["securitySchemes"] = {"token": {"type": "http", "scheme": "bearer"}}
    return description | ({"security": [{"token": []}]} if needs_token else {})
