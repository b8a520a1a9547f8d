"""The shapes that have closed forms. Any other shape is solved by the series."""

from typing import NamedTuple

from closedform.shell.edge import Disturbance
from closedform.shell.membrane import MembraneState
from closedform.shell.shapes import cone, sphere
from closedform.shell.wind import Resultants
from domemodel.shell.geometry import Meridian
from domemodel.shell.shapes import Cone, Sphere


class ClosedForms(NamedTuple):
    membrane_state: MembraneState
    bessel_wave: Disturbance
    wind_resultants: Resultants


CLOSED_FORMS: dict[type[Meridian], ClosedForms] = {
    Sphere: ClosedForms(sphere.membrane_state, sphere.bessel_wave, sphere.wind_resultants),
    Cone: ClosedForms(cone.membrane_state, cone.bessel_wave, cone.wind_resultants),
}
