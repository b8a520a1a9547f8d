"""The `[structure]` table of a lattice: a dome whose joints and members follow a pattern."""

from typing import TYPE_CHECKING, Literal, Self

from pydantic import model_validator

from domemodel.fields import KeyFault, bounds
from domemodel.truss.layers import build_truss
from domemodel.truss.layout import Layout
from domemodel.truss.model import MAX_MEMBERS, Truss
from domemodel.truss.patterns import PATTERNS
from domemodel.truss.surface import Surface

if TYPE_CHECKING:
    PatternName = str
else:
    PatternName = Literal[tuple(PATTERNS)]


class Lattice(Layout):
    """A dome whose joints and members follow a pattern. Every joint of its base is supported."""

    pattern: PatternName
    """How the members are laid out."""

    @property
    def member_count(self) -> int:
        """Roughly, without building the dome."""
        per_joint = (4 if self.diagonals == "crossed" else 3) * (3 if self.depth else 1) + bool(self.depth)
        return round(per_joint * PATTERNS[self.pattern].joint_count(self))

    @property
    def foreign_keys(self) -> list[str]:
        """The keys that only other patterns read."""
        return sorted({key for pattern in PATTERNS.values() for key in pattern.keys} - set(PATTERNS[self.pattern].keys))

    def build(self, rise: float | None = None) -> Truss:
        """At this rise, or at the file's own (the least, if it is a range)."""
        surface = Surface(self.surface, self.span, rise or bounds(self.rise or self.span / 2)[0], self.stretch)
        truss = self.joined(build_truss(self, PATTERNS[self.pattern].net(self, surface)))
        listed = self.sections or self.areas
        if self.level_base is True and isinstance(listed, tuple) and len(listed) != truss.group_count:
            # A file that lists a size for each length of a base levelled by moving its joints means that dome.
            moved = self.with_moved_base().build(rise)
            return moved if len(listed) == moved.group_count else truss
        return truss

    def with_moved_base(self) -> Self:
        return self.model_copy(update={"level_base": "moved"})

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._check_keys()
        self._check_shape()
        PATTERNS[self.pattern].check(self)
        if self.member_count > MAX_MEMBERS:
            key = "frequency" if self.frequency else "rings"
            raise KeyFault(key, f"gives about {self.member_count:,} members. The limit is {MAX_MEMBERS:,}: use fewer.")
        return self

    def _check_keys(self) -> None:
        for key in self.foreign_keys:
            if getattr(self, key) != type(self).model_fields[key].default:
                raise KeyFault(key, f"does not apply to the {self.pattern} pattern. Remove it.")
        if self.base == "ring" and not self.base_ring:
            raise KeyFault("base_ring", 'is false, but base = "ring" needs the ring to take the thrust. Remove it.')
        if self.base == "clamped" and not self.joint_stiffness:
            raise KeyFault(
                "base", 'is "clamped", which pinned members cannot feel. Set joints = "rigid", or remove it.'
            )
        if self.web == "spiral" and not (self.depth and self.opening_radius and len(set(self.ring_joints or ())) <= 1):
            raise KeyFault("web", 'is "spiral", which needs a depth, an opening and equal rings. Use "full".')

    def _check_shape(self) -> None:
        if self.rise is None and PATTERNS[self.pattern].needs_rise:
            raise KeyFault("rise", "is missing. Give the height of the crown above the base, or a range.")
        low, high = bounds(self.rise or self.span / 2)
        if low < self.span / 100 or high > 2 * self.span:
            raise KeyFault("rise", "must lie between a hundredth of the span and twice the span. Check its unit.")
        if self.depth > self.span / 5:
            raise KeyFault("depth", f"is {self.depth:g} m, more than a fifth of the span. Check its unit.")
        if self.opening_radius > 0.45 * self.span or 0 < self.opening_radius < self.span / 1000:
            raise KeyFault("opening_radius", "must lie between 0.001 and 0.45 of the span. Check its unit.")
        if self.grouping == "length" and low != high:
            raise KeyFault("grouping", 'is "length", which would change with the rise. Use "symmetry" or "rings".')
