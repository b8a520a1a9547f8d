"""Random lattices, and what must hold for each. A property takes a result of `run`, and asserts.

`check_lattice` does all for one seed, so that a test and a long script share it.
"""

import copy
import functools
import json
import re

import numpy as np
import pytest

from cupola.commands.options import Options
from cupola.commands.solving import solve
from domemodel.problem import validate
from domemodel.truss.frame import Frame, Imperfection
from optimizer.truss.checks.survey import survey
from optimizer.truss.setup import Setup
from tests.opensees_models import OpenSeesFrame, pinned_model
from verification.truss.stability import survey_checks

PATH_NOISE = 2e-3
"""Critical factors are found within 0.1%, so two runs may differ by so much."""


def random_lattice(seed):
    """A small dome. Odd seeds have stiff joints, and the patterns and codes go round."""
    rng = np.random.default_rng(seed)
    is_stiff, span = seed % 2, round(rng.uniform(8, 24), 1)
    rings = 3 if rng.random() < (0.2 if is_stiff else 0.5) else 2
    layouts = [
        {"pattern": "kiewitt", "rings": rings, "sectors": int(rng.integers(5, 8))},
        {"pattern": "schwedler", "rings": rings, "sectors": int(rng.integers(6, 11))},
        {"pattern": "geodesic", "frequency": 3, "rings": rings},
        {"pattern": "three-way", "rings": rings},
        {"pattern": "ribbed" if is_stiff else "lamella", "rings": rings, "sectors": 8},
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
    if (weather := rng.random()) < 0.25:
        loads.append({"case": "wind", "type": "wind", "speed": round(rng.uniform(30, 55), 1)})
    elif weather < 0.55:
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


def _fast_checks(tree):
    """The utilisations of a fixed design by the fast path's survey. Finite elements would only repeat them."""
    setup = Setup(validate(tree))
    review = survey(setup, setup.assess(setup.problem.fixed_sections(setup.truss.group_count)))
    return {check.name: check.utilisation for check in review.assessment.checks() + survey_checks(review)}


def utilisations(result, change=None):
    """Of the result's design, after a change to its problem."""
    if change is None:
        return _unchanged(json.dumps(result.fixed_problem))
    change(tree := copy.deepcopy(result.fixed_problem))
    return _fast_checks(tree)


@functools.lru_cache(1)
def _unchanged(text):
    return _fast_checks(json.loads(text))


def goes_back_in(result):
    """A result's checks are by finite elements, and its groups and its stability by the fast path."""
    again, first = utilisations(result), {check.name: check.utilisation for check in result.checks}
    assert again["stability"] == pytest.approx(result.stability.required / max(result.stability.factor, 1e-6), rel=1e-9)
    assert max(group.utilisation for group in result.design.groups) in [
        pytest.approx(r, rel=1e-9) for r in again.values()
    ]
    if result.verdict == "confirmed":
        assert again == pytest.approx({name: first[name] for name in again}, rel=0.021, abs=0.005)


def is_not_helped_by_an_optional_load(result):
    """The load lifts the dome, so it would relieve most members if it were always there."""
    lift = {"case": "lift", "kind": "imposed", "type": "projected", "value": -0.15}
    after = utilisations(result, lambda tree: tree["loads"].append(lift))
    for name, ratio in utilisations(result).items():
        assert after.get(name, np.inf) >= ratio * (1 - PATH_NOISE) - PATH_NOISE, (name, ratio, after[name])


def ignores_how_it_is_written(result):
    """The cases are split, renamed and reversed, and the dome is turned."""

    def rewrite(tree):
        loads = []
        for load in tree["loads"]:
            renamed = load | {"case": load["case"][::-1], "kind": load.get("kind", load["case"])}
            parts = (0.3, 0.7) if "value" in load else ()
            loads += [renamed | {"value": part * load["value"]} for part in parts] or [renamed]
        tree["loads"], tree["structure"]["rotation"] = loads[::-1], 37.0

    assert utilisations(result, rewrite) == pytest.approx(utilisations(result), rel=PATH_NOISE, abs=PATH_NOISE)


def stands_on_no_cliff(result):
    def raise_loads(tree):
        for load in tree["loads"]:
            for key in load.keys() & {"value", "ground", "factor", "each", "speed"}:
                load[key] = (1.05 ** (0.5 if key == "speed" else 1) * np.array(load[key])).tolist()

    raised = utilisations(result, raise_loads)
    assert max(raised.values()) <= 1.25, raised


def warns_of_no_failure(result):
    assert all(check.passes for check in result.checks)
    for warning in result.warnings:
        assert not re.search(r"fail|would|does not reach|do not build|overload", warning), warning


def warns_if_the_paths_differ(result):
    assert all(row.agrees for row in result.comparison) or any("differ by" in text for text in result.warnings)


def reaches_its_factor_in_opensees(result, count=None):
    """Under the governing combination and random others, with joints pushed in, ripples and random offsets."""
    setup, rng = Setup(validate(result.fixed_problem)), np.random.default_rng(0)
    truss, loading = setup.truss, setup.loading
    structure = setup.structure(setup.problem.fixed_sections(truss.group_count))
    governing = next(row for row in result.combinations if row.name == result.stability.combination)
    others = [row for row in result.combinations if row.service]
    for trial in range(count or (2 if setup.is_frame else 8)):
        combination = others[rng.integers(len(others))] if trial % 2 else governing
        factors = np.array([combination.factors.get(case.name, 0.0) for case in loading.cases])
        offsets = result.stability.imperfection * _own_imperfection(truss, rng, (trial + 1) // 2 % 2)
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


def opensees_factor(structure, offsets, stop, steel, steps=10):
    """The load factor, up to `stop`, that is reached in equal steps: by elastic bars, or by yielding fibre beams."""
    if isinstance(structure, Frame):
        ops = OpenSeesFrame(structure, 4, Imperfection(offsets), yield_strength=steel.yield_strength).ops
    else:
        ops = pinned_model(structure, offsets)
    ops.integrator("LoadControl", stop / steps)
    ops.analysis("Static")
    done = 0
    while done < steps and ops.analyze(1) == 0:
        done += 1
    return stop * done / steps


ALWAYS = (goes_back_in, ignores_how_it_is_written, is_not_helped_by_an_optional_load)
IF_CONFIRMED = (warns_of_no_failure, warns_if_the_paths_differ, stands_on_no_cliff, reaches_its_factor_in_opensees)


def check_lattice(seed):
    """Designs one random lattice, asserts every property that applies, and returns the result."""
    result = solve(validate(random_lattice(seed)), "run", Options(attachments=False))
    for holds in (
        (*ALWAYS, *IF_CONFIRMED) if result.verdict == "confirmed" else ALWAYS * (result.verdict != "infeasible")
    ):
        holds(result)
    return result
