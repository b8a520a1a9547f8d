"""Natural modes against beam theory, OpenSees and the finite elements, and their own identities."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq

from closedform.truss.vibration.members import bar_shapes
from closedform.truss.vibration.sector import Sector
from closedform.truss.vibration.whole import WholeTruss, natural_modes
from cupola.workers.pool import local_executor
from domemodel.truss.model import Model
from domemodel.truss.symmetry import rotational_symmetry
from domemodel.truss.vibration import Inertia
from fem.bars import vibration as by_elements
from tests.lattice_models import STEEL, dome, on_a_sliding_base, sample_dome, strut
from tests.opensees_models import pinned_frequencies


def pinned(truss, seed=0):
    """With a random area for each group, and 40 kg at each joint."""
    areas = np.random.default_rng(seed).uniform(3e-4, 2e-3, truss.group_count)[truss.groups]
    model = Model(truss, STEEL, areas, np.zeros((1, *truss.nodes.shape)), np.zeros(1))
    return model, Inertia(7850 * areas, np.full(len(truss.nodes), 40.0))


@pytest.mark.parametrize("spring", [np.inf, 10, 1, 1e-6])
def test_a_beam_between_springs_has_the_frequency_of_beam_theory(spring):
    """The symmetric mode has tan(b/2) + tanh(b/2) = -2b/κ, and ω = b²·√(EI/m)/L²: 22.37 if fixed, π² if pinned."""
    beam, per_length = strut(4.0, "XYZ", "XYZ", joint_stiffness=spring), 8.0
    root = brentq(lambda b: np.tan(b / 2) + np.tanh(b / 2) + 2 * b / spring, np.pi + 1e-12, 4.8)
    by_hand = root**2 * np.sqrt(STEEL * beam.sections.inertia_y[0] / per_length) / 4.0**2 / (2 * np.pi)
    modes = natural_modes(beam, Inertia(np.array([per_length]), np.zeros(2)), 2)
    assert modes.frequencies == pytest.approx([by_hand] * 2, rel=4e-3)


@pytest.mark.parametrize(("pattern", "rings"), [("schwedler", 3), ("kiewitt", 6)])
def test_a_pinned_dome_has_the_frequencies_of_opensees_with_every_repeated_one(pattern, rings):
    model, inertia = pinned(dome(pattern, rings=rings))
    assert natural_modes(model, inertia, 14).frequencies == pytest.approx(pinned_frequencies(model, inertia, 14), 1e-8)


@pytest.mark.parametrize(("pattern", "spring"), [("kiewitt", np.inf), ("ribbed", np.inf), ("schwedler", 5.0)])
def test_a_rigid_dome_has_the_frequencies_of_its_finite_elements(pattern, spring):
    frame = replace(sample_dome(pattern), joint_stiffness=spring)
    inertia = Inertia(7850 * frame.sections.area, np.full(len(frame.truss.nodes), 150.0))
    by_cells = local_executor().submit(by_elements.frequencies, frame, inertia, 8).result()
    assert natural_modes(frame, inertia, 8).frequencies == pytest.approx(by_cells, rel=2e-3)


@pytest.mark.parametrize("sectors", [3, 4, 7])
@pytest.mark.parametrize("slides", [False, True])
def test_one_sector_gives_the_modes_of_the_whole(sectors, slides):
    truss = dome("kiewitt", sectors=sectors)
    model, inertia = pinned(on_a_sliding_base(truss) if slides else truss, sectors)
    shapes, symmetry = bar_shapes(model.truss), rotational_symmetry(truss, [])
    whole = WholeTruss(shapes)
    values, vectors = Sector(shapes, symmetry).lowest(model.rigidity[:, None], inertia, 20)
    assert symmetry.order == sectors
    assert values == pytest.approx(whole.lowest(model.rigidity[:, None], inertia, 20)[0], rel=1e-9)
    assert vectors @ whole.mass(inertia) @ vectors.T == pytest.approx(np.eye(20), abs=1e-8)


def test_the_effective_masses_of_all_modes_add_up_to_the_mass_that_can_move():
    model, inertia = pinned(dome("schwedler"))
    massless = natural_modes(model, replace(inertia, per_length=0 * inertia.per_length), 1000)
    free_joints = len(model.truss.nodes) - len(model.truss.supports)
    assert massless.free_mass == pytest.approx([40 * free_joints] * 3)
    for modes in (massless, natural_modes(model, inertia, 1000)):
        assert (modes.participation**2).sum(axis=0) == pytest.approx(modes.free_mass)
