"""A document as one HTML file that needs nothing from outside."""

import base64
import functools

from jinja2 import Environment, PackageLoader, StrictUndefined

from cupola.reports.charts import figure_bytes
from cupola.reports.document import Document
from cupola.reports.maths.mathml import mathml


@functools.cache
def templates() -> Environment:
    environment = Environment(
        loader=PackageLoader("cupola.reports"), autoescape=True, undefined=StrictUndefined, trim_blocks=True
    )
    environment.filters["kind"] = lambda block: type(block).__name__
    environment.filters["base64"] = lambda data: base64.b64encode(data).decode()
    environment.filters["svg"] = lambda figure: figure_bytes(figure, "svg")
    environment.filters["mathml"] = mathml
    return environment


def render_html(document: Document) -> str:
    return templates().get_template("document.html").render(document=document, still=False)


def render_fragment(document: Document) -> str:
    """For a notebook's cell: no script, and styles that reach nothing outside it."""
    rules = templates().get_template("document.css").render().partition("@page")[0].removeprefix("body")
    style = f".cupola {{ & {rules} }}"
    return templates().get_template("fragment.html").render(document=document, still=True, style=style)
