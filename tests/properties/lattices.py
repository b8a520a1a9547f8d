"""Random lattices, and what must hold for each. A property takes a result of `run`, and asserts.

`check_lattice` does all for one seed, so that a test and a long script share it.
"""

import copy
import re

import numpy as np

import cupola
from domemodel.problem import validate
from domemodel.truss.frame import Frame
from optimizer.truss.setup import Setup

PATH_NOISE = 2e-3
"""Critical factors are found within 0.1%, so two runs may differ by so much."""


def random_lattice(seed):
    """A small dome. Odd seeds have stiff joints, and the patterns and codes go round."""
    rng = np.random.default_rng(seed)
    is_stiff, span = seed % 2, round(rng.uniform(8, 24), 1)
    layouts = [
        {"pattern": "kiewitt", "rings": int(rng.integers(2, 4)), "sectors": int(rng.integers(5, 8))},
        {"pattern": "schwedler", "rings": int(rng.integers(2, 4)), "sectors": int(rng.integers(6, 11))},
        {"pattern": "geodesic", "frequency": 3, "rings": int(rng.integers(2, 4))},
        {"pattern": "three-way", "rings": int(rng.integers(2, 4))},
        {"pattern": "ribbed" if is_stiff else "lamella", "rings": int(rng.integers(2, 4)), "sectors": 8},
    ]
    structure = {"type": "lattice", "span": span, "rise": round(span * rng.uniform(0.16, 0.4), 2)} | layouts[
        seed // 2 % 5
    ]
    structure["joints"] = ["rigid", "rigid", 8.0][int(rng.integers(3))] if is_stiff else "pinned"
    structure["base"] = "ring" if rng.random() < 0.3 else "pinned"
    loads = [
        {"case": "dead", "type": "self-weight", "factor": 1.1},
        {"case": "dead", "type": "surface", "value": round(rng.uniform(0.2, 1), 2)},
        {"case": "live", "type": "projected", "value": round(rng.uniform(0.3, 1.5), 2)},
    ]
    if rng.random() < 0.5:
        loads.append({"case": "snow", "type": "snow", "ground": round(rng.uniform(0.5, 2.5), 2)})
    if rng.random() < 0.4:
        loads.append({"case": "hung", "kind": "imposed", "type": "joint", "each": [0, 0, -round(rng.uniform(1, 5), 1)]})
    code, grade = [("EC3", "S355"), ("AISC-360", "A500-B"), ("AISC-ASD-89", "A36")][seed % 3]
    return {
        "name": f"Lattice {seed}",
        "structure": structure,
        "loads": loads,
        "material": {"grade": grade},
        "design": {"code": code},
    }


def utilisations(result):
    return {check.name: check.utilisation for check in result.checks}


def _rerun(result, change):
    tree = copy.deepcopy(result.fixed_problem)
    change(tree)
    return cupola.run(tree)


def _assert_same(result, other, tolerance):
    assert other.verdict == result.verdict
    ours, theirs = utilisations(result), utilisations(other)
    assert ours.keys() == theirs.keys()
    for name, ratio in ours.items():
        assert abs(theirs[name] - ratio) <= tolerance * max(ratio, 1), (name, ratio, theirs[name])


def goes_back_in(result):
    again = cupola.run(result.fixed_problem)
    _assert_same(result, again, 1e-9)
    assert abs(again.objective.value / result.objective.value - 1) < 1e-12


def is_not_helped_by_an_optional_load(result):
    """The load lifts the dome, so it would relieve most members if it were always there."""
    lift = {"case": "lift", "kind": "imposed", "type": "projected", "value": -0.15}
    after = utilisations(_rerun(result, lambda tree: tree["loads"].append(lift)))
    for name, ratio in utilisations(result).items():
        assert after.get(name, np.inf) >= ratio - PATH_NOISE, (name, ratio, after[name])


def ignores_how_it_is_written(result):
    """The cases are split, renamed and reversed, and the dome is turned."""

    def rewrite(tree):
        loads = []
        for load in tree["loads"]:
            renamed = load | {"case": load["case"][::-1], "kind": load.get("kind", load["case"])}
            parts = (0.3, 0.7) if "value" in load else ()
            loads += [renamed | {"value": part * load["value"]} for part in parts] or [renamed]
        tree["loads"], tree["structure"]["rotation"] = loads[::-1], 37.0

    _assert_same(result, _rerun(result, rewrite), PATH_NOISE)


def stands_on_no_cliff(result):
    def raise_loads(tree):
        for load in tree["loads"]:
            for key in load.keys() & {"value", "ground", "factor", "each"}:
                load[key] = (1.05 * np.array(load[key])).tolist()

    worst = _rerun(result, raise_loads).governing
    assert worst.utilisation <= 1.25, worst


def warns_of_no_failure(result):
    assert all(check.passes for check in result.checks)
    for warning in result.warnings:
        assert not re.search(r"fail|would|does not reach|do not build|only \d|overload|differ", warning), warning


def reaches_its_factor_in_opensees(result, count=4):
    """Under the governing combination and random others, with joints pushed in, ripples and random offsets."""
    setup, rng = Setup(validate(result.fixed_problem)), np.random.default_rng(0)
    truss, loading = setup.truss, setup.loading
    structure = setup.structure(setup.problem.fixed_sections(truss.group_count))
    governing = next(row for row in result.combinations if row.name == result.stability.combination)
    others = [row for row in result.combinations if row.service]
    for trial in range(count):
        combination = others[rng.integers(len(others))] if trial % 2 else governing
        factors = np.array([combination.factors.get(case.name, 0.0) for case in loading.cases])
        offsets = result.stability.imperfection * _own_imperfection(truss, rng, trial // 2 % 2)
        reached = opensees_factor(structure.combined(factors), offsets, result.stability.required, setup.problem.steel)
        assert reached >= result.stability.required - 1e-9, (combination.name, trial, reached)


def _own_imperfection(truss, rng, is_ripple):
    """Along the normal of the sphere, with a largest offset of 1."""
    nodes, surface = truss.nodes, truss.surface
    normals = nodes - [0, 0, surface.rise - surface.span / 2 / np.sin(surface.edge_angle)]
    free = np.setdiff1d(np.arange(len(nodes)), truss.supports)
    sizes = np.zeros(len(nodes))
    if is_ripple:
        sizes[free] = np.sin(nodes[free, :2] @ rng.normal(0, 8 / surface.span, 2) + rng.uniform(0, 6))
    else:
        sizes[rng.choice(free)] = -1
    return normals / np.linalg.norm(normals, axis=1, keepdims=True) * sizes[:, None] / np.abs(sizes).max()


def opensees_factor(structure, offsets, stop, steel, steps=20):
    """The load factor, up to `stop`, that is reached in equal steps: by elastic bars, or by yielding fibre beams."""
    import openseespy.opensees as ops

    from domemodel.truss.frame import Imperfection
    from tests.opensees_models import OpenSeesFrame

    if isinstance(structure, Frame):
        OpenSeesFrame(structure, 4, Imperfection(offsets), yield_strength=steel.yield_strength)
    else:
        _pinned_model(ops, structure, offsets)
    ops.integrator("LoadControl", stop / steps)
    ops.analysis("Static")
    done = 0
    while done < steps and ops.analyze(1) == 0:
        done += 1
    return stop * done / steps


def _pinned_model(ops, model, offsets):
    """The solver takes only a positive stiffness, so no snap is jumped. A guide is a long, stiff link."""
    truss, count = model.truss, len(model.truss.nodes)
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 3)
    ops.uniaxialMaterial("Elastic", 1, model.modulus)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for tag, (node, fixed, load) in enumerate(zip(truss.nodes + offsets, truss.fixed, model.loads[0], strict=True), 1):
        ops.node(tag, *node.tolist())
        ops.fix(tag, *fixed.astype(int).tolist())
        ops.load(tag, *load.tolist())
    for tag, (ends, area) in enumerate(zip((truss.members + 1).tolist(), model.areas.tolist(), strict=True), 1):
        ops.element("corotTruss", tag, *ends, area, 1)
    for joint in [] if truss.slides is None else truss.supports.tolist():
        ops.node(count + joint + 1, *(truss.nodes[joint] + np.cross([0, 0, 1], truss.slides[joint])).tolist())
        ops.fix(count + joint + 1, 1, 1, 1)
        ops.element("Truss", len(truss.members) + joint + 1, joint + 1, count + joint + 1, 1.0, 1)
    ops.system("BandSPD")
    ops.numberer("RCM")
    ops.constraints("Plain")
    ops.test("NormDispIncr", 1e-8, 30)
    ops.algorithm("Newton")


ALWAYS = (goes_back_in, ignores_how_it_is_written, is_not_helped_by_an_optional_load)
IF_CONFIRMED = (warns_of_no_failure, stands_on_no_cliff, reaches_its_factor_in_opensees)


def check_lattice(seed):
    """Designs one random lattice, asserts every property that applies, and returns the result."""
    result = cupola.run(random_lattice(seed))
    for holds in (
        (*ALWAYS, *IF_CONFIRMED) if result.verdict == "confirmed" else ALWAYS * (result.verdict != "infeasible")
    ):
        holds(result)
    return result
