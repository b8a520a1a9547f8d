"""All that a program can rely on, as flat lists of names: functions, arguments, flags, routes and keys."""

import inspect

from typer.main import get_command

import cupola
from cupola.cli.commands import app
from cupola.service import routes
from cupola.service.messages import AnalyseRequest, Health, Job, JobList, JobRequest
from cupola.service.schemas import problem_schema


def python_names():
    """Each public name, the public members of each class, and each argument with its place and default."""
    from pydantic import BaseModel

    for name in cupola.__all__:
        yield name
        public = getattr(cupola, name)
        if inspect.isfunction(public):
            yield from arguments(name, public)
            continue
        for member in sorted(set(dir(public)) - set(dir(BaseModel)) - set(dir(Exception))):
            if not member.startswith("_"):
                yield f"{name}.{member}"
                if inspect.isroutine(method := getattr(public, member)):
                    yield from arguments(f"{name}.{member}", method)


def arguments(name, function):
    for place, argument in enumerate(inspect.signature(function).parameters.values()):
        position = "keyword" if argument.kind is argument.KEYWORD_ONLY else place
        yield f"{name}({position}: {argument.name}={getattr(argument.default, '__name__', argument.default)})"


def flags():
    group = get_command(app)
    for name, command in {"": group, **group.commands}.items():
        for parameter in command.params:
            for flag in (*parameter.opts, *parameter.secondary_opts):
                yield f"cupola {name} {flag}"


def route_names():
    return [f"{method} {route.path}" for route in routes.router.routes for method in route.methods]


def schema_keys(node, definitions, path):
    """Every dotted key that a JSON Schema allows, and every fixed word that such a key takes."""
    if "$ref" in node:
        yield from schema_keys(definitions[node["$ref"].rpartition("/")[2]], definitions, path)
    for word in node.get("enum", [node["const"]] if "const" in node else []):
        yield f"{path} = {word}"
    for key, below in node.get("properties", {}).items():
        yield f"{path}.{key}"
        yield from schema_keys(below, definitions, f"{path}.{key}")
    nested = [node.get("items"), node.get("additionalProperties")]
    for below in (*node.get("anyOf", ()), *node.get("oneOf", ()), *node.get("allOf", ()), *nested):
        if isinstance(below, dict):
            yield from schema_keys(below, definitions, path)


def keys():
    results = (cupola.ShellResult, cupola.TrussResult, cupola.SweepResult, cupola.CompareResult, cupola.SuiteResult)
    schemas = {model.__name__: model.model_json_schema(mode="serialization") for model in results}
    schemas |= {
        model.__name__: model.model_json_schema() for model in (AnalyseRequest, JobRequest, Job, JobList, Health)
    }
    for name, schema in (schemas | {"problem": problem_schema()}).items():
        yield from schema_keys(schema, schema.get("$defs", {}), name)


def surface():
    return sorted({*python_names(), *flags(), *route_names(), *keys()})
