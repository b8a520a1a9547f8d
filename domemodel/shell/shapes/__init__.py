"""The shapes of shell, by their `structure.type`."""

from domemodel.shell.geometry import Meridian
from domemodel.shell.shapes.cone import Cone
from domemodel.shell.shapes.sphere import Sphere

SHAPES: dict[str, type[Meridian]] = {
    "spherical-shell": Sphere,
    "conical-shell": Cone,
}
