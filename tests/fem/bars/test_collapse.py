"""The collapse of yielding frames, against plastic theory, the column curves and OpenSees's fibre beams."""

import math
from dataclasses import replace

import numpy as np
import pytest

from domemodel.truss.frame import Imperfection
from fem.bars.collapse import collapse
from fem.bars.trials import Trial
from tests.lattice_models import PATTERNS, STEEL, YIELD, boxes, dimple, sample_dome, strut
from tests.opensees_models import OpenSeesFrame

BOX = boxes(1, 0.12, 0.06, 0.004)


@pytest.mark.parametrize(
    ("box", "plastic_modulus"), [(False, (0.0889**3 - 0.0809**3) / 6), (True, (0.06 * 0.12**2 - 0.052 * 0.112**2) / 4)]
)
def test_a_held_beam_collapses_with_three_plastic_hinges(box, plastic_modulus):
    beam = strut(2.0, "XYZ", "XYZ", lateral=1.0)
    exact = 16 * plastic_modulus * YIELD / 2.0**2
    (result,) = collapse(replace(beam, sections=BOX) if box else beam, [Trial(0, 2 * exact)], YIELD, 0)
    assert result.path.factor == pytest.approx(exact, rel=0.02)
    assert result.exhausted and result.yielded.all() and result.shape[0, 3, 2] < -0.01


def test_a_tie_carries_its_yield_load_and_no_more():
    tie = strut(2.0, "X", "", axial=-1.0)
    squash = tie.sections.area[0] * YIELD
    (result,) = collapse(tie, [Trial(0, 2 * squash)], YIELD, 1 / 300)
    assert result.path.factor == pytest.approx(squash, rel=5e-3)


@pytest.mark.parametrize("slenderness", [0.5, 1.0, 2.0])
@pytest.mark.parametrize("box", [False, True])
def test_a_bowed_strut_fails_between_first_yield_and_a_full_hinge(slenderness, box):
    """Perry's formula with the elastic modulus is a lower bound, and with the elastic path to a full hinge an upper."""
    sections = BOX if box else strut(1.0, "X", "").sections
    area, inertia = sections.area[0], sections.inertia_z[0]
    length, squash = slenderness * math.pi * math.sqrt(inertia / area * STEEL / YIELD), area * YIELD
    column = replace(strut(length, "X", "", axial=squash), sections=sections)
    bows = Imperfection(np.zeros((2, 3)), np.array([[length / 300, 0]]))
    (given,) = collapse(column, [Trial(0, 2, bows)], YIELD, 0)
    mean = (1 + length / 300 * area * sections.width[0] / 2 / inertia + slenderness**2) / 2
    first_yield = 1 / (mean + math.sqrt(mean**2 - slenderness**2))
    assert given.path.kind == "limit point"
    assert first_yield < given.path.factor < min(1.1 * first_yield, 1, slenderness**-2)
    (chosen,) = collapse(column, [Trial(0, 2)], YIELD, 1 / 300)
    assert 0.9 * given.path.factor < chosen.path.factor < 1.005 * given.path.factor


@pytest.mark.parametrize(
    "pattern", [pytest.param(name, marks=[pytest.mark.slow] * (name != "ribbed")) for name in PATTERNS]
)
def test_collapse_is_within_three_percent_of_opensees_fibre_beams(pattern):
    frame = sample_dome(pattern)
    (result,) = collapse(frame, [Trial(0, 20, Imperfection(dimple(frame.truss, 3, 0.06)), beyond=4)], YIELD, 1 / 300)
    path = result.path
    joint = int(path.mode[:, 2].argmin())
    theirs = OpenSeesFrame(frame, 8, result.imperfection, yield_strength=YIELD)
    assert path.factor == pytest.approx(theirs.peak(joint, path.displacements[path.critical, joint, 2] / 12), rel=0.03)
    assert path.kind == "limit point" and path.factors[-1] < path.factor and result.yielded.any()


def test_the_chosen_bows_are_worse_than_random_ones_and_than_none():
    frame = sample_dome("kiewitt")
    offsets, angles = (
        dimple(frame.truss, 3, 0.06),
        np.random.default_rng(0).uniform(0, 7, (3, len(frame.truss.members))),
    )
    others = [frame.truss.lengths[:, None] / 300 * np.column_stack([np.cos(a), np.sin(a)]) for a in angles]
    trials = [Trial(0, 20, Imperfection(offsets, bows)) for bows in (None, 0 * others[0], *others)]
    chosen, *rest = (result.path.factor for result in collapse(frame, trials, YIELD, 1 / 300))
    assert chosen < min(rest)


def test_a_trial_near_its_required_factor_counts_by_the_lower_of_two_meshes():
    """One cell cannot curve between its hinges as the strut does, and is too strong."""
    column, trials = strut(4.0, "XYZ", "XYZ", axial=1e5), [Trial(0, 10)]
    one, two = (collapse(column, trials, YIELD, 1 / 300, cells)[0].path.factor for cells in (1, 2))
    refined, left = (collapse(column, trials, YIELD, 1 / 300, 1, below)[0].path.factor for below in (10, 0.1))
    assert (refined, left) == (two, one) and two < one
