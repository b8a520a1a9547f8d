"""The media type of each file that is served. The system's own table is not asked: Windows may call `.js` text."""

from pathlib import PurePath
from typing import Any

from starlette.responses import Response
from starlette.staticfiles import StaticFiles

_TEXT = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".csv": "text/csv"}
_TYPES = {suffix: f"{kind}; charset=utf-8" for suffix, kind in _TEXT.items()} | {
    ".json": "application/json",
    ".toml": "application/toml",
    ".pdf": "application/pdf",
    ".png": "image/png",
    ".svg": "image/svg+xml",
    ".dxf": "image/vnd.dxf",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def media_type(name: str) -> str:
    return _TYPES.get(PurePath(name).suffix, "application/octet-stream")


class PageFiles(StaticFiles):
    def file_response(self, full_path: Any, *args: Any, **kwargs: Any) -> Response:
        response = super().file_response(full_path, *args, **kwargs)
        response.headers["content-type"] = media_type(str(full_path))
        return response
