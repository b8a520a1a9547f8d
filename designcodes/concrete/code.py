"""What a concrete code provides."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from designcodes.actions.rules import Rule
from designcodes.concrete.log import Kind, Wording
from designcodes.concrete.rules import Demand, Rules, Section
from domemodel.arrays import Array
from domemodel.shell.problem import Concrete, ShellDesignOptions


@dataclass(frozen=True)
class ConcreteCode:
    """The last four functions are called from compiled code, so they are compiled or `register_jitable`."""

    title: str
    rules: Callable[[Concrete, ShellDesignOptions], Rules]
    combinations: Callable[[ShellDesignOptions], list[Rule]]
    checks: Mapping[Kind, Wording]
    displacement_clause: str
    assumptions: Callable[[ShellDesignOptions], list[str]]
    """What the report says of how the code is applied."""
    cautions: Callable[[ShellDesignOptions], list[str]]
    """Warnings of options that the code would not allow."""
    covers: Mapping[str, float]
    """The nominal cover that each class of exposure needs."""
    lap_length: Callable[[Rules, Array], Array]
    """Of bars of these diameters, in tension, all lapped at one place."""
    least_strength: tuple[float, str]
    """The minimum cylinder strength of a shell, and its clause. Zero is none."""
    unused_keys: tuple[str, ...]
    """The keys of the problem file that the code does not read."""
    minimum_mesh: Callable[[Rules, int, float, float, float], float]
    """From the direction, the thickness, the greatest compression and the area of the crossing bars, to m²/m."""
    shear_stress: Callable[[Rules, float, float], float]
    """From the effective depth and the steel ratio, to the shear strength without links or axial force."""
    shear_stress_with_force: Callable[[Rules, float, float], float]
    """From that strength and the mean compression, to the design shear strength."""
    check_service: Callable[[Rules, Section, Array, Demand, float, Array], float]
    """From the layers of bars, one demand and a cutoff, to the worst utilisation in service. It writes the log."""
