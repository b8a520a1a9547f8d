"""The application: its routes, and how each kind of error is answered."""

import functools
from pathlib import Path
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import FileResponse
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect
from starlette.routing import Match

from cupola.service import routes
from cupola.service.guard import Guard, json_response, refused
from cupola.service.media import PageFiles
from cupola.service.messages import Refusal
from cupola.service.page import routes as page
from cupola.service.schemas import describe
from cupola.version import __version__
from domemodel.errors import InputError, explain

STATIC = Path(__file__).with_name("static")


def _methods(request: Request) -> str:
    """Of every route of the API with this path. Starlette names only the first route's."""
    matching: list[Any] = [route for route in routes.router.routes if route.matches(request.scope)[0] != Match.NONE]
    return ", ".join(sorted(method for route in matching for method in route.methods))


async def _answer_error(request: Request, error: Exception) -> Response:
    match error:
        case Refusal():
            return refused(error)
        case HTTPException():
            message = f"{error.detail}. /openapi.json describes the routes."
            allowed = {"Allow": _methods(request)} if error.status_code == 405 and _methods(request) else {}
            return json_response({"error": message}, error.status_code, dict(error.headers or {}) | allowed)
        case RequestValidationError():
            lines = [f"{detail['loc'][-1]}: {detail['msg']}." for detail in error.errors()]
            return refused(Refusal(422, "\n".join(lines)))
        case ClientDisconnect():
            return refused(Refusal(400, "The request ended early."))
    return refused(Refusal(422 if isinstance(error, InputError) else 500, explain(error)[0]))


def create_app(parts: routes.Parts) -> FastAPI:
    """FastAPI's own pages of documentation load scripts from other sites, so they are off."""
    summary = "Design concrete and steel domes with fast solvers, and confirm them by finite elements."
    app = FastAPI(title="Cupola", version=__version__, summary=summary, openapi_url=None, redirect_slashes=False)
    app.state.parts = parts
    app.add_middleware(Guard, settings=parts.settings)
    for kind in (Refusal, HTTPException, RequestValidationError, ClientDisconnect, InputError, Exception):
        app.add_exception_handler(kind, _answer_error)
    app.include_router(routes.router)
    app.include_router(page.router)
    description = functools.cache(lambda: describe(app, parts.settings.token is not None))
    for path in ("/openapi.json", "/v1/openapi.json"):
        app.add_route(path, lambda request: json_response(description()), include_in_schema=False)
    app.add_route(
        "/", lambda request: FileResponse(STATIC / "index.html", media_type="text/html"), include_in_schema=False
    )
    app.mount("/static", PageFiles(directory=STATIC))
    return app
