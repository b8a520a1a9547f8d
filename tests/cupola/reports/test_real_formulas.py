"""The arithmetic that a report prints is true: a check's values, put into its formula, give its utilisation."""

import math
import re
import tomllib
from xml.etree import ElementTree

import pytest

import cupola
from cupola.reports.maths.expression import read
from cupola.reports.maths.mathml import mathml
from domemodel.units import DIMENSIONS, unit_scale
from tests.formulas import as_python


def in_si(value):
    """Units that no input takes, such as kNm/m, meet only their own kind in a formula."""
    return value.value * next(filter(None, (unit_scale(value.unit, name) for name in DIMENSIONS)), 1.0)


def utilisation_by_formula(check):
    """Of its first clause, which is a ratio or an inequality."""
    numbers = {value.symbol: in_si(value) for value in check.values}
    names = {symbol: "v" + "abcdefghijklmnopqrstuvwxyz"[place] for place, symbol in enumerate(numbers)}
    symbols = "|".join(map(re.escape, sorted(names, key=len, reverse=True)))
    text = re.sub(
        rf"(?<![A-Za-z_])({symbols})(?![A-Za-z_])", lambda found: names[found[1]], check.formula.split(";")[0]
    )
    python = as_python(ElementTree.fromstring(mathml(read(text, names.values()))), subscript="{}{}")
    python = re.sub(r"^(.*)≥(.*)$", r"(\2)/(\1)", re.sub(r"^(.*)≤(.*)$", r"(\1)/(\2)", python))
    return eval(python, {"sqrt": math.sqrt, "π": math.pi} | {names[symbol]: numbers[symbol] for symbol in numbers})


def starter(name, code, **structure):
    tree = tomllib.loads(cupola.example(name).read_text(encoding="utf-8"))
    return tree | {"structure": tree["structure"] | structure, "design": {"code": code}}


@pytest.mark.parametrize(
    "problem",
    [starter("sphere", code) for code in ("EC2", "ACI-318")]
    + [
        starter("lattice", code, joints=joints, rings=2)
        for code in ("EC3", "AISC-360", "AISC-ASD-89")
        for joints in ("pinned", "rigid")
    ],
    ids=lambda tree: f"{tree['design']['code']} {tree['structure'].get('joints', '')}",
)
def test_the_numbers_put_in_give_the_utilisation(problem):
    worked = [check for check in cupola.optimise(problem).checks if check.values and check.utilisation > 0]
    assert len(worked) >= 3
    for check in worked:
        assert utilisation_by_formula(check) == pytest.approx(check.utilisation, rel=2e-3), check.name
