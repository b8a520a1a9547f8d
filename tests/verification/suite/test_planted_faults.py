"""The suite has teeth: each small fault in a solver turns it red, by a wrong number and not by a crash."""

import pytest

from cupola.workers.pool import WorkerPool
from tests.planted import failures_with

FAULTS = {
    "a sign in the membrane rotation": (
        "closedform.shell.shapes.sphere:membrane_state",
        "(2 + poisson) * g + (3",
        "(2 - poisson) * g + (3",
        "assefa-membrane",
    ),
    "no Poisson term in the hoop strain": (
        "closedform.shell.membrane:membrane_fields",
        "state.N_theta - poisson * state.N_phi",
        "state.N_theta",
        "clamped-dome",
    ),
    "no Poisson term in the moment": (
        "closedform.shell.edge:complete_wave",
        "rotation_slope + poisson * around",
        "rotation_slope",
        "two-paths",
    ),
    "a wrong λ": (
        "domemodel.shell.model:ShellModel.decay_length",
        "(1 - self.poisson**2)",
        "(1 + self.poisson**2)",
        "clamped-pressure",
    ),
    "a sign in the ring's eccentricity": (
        "domemodel.shell.geometry:Ring.centre",
        "(down - self.depth)",
        "(-down - self.depth)",
        "girkmann",
    ),
    "a sign in a cone's edge solution": (
        "closedform.shell.shapes.cone:bessel_wave",
        "x * first / 2 - U",
        "x * first / 2 + U",
        "abdul-razzaq-example",
    ),
    "no Poisson term in the solid's hoop force": (
        "fem.meridian_solid.forces:_hoop_forces",
        ' + model.poisson * cut_forces["N_phi"]',
        "",
        "clamped-dome",
    ),
    "a shell cell 2% too thick": (
        "fem.whole_shell.facets:cell_stiffness",
        "thickness * (z - 0.5)",
        "1.02 * thickness * (z - 0.5)",
        "pinched-hemisphere",
    ),
    "a bar 1% too stiff on its load path": (
        "closedform.truss.nonlinear:LoadedTruss.__init__",
        "model.rigidity[:, None].copy()",
        "1.01 * model.rigidity[:, None]",
        "two-bar-truss",
    ),
    "a bar 0.1% too stiff": (
        "closedform.truss.direct:Stiffness.__init__",
        "rigidity / assembly",
        "1.001 * rigidity / assembly",
        "star-dome",
    ),
    "a sign in the internal pressure": (
        "designcodes.actions.asce7_98:design_pressure",
        "external - internal",
        "external + internal",
        "sarac-wind-and-snow",
    ),
}


@pytest.fixture(scope="module")
def worker():
    with WorkerPool(1) as pool:
        yield pool


@pytest.mark.parametrize("fault", FAULTS)
def test_a_planted_fault_is_found(fault, worker):
    function, right, wrong, case = FAULTS[fault]
    failed = worker.submit(failures_with, function, right, wrong, case).result()
    assert failed and "The whole case" not in failed


def test_a_solver_that_breaks_down_fails_its_case_and_no_other(worker):
    fault = (
        "closedform.shell.shapes.cone:bessel_wave",
        "1 / np.tan(angle)",
        "1 / 0",
        ["abdul-razzaq-example", "girkmann"],
    )
    assert worker.submit(failures_with, *fault).result() == ["The whole case"]
