"""The `[material]`, `[design]` and `[search]` tables of a truss."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from domemodel.errors import InputError
from domemodel.fields import Angle, KeyFault, Length, LengthOrZero, Name, Number, Positive, Quantity, Stress, Table
from domemodel.loads.base import StandardName
from domemodel.truss.code_defaults import CODE_DEFAULTS, CodeDefaults
from domemodel.truss.quantities import PerGroup
from domemodel.units import INCH, KIP

KSI = KIP / INCH**2
LEAST_IMPERFECTION_MODES = 6
GRADES = {
    "A36": (29_000 * KSI, 36 * KSI),
    "A53-B": (29_000 * KSI, 35 * KSI),
    "A500-B": (29_000 * KSI, 42 * KSI),
    "A500-C": (29_000 * KSI, 46 * KSI),
    "S235": (210e9, 235e6),
    "S275": (210e9, 275e6),
    "S355": (210e9, 355e6),
}
"""Young's modulus and yield strength; those of A500 are for round tubes."""


@dataclass(frozen=True)
class Steel:
    modulus: float
    yield_strength: float
    density: float
    expansion: float


class Material(Table):
    grade: Literal["A36", "A53-B", "A500-B", "A500-C", "S235", "S275", "S355"] | None = None
    """Gives E and the yield strength. By default S235 under EC3, and otherwise A53-B."""
    E: Stress | None = None
    """Young's modulus, in place of the grade's."""
    yield_strength: Stress | None = None
    """In place of the grade's."""
    density: Annotated[float, Quantity("density", "positive")] = 7850.0
    """For the mass of sections whose catalogue gives none."""
    thermal_expansion: Annotated[Positive, Field(le=1e-3)] = 1.2e-5
    """Per kelvin."""


class UserCombination(Table):
    """A combination of your own."""

    name: Name
    """What the report calls it."""
    factors: Annotated[dict[Name, Annotated[Number, Field(ge=-100, le=100)]], Field(min_length=1, max_length=100)]
    """By case. A wind or snow case stands for each of the cases that it makes."""
    use: Literal["all", "strength", "service"] = "all"
    """Members are checked under strength combinations; displacements and stability under service ones."""


class FrequencyLimit(Table):
    """A least natural frequency. It holds for every higher mode too."""

    mode: Annotated[int, Field(strict=True, ge=1, le=100)]
    """Counted from the lowest. Two modes with one frequency count as two."""
    min: Annotated[float, Quantity("frequency", "positive")]
    """The least frequency of that mode."""


def _limit(value: Any) -> Any:
    if value is not False and (isinstance(value, bool) or not isinstance(value, int | float) or not 1 <= value <= 1e6):
        raise InputError("must be a number of 1 or more, or false for no limit.")
    return value


Limit = Annotated[Literal[False] | float, BeforeValidator(_limit)]
StressLimit = Annotated[float | tuple[float, ...], PerGroup("stress", "positive")]
Directions = Annotated[tuple[Angle, ...], Field(min_length=1, max_length=360)]
Share = Annotated[float, Field(strict=True, ge=0, le=1)]
Count = Annotated[int, Field(strict=True, ge=2, le=10_000)]
CODE_KEYS = {key: code for code, defaults in CODE_DEFAULTS.items() for key in defaults.own_keys}
"""The code that each key belongs to."""
if TYPE_CHECKING:
    CodeName = str
else:
    CodeName = Literal[tuple(CODE_DEFAULTS)]
_ALIASES = {"en1993-1-1": "EC3", "en1993": "EC3", "aisc360": "AISC-360", "aisc-360-lrfd": "AISC-360"}


class Design(Table):
    code: CodeName = "AISC-360"
    """AISC's allowable stress design of 1989, AISC 360 (LRFD), EN 1993-1-1, or plain stress limits."""
    combinations: Literal["code", "cases"] = "code"
    """The code's own, or each case alone and unfactored."""
    own_combinations: Annotated[tuple[UserCombination, ...], Field(max_length=500)] = ()
    """In place of either."""
    directions: Directions | None = None
    """Where wind blows and snow drifts to, anticlockwise from the x axis. By default, every direction."""
    max_displacement: Length | None = None
    """The limit on each component at each joint. By default there is none."""
    frequency_limits: Annotated[tuple[FrequencyLimit, ...], Field(max_length=100)] = ()
    """With these, `loads` may be left out, and so may `tension_limit`, which is then the yield strength."""
    effective_length: Annotated[Positive, Field(ge=0.5, le=5)] = 1.0
    """A member's buckling length over its length."""
    compression_slenderness: Limit | None = None
    """The limit on KL/r for a member that is ever compressed: 200, or none under plain stress limits."""
    tension_slenderness: Limit | None = None
    """The limit on L/r for a member that is only pulled: 300, or none under plain stress limits."""
    unloaded_slenderness: Limit | None = None
    """For a member that carries no force: by default the limit in compression."""
    radius_rule: tuple[Annotated[Positive, Field(le=10)], Annotated[Positive, Field(le=1)]] = (0.4993, 0.6777)
    """[a, b] in r = a·A^b, in inches: the radius of gyration of a member known only by its area."""
    tension_limit: StressLimit | None = None
    """Plain stress limits: the allowable tension, for all groups or for each."""
    compression_limit: StressLimit | None = None
    """Plain stress limits: the allowable compression, as a positive number. By default the limit in tension."""
    euler_coefficient: Positive | None = None
    """Plain stress limits: k in a further limit on the compressive stress, k·E·A/L²."""
    buckling_curve: Literal["a0", "a", "b", "c", "d"] = "a"
    """EC3: "a" for hot-finished tubes, "c" for cold-formed ones."""
    gamma_m0: Annotated[Positive, Field(ge=1, le=2)] = 1.0
    """EC3: the partial factor on a cross-section's resistance."""
    gamma_m1: Annotated[Positive, Field(ge=1, le=2)] = 1.0
    """EC3: the partial factor on buckling resistance."""
    snow_psi0: Share = 0.5
    """EC3: ψ0 for snow. EN 1990 gives 0.7 above 1000 m and in Finland, Iceland, Norway and Sweden."""
    wall_factor: Annotated[Share, Field(ge=0.5)] = 0.93
    """AISC 360, B4.2: a tube's design wall over its nominal wall. Give 1 if the catalogue has design walls."""
    stability: bool = True
    """Whether `run` checks the whole structure for buckling, snap-through and second-order forces.

    Turn it off only to match a publication: nothing is confirmed without it.
    """
    stability_factor: Annotated[Positive, Field(ge=1, le=100)] = 2.0
    """The load factor that each unfactored combination must reach: about the codes' margin on a buckling strut."""
    imperfection: LengthOrZero | None = None
    """The largest offset of a joint, in a buckling mode or pushed in alone. By default span / 300."""
    imperfection_modes: Annotated[int, Field(strict=True, ge=1, le=30)] = LEAST_IMPERFECTION_MODES
    """How many of the lowest buckling modes are tried as the imperfection, each either way. Never fewer than six."""
    max_sections: Annotated[int, Field(strict=True, ge=1, le=1000)] | None = None
    """The most different sections that the search may use. By default there is no limit."""

    @field_validator("compression_limit", mode="before")
    @classmethod
    def _unsigned(cls, value: Any) -> Any:
        return abs(value) if isinstance(value, int | float) and not isinstance(value, bool) else value

    @model_validator(mode="before")
    @classmethod
    def _match_keys_and_words(cls, data: Any) -> Any:
        if isinstance(data, dict):
            data = {
                key: _ALIASES.get(str(value)[:40].lower().replace(" ", ""), value)
                if str(key).lower() == "code"
                else value
                for key, value in data.items()
            }
        return super()._match_keys_and_words(data)  # type: ignore[operator]

    @model_validator(mode="after")
    def _check(self) -> Self:
        for key, code in CODE_KEYS.items():
            if self.code != code and getattr(self, key) != type(self).model_fields[key].default:
                raise KeyFault(key, f'applies only with code = "{code}". Remove it, or change the code.')
        for key, meaning in self.code_defaults.required_keys:
            if getattr(self, key) is None and not self.frequency_limits:
                raise KeyFault(key, f'is missing. code = "{self.code}" needs {meaning}.')
        if self.own_combinations and self.combinations == "cases":
            raise KeyFault("own_combinations", 'cannot be given with combinations = "cases". Remove one.')
        for use in ("strength", "service"):
            if self.own_combinations and not any(own.use in (use, "all") for own in self.own_combinations):
                raise KeyFault("own_combinations", f'has no {use} combination. Add one with use = "{use}" or "all".')
        return self

    @property
    def code_defaults(self) -> CodeDefaults:
        return CODE_DEFAULTS[self.code]

    @property
    def loading_standard(self) -> StandardName:
        """The one that goes with the code."""
        return CODE_DEFAULTS[self.code].loading_standard

    @property
    def slenderness_limits(self) -> tuple[float, float, float]:
        """In compression, in tension and unloaded; infinite where there is none."""

        def limit(given: float | None, default: float) -> float:
            return default if given is None else given or float("inf")

        compression = limit(self.compression_slenderness, self.code_defaults.slenderness[0])
        tension = limit(self.tension_slenderness, self.code_defaults.slenderness[1])
        return compression, tension, limit(self.unloaded_slenderness, compression)

    @property
    def effective_slenderness_limits(self) -> tuple[float, float, float]:
        """The same, each as a limit on KL/r. A tie's limit is on L/r, and a short buckling length does not lift it."""
        (compression, tension, unloaded), factor = self.slenderness_limits, self.effective_length
        return min(compression, factor * tension) if factor < 1 else compression, factor * tension, unloaded


class SearchOptions(Table):
    """The settings of the `ga` and `sa` methods. The default method has none."""

    population: Annotated[Count, Field(le=2000)] = 100
    """ga: designs in a generation."""
    generations: Count = 1000
    """ga: how many are bred."""
    selection: Literal["roulette", "tournament", "rank"] = "tournament"
    """ga: how parents are chosen."""
    crossover: Literal["one-point", "two-point", "uniform"] = "two-point"
    """ga: how their bits are exchanged."""
    crossover_rate: Share = 0.9
    """ga: the chance that a pair is crossed."""
    mutation_rate: Share = 0.005
    """ga: the chance that a bit flips."""
    fitness_scaling: Annotated[Positive, Field(gt=1, le=10)] = 2.0
    """ga: the best design's scaled fitness over the average, for the roulette."""
    elitism: bool = True
    """ga: whether the best feasible design always survives."""
    penalty: Literal["hasancebi", "joines-houck", "homaifar"] = "hasancebi"
    """ga: the penalty function."""
    cycles: Count = 300
    """sa: cooling cycles."""
    start_acceptance: Annotated[Share, Field(gt=0, lt=1)] = 0.5
    """sa: the chance that an averagely worse design is accepted at the start."""
    final_acceptance: Annotated[Share, Field(gt=0, lt=1)] = 1e-7
    """sa: the same chance at the end."""
    final_sweeps: Annotated[int, Field(strict=True, ge=1, le=100)] = 6
    """sa: passes over all the variables in the last cycle. The first cycle has one."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.final_acceptance >= self.start_acceptance:
            raise KeyFault("final_acceptance", "must be less than start_acceptance, or nothing cools.")
        return self
