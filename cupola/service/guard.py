"""What every request passes through first: whose it is, where it comes from, and how large."""

import asyncio
import base64
import contextlib
import json
import re
import secrets
from typing import Any

from starlette.datastructures import Headers, MutableHeaders
from starlette.requests import Request
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from cupola.service.messages import Refusal
from cupola.service.settings import Settings, is_loopback

OPEN_PATH = "/v1/health"
DISCARD_SECONDS = 10
"""How long the body of a refused request is read and thrown away."""
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src 'self' data:; frame-ancestors 'self'; base-uri 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}
_CHALLENGES = ('Basic realm="Cupola: give the token as the password"', "Bearer")
"""Each in a header of its own: Chromium asks for no password if one header has both."""


def json_response(data: Any, status: int = 200, headers: dict[str, str] | None = None) -> Response:
    """In ASCII, since a message may quote text that is not valid Unicode."""
    return Response(json.dumps(data, allow_nan=False), status, headers, "application/json")


def refused(refusal: Refusal) -> Response:
    headers = {"Retry-After": "5"} if refusal.status in (429, 503) else None
    response = json_response({"error": str(refusal)}, refusal.status, headers)
    for challenge in _CHALLENGES if refusal.status == 401 else ():
        response.headers.append("WWW-Authenticate", challenge)
    return response


async def limited_body(request: Request, limit: int) -> bytes:
    """A length that is announced is refused at once. One that is not is counted."""
    too_large = Refusal(413, f"The request is larger than the limit of {limit / 1e6:g} MB. Use the command line.")
    if int(request.headers.get("content-length", 0)) > limit:
        raise too_large
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > limit:
            raise too_large
    return bytes(body)


def _offered_token(authorization: str) -> bytes:
    """Programs send a bearer token. A browser asks for a password, and sends it with links and frames too."""
    scheme, _, value = authorization.partition(" ")
    if scheme.lower() == "basic":
        with contextlib.suppress(ValueError):
            return base64.b64decode(value).partition(b":")[2]
    return value.strip().encode() if scheme.lower() == "bearer" else b""


class Guard:
    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self.app, self.token = app, settings.token

    def _refusal(self, scope: Scope) -> Refusal | None:
        headers = Headers(scope=scope)
        host = headers.get("host", "").lower()
        # A site can point its own name at this machine. It gains nothing by that where a token is needed.
        if not self.token and not is_loopback(re.sub(r":\d*$", "", host)):
            return Refusal(403, "The Host is not this machine. Use localhost, or start the service with a token.")
        foreign = headers.get("origin", f"http://{host}").lower() not in (f"http://{host}", f"https://{host}")
        follows_link = scope["path"] == "/" and scope["method"] == "GET"
        if foreign or (headers.get("sec-fetch-site") in ("cross-site", "same-site") and not follows_link):
            return Refusal(403, "The request comes from another site's page. Use the service's own.")
        offered = _offered_token(headers.get("authorization", ""))
        if self.token and scope["path"] != OPEN_PATH and not secrets.compare_digest(offered, self.token.encode()):
            return Refusal(401, "The token is missing or wrong. Send the header: Authorization: Bearer TOKEN")
        return None

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self.app(scope, receive, send)
            return
        body = _Body(receive, waits_to_be_asked="expect" in Headers(scope=scope))

        async def stamped(message: Message) -> None:
            if message["type"] == "http.response.start":
                await body.discard_rest()
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        refusal = self._refusal(scope)
        await (refused(refusal) if refusal else self.app)(scope, body.receive, stamped)


class _Body:
    """A simple client sends its whole body before it listens. Answered sooner, it would get a reset and no reason."""

    def __init__(self, receive: Receive, waits_to_be_asked: bool) -> None:
        self._receive, self._has_more = receive, not waits_to_be_asked

    async def receive(self) -> Message:
        message = await self._receive()
        self._has_more = message.get("more_body", False)
        return message

    async def discard_rest(self) -> None:
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(DISCARD_SECONDS):
                while self._has_more:
                    await self.receive()
