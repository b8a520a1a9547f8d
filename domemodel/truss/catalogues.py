"""The catalogues that ship with Cupola, and their sections by name."""

import csv
import functools
import re
from collections.abc import Callable
from importlib import resources

from domemodel.truss.sections import Section
from domemodel.units import FOOT, INCH, POUND

_NUMBER = r"(\d{1,4}(?:\.\d{1,3})?)"
_HOLLOW_NAME = re.compile(rf"(?:hf)?(chs|shs|rhs|ro|qro|rro){_NUMBER}(?:[x/*]{_NUMBER})?[x/*]{_NUMBER}")
_PIPE_NAME = re.compile(r"pipe([\d/-]+)(std|xs|xxs|x-strong|xx-strong)")
_WALL_RATIOS = (5, 100)
"""A tube named by its dimensions has a side over its wall between these. Any other name is taken for a slip."""


def _rows(name: str) -> list[dict[str, str]]:
    return list(csv.DictReader((resources.files("domemodel.truss") / "data" / name).read_text().splitlines()))


@functools.cache
def us_pipes() -> tuple[Section, ...]:
    """The 37 standard, extra strong and double extra strong pipes, with nominal walls."""
    return tuple(
        Section.model_construct(
            name=row["name"],
            diameter=float(row["diameter_in"]) * INCH,
            wall=float(row["wall_in"]) * INCH,
            area=float(row["area_in2"]) * INCH**2,
            radius_of_gyration=float(row["radius_in"]) * INCH,
            mass_per_length=float(row["weight_lb_ft"]) * POUND / FOOT,
        )
        for row in _rows("us_pipes.csv")
    )


def _hollow_section(sides: tuple[float, ...], wall: float) -> Section:
    """From a diameter, or a depth and a width, and the wall, all in mm."""
    size = "x".join(f"{length:g}" for length in (*sides, wall))
    if len(sides) == 1:
        return Section.model_construct(name=f"CHS {size}", diameter=sides[0] / 1e3, wall=wall / 1e3)
    name = f"{'SHS' if sides[0] == sides[1] else 'RHS'} {size}"
    return Section.model_construct(name=name, depth=sides[0] / 1e3, width=sides[1] / 1e3, wall=wall / 1e3)


@functools.cache
def _sizes(file_name: str) -> dict[tuple[float, ...], list[float]]:
    """The walls of each outside size, in mm."""
    return {
        tuple(map(float, sides)): list(map(float, walls.split()))
        for *sides, walls in (row.values() for row in _rows(file_name))
    }


@functools.cache
def _hollow_sections(file_name: str) -> tuple[Section, ...]:
    return tuple(_hollow_section(sides, wall) for sides, walls in _sizes(file_name).items() for wall in walls)


def european_chs() -> tuple[Section, ...]:
    """The circular hollow sections that are most often in stock."""
    return _hollow_sections("european_chs.csv")


CATALOGUES: dict[str, Callable[[], tuple[Section, ...]]] = {
    "us-pipes": us_pipes,
    "european-chs": european_chs,
    "european-chs-full": functools.partial(_hollow_sections, "european_chs_full.csv"),
    "european-shs": functools.partial(_hollow_sections, "european_shs.csv"),
    "european-rhs": functools.partial(_hollow_sections, "european_rhs.csv"),
}


def spelling(name: str) -> str:
    """A name without its letter case and spaces. Saraç (2005) writes EP and DEP for PX and PXX."""
    text = "".join(name.lower().replace("×", "x").replace(",", ".").split()).removesuffix(".0")
    return "pxx" + text[3:] if text.startswith("dep") else "px" + text[2:] if text.startswith("ep") else text


def shipped_section(name: str) -> Section | None:
    """A pipe such as "P4" or "Pipe4STD", or a hot-finished tube of a standard outside size, with any wall."""
    text = spelling(name)
    if pipe := _PIPE_NAME.fullmatch(text):
        text = "p" + "x" * pipe[2].count("x") + pipe[1].replace("-", "+")
    if not (hollow := _HOLLOW_NAME.fullmatch(text)):
        return next((section for section in us_pipes() if spelling(section.name) == text), None)
    kind, first, second, wall = hollow[1], float(hollow[2]), hollow[3], float(hollow[4])
    if kind in ("chs", "ro"):
        sides: tuple[float, ...] = (first,)
        is_standard = not second and sides in _sizes("european_chs_full.csv")
    else:
        sides = (first, float(second or first))
        upright = tuple(sorted(sides, reverse=True))
        is_standard = upright in _sizes("european_shs.csv") or upright in _sizes("european_rhs.csv")
    fits = _WALL_RATIOS[0] * wall <= min(sides) and max(sides) <= _WALL_RATIOS[1] * wall
    return _hollow_section(sides, wall) if is_standard and fits else None
