"""Random concrete shells, and what must hold for each. A property takes a result of `run`, and asserts.

`check_shell` does all for one seed, so that a test and a long script share it.
"""

import copy
import re

import numpy as np

from cupola.commands.options import Options
from cupola.commands.shell import analyse, run
from domemodel.problem import validate

NOISE = 3e-3
"""Buckling and collapse factors are found by bisection, so two runs may differ by so much."""


def _run(tree):
    return run(validate(tree), Options(attachments=False))


def random_shell(seed):
    """A dome with a few sizes to choose. The shapes, codes and supports go round."""
    rng = np.random.default_rng(seed)
    span = round(rng.uniform(10, 36), 1)
    rise, side = round(span * rng.uniform(0.13, 0.3), 2), {"min": 0.25, "max": 1.25, "step": 0.1}
    structure = {
        "type": ("spherical-shell", "spherical-shell", "conical-shell")[seed % 3],
        "span": span,
        "rise": {"min": rise, "max": round(1.3 * rise, 2), "step": round(0.1 * rise, 2)},
        "thickness": {"min": 0.09, "max": 0.25, "step": 0.01},
        "support": ("ring", "ring", "ring", "hinged", "fixed")[seed % 5],
    }
    loads = [
        {"case": "dead", "type": "self-weight"},
        {"case": "dead", "type": "surface", "value": round(rng.uniform(0.1, 1.5), 2)},
        {"case": "snow", "type": "projected", "value": round(rng.uniform(0.3, 2), 2)},
    ]
    if structure["support"] == "ring":
        structure["ring"] = {"width": side, "depth": side, "joint": str(rng.choice(["flush", "centred"]))}
    if rng.random() < 0.3:
        structure["opening_radius"] = round(span * rng.uniform(0.04, 0.1), 2)
        loads.append({"case": "dead", "type": "opening-edge", "value": round(rng.uniform(0.5, 3), 1)})
    if rng.random() < 0.3:
        loads.append({"case": "wind", "type": "wind-harmonic", "value": round(rng.uniform(0.3, 1.2), 2)})
    if rng.random() < 0.3:
        loads.append({"case": "warm", "type": "temperature", "value": round(rng.uniform(-6, 6), 1)})
    if rng.random() < 0.2:
        loads.append({"case": "shrinkage", "type": "shrinkage", "value": round(rng.uniform(2e-5, 8e-5), 6)})
    if structure["support"] == "ring":
        _add_parts(structure, loads, rng)
    if rng.random() < 0.06:
        loads.append({"case": "drift", "kind": "snow", "type": "one-sided", "value": round(rng.uniform(0.5, 2), 2)})
    design = {"code": ("EC2", "ACI-318")[seed // 3 % 2]}
    return {"name": f"Shell {seed}", "structure": structure, "loads": loads, "design": design}


def _add_parts(structure, loads, rng):
    """Each to a few domes: a thickened edge, strands, a curb, and a wall or columns."""
    span, (thickened, stressed, curbed, support) = structure["span"], rng.random(4)
    if thickened < 0.2:
        structure["thickening"] = {"thickness": 0.26, "length": round(0.08 * span, 1)}
    if stressed < 0.2:
        structure["ring"]["prestress"] = f"{round(rng.uniform(0.3, 0.7) * span**2)} kN"
    if curbed < 0.5 and "opening_radius" in structure:
        structure["rim"] = {"width": 0.25, "depth": 0.3}
    if support < 0.15:
        base = str(rng.choice(["fixed", "hinged", "sliding"]))
        structure |= {"support": "wall", "wall": {"height": 4, "thickness": 0.3, "base": base}}
        loads.append({"case": "water", "type": "liquid", "depth": round(rng.uniform(2, 3.5), 1), "unit_weight": 10})
    elif support < 0.22:
        structure |= {"support": "columns", "columns": {"count": round(span), "width": 0.5}}


def utilisations(result):
    return {check.name: check.utilisation for check in result.checks}


def _rerun(result, change):
    tree = copy.deepcopy(result.fixed_problem)
    change(tree)
    return _run(tree)


def _assert_same(result, other, tolerance):
    assert other.verdict == result.verdict
    ours, theirs = utilisations(result), utilisations(other)
    assert ours.keys() == theirs.keys()
    for name, ratio in ours.items():
        assert abs(theirs[name] - ratio) <= tolerance * max(ratio, 1), (name, ratio, theirs[name])


def goes_back_in(result):
    again = _run(result.fixed_problem)
    _assert_same(result, again, 1e-6)
    assert abs(again.objective.value / result.objective.value - 1) < 1e-12


def agrees_with_the_fast_path(result):
    """The two paths may differ by 5% in a moment. Where they differ more, as on columns, a warning must say so."""
    fast = analyse(validate(result.fixed_problem), Options())
    assert abs(fast.objective.value / result.objective.value - 1) < 1e-12
    if result.fixed_problem["structure"].get("support") == "columns":
        assert any("none on columns" in warning for warning in fast.warnings)
        return
    if not all(row.agrees for row in result.comparison):
        assert any("disagree" in warning for warning in result.warnings)
        return
    ours, theirs = utilisations(result), utilisations(fast)
    for name in ours.keys() & theirs.keys() - {"buckling", "sensitivity to load"}:
        assert abs(theirs[name] - ours[name]) <= 0.05, (name, ours[name], theirs[name])
    analysed = result.buckling.required_factor / result.buckling.reduced_factor
    assert abs(theirs["buckling"] / analysed - 1) <= 0.15, (theirs["buckling"], analysed)


def is_not_helped_by_an_optional_load(result):
    """One load lifts the dome, and would relieve it if it were always there. The other cracks it further."""
    for value in (-0.3, 0.3):
        added = {"case": "added", "kind": "live", "type": "projected", "value": value}
        after = utilisations(_rerun(result, lambda tree, added=added: tree["loads"].append(added)))
        for name, ratio in utilisations(result).items():
            assert after.get(name, np.inf) >= ratio - NOISE, (name, value, ratio, after[name])


def ignores_how_it_is_written(result):
    """The cases are split, renamed and reversed, and the wind comes from the other side."""
    kinds = validate(result.fixed_problem).kinds

    def rewrite(tree):
        loads = []
        for load in tree["loads"]:
            renamed = load | {"case": load["case"][::-1], "kind": kinds[load["case"]]}
            parts = () if "value" not in load else (-0.3, -0.7) if load["type"] == "wind-harmonic" else (0.3, 0.7)
            loads += [renamed | {"value": part * load["value"]} for part in parts] or [renamed]
        tree["loads"] = loads[::-1]

    _assert_same(result, _rerun(result, rewrite), NOISE)


def stands_on_no_cliff(result):
    def raise_loads(tree):
        tree["material"] = tree.get("material", {}) | {"unit_weight": 1.05 * 25}
        for load in tree["loads"]:
            for key in load.keys() & {"value", "unit_weight"}:
                load[key] *= 1.05

    worst = _rerun(result, raise_loads).governing
    assert worst.utilisation <= 1.25, worst


def warns_of_no_failure(result):
    assert all(check.passes for check in result.checks)
    for warning in result.warnings:
        assert not re.search(r"fail|would|does not reach|overload", warning), warning


ALWAYS = (goes_back_in, ignores_how_it_is_written, is_not_helped_by_an_optional_load)
IF_CONFIRMED = (warns_of_no_failure, stands_on_no_cliff, agrees_with_the_fast_path)


def check_shell(seed):
    """Designs one random shell, asserts every property that applies, and returns the result."""
    result = _run(random_shell(seed))
    for holds in (
        (*ALWAYS, *IF_CONFIRMED) if result.verdict == "confirmed" else ALWAYS * (result.verdict != "infeasible")
    ):
        holds(result)
    return result
