"""Earthquake, from a response spectrum."""

import itertools
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from domemodel.fields import KeyFault, Name, NotNegative
from domemodel.loads.base import Factor, SiteLoad

Acceleration = Annotated[float, Field(strict=True, gt=0, le=5)]
Points = Annotated[tuple[tuple[NotNegative, Annotated[NotNegative, Field(le=10)]], ...], Field(max_length=2000)]
_ALIASES = ("en-1998", "en-1998-1", "en1998", "en1998-1", "ec8")


class Earthquake(SiteLoad):
    """It shakes the mass of the dead loads, horizontally in any direction and vertically."""

    implied_kind = "earthquake"

    type: Literal["earthquake"]
    standard: Literal["ASCE-7-22", "EN-1991"] | None = None
    """ "EN-1998" is read as "EN-1991", the Eurocodes' actions. Left out: that of the design code."""
    ground_acceleration: Acceleration | None = None
    """EN 1998: a_gR on rock, in g."""
    ground_type: Literal["A", "B", "C", "D", "E"] | None = None
    """EN 1998: of Table 3.1."""
    spectrum_type: Annotated[int, Field(strict=True, ge=1, le=2)] = 1
    """EN 1998: 2 where the earthquakes that matter are below magnitude 5.5."""
    sds: Acceleration | None = None
    """ASCE 7: S_DS, in g."""
    sd1: Acceleration | None = None
    """ASCE 7: S_D1, in g."""
    long_period: Annotated[float, Field(strict=True, ge=2, le=20)] = 8.0
    """ASCE 7: T_L, in s."""
    spectrum: Points = ()
    """In place of a standard's: the elastic spectrum, as rows of [period in s, acceleration in g], or a file."""
    vertical_spectrum: Points = ()
    """Beside `spectrum`. By default two thirds of it."""
    vertical: bool = True
    """Whether the ground also moves up and down."""
    importance: Factor = 1.0
    """γ_I, or I_e."""
    behaviour_factor: Annotated[Factor, Field(ge=1, le=8)] = 1.0
    """q, or R. Above 1.5 it needs ductile detailing, which Cupola does not check."""
    damping: Annotated[float, Field(strict=True, ge=0.005, le=0.2)] = 0.05
    """The share of critical damping, for CQC and for EN 1998's elastic spectrum."""
    mass_of: dict[Name, Annotated[float, Field(strict=True, ge=0, le=1)]] = {}
    """By variable case, the share that moves with the dome. By default none, but 0.6 of an imposed one in EN 1998."""

    @model_validator(mode="before")
    @classmethod
    def _match_keys_and_words(cls, data: Any) -> Any:
        if isinstance(data, dict):
            data = {
                key: "EN-1991" if str(key).lower() == "standard" and str(value)[:20].lower() in _ALIASES else value
                for key, value in data.items()
            }
        return super()._match_keys_and_words(data)  # type: ignore[operator]

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.kind not in (None, "earthquake"):
            raise KeyFault("kind", f'cannot be "{self.kind}" for an earthquake. Remove it.')
        for key in ("spectrum", "vertical_spectrum"):
            periods = [period for period, _ in getattr(self, key)]
            if len(periods) == 1 or any(later <= earlier for earlier, later in itertools.pairwise(periods)):
                raise KeyFault(key, "needs two rows or more of [period, acceleration], with the periods rising.")
        if self.vertical_spectrum and not self.spectrum:
            raise KeyFault("vertical_spectrum", "goes with spectrum. Give that too, or remove it.")
        for key in ("ground_acceleration", "ground_type", "sds", "sd1"):
            if self.spectrum and getattr(self, key):
                raise KeyFault(key, "cannot be given with spectrum, which replaces the standard's. Remove one.")
        return self
