"""Wind from the speed at the site."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from domemodel.fields import LengthOrZero, Number, Quantity, Speed
from domemodel.loads.base import Factor, SiteLoad
from domemodel.units import parse_number

Coefficient = Annotated[float, Field(strict=True, ge=-2, le=2)]


class Wind(SiteLoad):
    """It makes a case for each direction, internal pressure and set of coefficients."""

    implied_kind = "wind"

    type: Literal["wind"]
    speed: Speed
    """From the standard's own map. ASCE 7: the 3-second gust V. EN 1991-1-4: the 10-minute mean v_b."""
    eaves_height: LengthOrZero = 0.0
    """Of the dome's base above the ground; it may be written wall_height. At 0 the dome springs from the ground."""
    coefficients: tuple[Number, Number, Number] | None = None
    """ASCE 7-22 and EN 1991: the external coefficients A, B and C, at the windward edge, crown and leeward edge."""
    internal: Coefficient | tuple[Coefficient, Coefficient] | None = None
    """One internal coefficient, applied with both signs, or the two. By default ±0.18 (ASCE), or 0.2 and −0.3 (EN)."""
    exposure: Literal["A", "B", "C", "D"] = "C"
    """ASCE 7: the terrain."""
    topographic: Annotated[Factor, Field(ge=1)] = 1.0
    """ASCE 7: Kzt."""
    directionality: Factor | None = None
    """ASCE 7: Kd, by default 0.85 in 7-98 and 1 in 7-22. It is dropped under a Eurocode."""
    gust: Factor = 0.85
    """ASCE 7: G."""
    importance: Factor = 1.0
    """ASCE 7-98: I."""
    elevation: Annotated[LengthOrZero, Field(le=9000)] = 0.0
    """ASCE 7-22: of the ground above the sea, for Ke."""
    terrain: Literal["0", "I", "II", "III", "IV"] = "II"
    """EN 1991: the category of Table 4.1."""
    air_density: Annotated[float, Quantity("density", "positive")] = 1.25
    """EN 1991: ρ of expression 4.10."""

    @model_validator(mode="before")
    @classmethod
    def _match_keys_and_words(cls, data: Any) -> Any:
        if isinstance(data, dict) and "eaves_height" not in data:
            data = {"eaves_height" if str(key).lower() == "wall_height" else key: data[key] for key in data}
        return super()._match_keys_and_words(data)  # type: ignore[operator]

    @field_validator("internal", mode="before")
    @classmethod
    def _quoted(cls, value: Any) -> Any:
        return parse_number(value[:200]) if isinstance(value, str) else value

    @property
    def height_of_eaves(self) -> float:
        return self.eaves_height

    def on_truss(self) -> Self:
        is_old = self.standard in (None, "ASCE-7-98")
        return self.with_defaults(standard="ASCE-7-98", directionality=0.85, internal=0.18) if is_old else self

    def internal_coefficients(self, *defaults: float) -> list[tuple[str, float]]:
        """Each with the label of its case."""
        given = self.internal
        pair = defaults if given is None else given if isinstance(given, tuple) else (given, -given)
        return [("", pair[0])] if pair[0] == pair[1] else [(" +pi", max(pair)), (" -pi", min(pair))]


class SiteWind(SiteLoad):
    """Wind by EN 1991-1-4, on flat ground, with one internal pressure."""

    implied_kind = "wind"

    type: Literal["wind-site"]
    standard: Literal["EN-1991"] = "EN-1991"
    speed: Speed
    """The basic wind velocity: the 10-minute mean at 10 m."""
    terrain: Literal["0", "I", "II", "III", "IV"] = "II"
    """The category of Table 4.1."""
    wall_height: LengthOrZero
    """From the ground to the dome's edge."""
    air_density: Annotated[float, Quantity("density", "positive")] = 1.25
    """ρ of expression 4.10."""
    coefficients: tuple[Number, Number, Number] | None = None
    """External pressure coefficients at the windward edge, the crown and the leeward edge."""
    internal: Number = 0
    """The internal pressure coefficient."""
    pattern: Literal["zones", "harmonic"] = "zones"
    """ "harmonic" takes the windward pressure as p of p·sin φ·cos θ, as Tegegne (2020) does."""

    @property
    def height_of_eaves(self) -> float:
        return self.wall_height
