"""The keys of `[structure]` that give the members' sizes, or what to choose them from."""

from typing import Annotated, Any, NoReturn, Self

from pydantic import Field, field_validator, model_validator

from domemodel.errors import InputError, suggest
from domemodel.fields import KeyFault, Name, Range, Table, grid_size
from domemodel.truss.catalogues import CATALOGUES, shipped_section, spelling
from domemodel.truss.quantities import PerGroup
from domemodel.truss.sections import MAX_SECTIONS, Area, Section


class Sized(Table):
    sections: Name | tuple[Name, ...] | None = None
    """A catalogue to choose from ("us-pipes", "european-chs", "european-chs-full", "european-shs", "european-rhs", or
    a CSV or xlsx file), or one name for each group or for all."""
    catalogue: Annotated[tuple[Section, ...], Field(min_length=1, max_length=MAX_SECTIONS)] | None = None
    """Your own sections, as a list or a CSV or xlsx file: chosen from, unless `sections` names those to use."""
    areas: Annotated[float | Range | tuple[float, ...], PerGroup("area", "positive", variable=True)] | None = None
    """In place of sections: a range to choose from, one area for each group, or one for all."""
    area_catalogue: Annotated[tuple[Area, ...], Field(min_length=1, max_length=MAX_SECTIONS)] | None = None
    """In place of sections: the areas to choose from."""

    @field_validator("sections", mode="before")
    @classmethod
    def _spell_catalogue(cls, value: Any) -> Any:
        names = value if isinstance(value, list | tuple) else [value]
        if value is not None and not (names and all(isinstance(name, str) and 0 < len(name) <= 200 for name in names)):
            raise InputError(
                'must be a catalogue such as "us-pipes", or a list with the name of each group\'s section.'
            )
        return value.strip().lower() if isinstance(value, str) and value.strip().lower() in CATALOGUES else value

    @model_validator(mode="after")
    def _check_sizes(self) -> Self:
        given = [key for key in ("sections", "catalogue", "areas", "area_catalogue") if getattr(self, key) is not None]
        if len(given) > 1 and not (given == ["sections", "catalogue"] and self.sections not in CATALOGUES):
            raise KeyFault(given[1], f"cannot be given with {given[0]}. Remove one.")
        if isinstance(self.areas, Range) and self.areas.step and grid_size(self.areas, self.areas.step) > MAX_SECTIONS:
            raise KeyFault("areas", f"has more than {MAX_SECTIONS} steps. Leave the step out, or make it larger.")
        names = [spelling(section.name) for section in self.catalogue or ()]
        if len(set(names)) < len(names):
            twice = next(section.name for section in self.catalogue or () if names.count(spelling(section.name)) > 1)
            raise KeyFault("catalogue", f'has two sections called "{twice}". Rename or remove one.')
        self.named_sections()
        return self

    @property
    def has_fixed_sizes(self) -> bool:
        return isinstance(self.areas, float | tuple) or (self.sections is not None and self.sections not in CATALOGUES)

    def named_sections(self) -> tuple[Section, ...]:
        """The sections that `sections` names, if it names no catalogue."""
        if self.sections is None or self.sections in CATALOGUES:
            return ()
        own = {spelling(section.name): section for section in self.catalogue or ()}
        names = (self.sections,) if isinstance(self.sections, str) else self.sections
        sections = {name: own.get(spelling(name)) if own else shipped_section(name) for name in dict.fromkeys(names)}
        return tuple(sections[name] or self._refuse_name(name) for name in names)

    def _refuse_name(self, name: str) -> NoReturn:
        offered = self.catalogue or [section for catalogue in CATALOGUES.values() for section in catalogue()]
        hint = suggest(name, [*CATALOGUES, *(section.name for section in offered)])
        if len(hint) >= 200:
            hint = 'Give a catalogue such as "us-pipes" or "european-chs", or names such as "P3" or "SHS 80x80x4".'
        raise KeyFault("sections", f'has "{name}", which is no known section or catalogue. {hint}')
