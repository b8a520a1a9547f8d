"""Plants a fault in a solver. Call it in a worker process that nothing else uses."""

import inspect
import textwrap
from pkgutil import resolve_name

import cupola


def failures_with(function, right, wrong, cases):
    """The rows that fail while `function`, named as "module:name", has `wrong` in place of `right` in its source."""
    target = resolve_name(function)
    target = getattr(target, "fget", target)
    source, namespace, sound = textwrap.dedent(inspect.getsource(target)), dict(target.__globals__), target.__code__
    assert source.count(right) == 1, f"{function} must hold {right!r} once."
    exec(source[source.index("def ") :].replace(right, wrong), namespace)
    target.__code__ = namespace[target.__name__].__code__
    try:
        return [row.quantity for case in cupola.verify(cases=cases).cases for row in case.rows if row.status == "fail"]
    finally:
        target.__code__ = sound
