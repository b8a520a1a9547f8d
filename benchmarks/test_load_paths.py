"""Second-order load paths, and the whole design of a rigid dome, beside OpenSeesPy."""

import numpy as np
import pytest

import cupola
from benchmarks.domes import kiewitt
from closedform.truss.paths import PRECISION, follow
from domemodel.problem import validate
from domemodel.truss.frame import Imperfection
from optimizer.truss.checks.survey import survey
from optimizer.truss.setup import Setup
from tests.opensees_models import OpenSeesFrame, pinned_path

SAMPLE = 4


class Surveyed:
    """A confirmed design, and the lowest of its load paths that end at a limit point."""

    def __init__(self, problem):
        self.result = cupola.run(problem)
        assert self.result.verdict == "confirmed"
        setup = Setup(validate(self.result.fixed_problem))
        self.review = survey(setup, setup.assess(setup.problem.fixed_sections(setup.truss.group_count)))
        for outcome in self.review.critical + self.review.of_use("service"):
            self.trial = outcome.trial
            if self.trial.shape is not None and (path := self.path()).kind == "limit point":
                break
        self.factor = path.factor
        self.structure = self.review.trial_structure(self.trial.combination, "service")
        sinking = self.review.loaded(self.trial.combination, "service").displacements(path.last.state)[:, 2]
        self.joint = int(np.abs(sinking).argmax())
        self.sinking = float(sinking[self.joint])

    def step(self, precision):
        """The peer is told which joint gives way and how far. Longer steps could miss the peak by more than this."""
        return 2 * precision**0.5 * self.sinking

    def path(self):
        return follow(self.review.loaded(self.trial.combination, "service").offset(self.trial.offsets))


@pytest.fixture(scope="module")
def rigid():
    return Surveyed(kiewitt())


def peak_by_opensees(dome, cells):
    return OpenSeesFrame(dome.structure, cells, Imperfection(dome.trial.offsets)).peak(dome.joint, dome.step(0.01))


@pytest.fixture(scope="module")
def fewest_cells(rigid):
    return next(cells for cells in range(1, 13) if abs(peak_by_opensees(rigid, cells) / rigid.factor - 1) <= 0.01)


def test_a_path_of_the_rigid_dome(ratio, rigid, fewest_cells):
    ratio(
        "One load path to the limit, rigid 40 m Kiewitt dome",
        rigid.path,
        lambda: peak_by_opensees(rigid, fewest_cells),
        peer_name=f"OpenSeesPy on {fewest_cells} cells",
        at_least=30,
        rounds=2,
    )


def test_a_path_of_the_pinned_dome(ratio):
    dome = Surveyed(cupola.example("dome-756"))

    def peer():
        return max(pinned_path(dome.structure, dome.trial.offsets, dome.joint, dome.step(PRECISION))[0])

    assert peer() == pytest.approx(dome.factor, rel=2 * PRECISION)
    ratio("One load path, pinned 756-bar dome", dome.path, peer, peer_name="OpenSeesPy", at_least=30, rounds=9)


def test_designing_against_merely_checking(ratio, rigid, fewest_cells):
    """The peer is timed on a sample of the design's trials, each elastic and in four steps. It follows no collapse."""
    review = rigid.review
    trials = [outcome.trial for outcome in review.outcomes if not outcome.trial.is_eigenvalue]
    sample = [trials[place] for place in np.random.default_rng(0).choice(len(trials), SAMPLE, replace=False)]

    def check():
        for trial in sample:
            offsets = np.zeros_like(review.setup.truss.nodes) if trial.shape is None else trial.offsets
            frame = review.trial_structure(trial.combination, trial.use)
            factor = 1.0 if trial.use == "strength" else review.required
            OpenSeesFrame(frame, fewest_cells, Imperfection(offsets, trial.bows)).load_to(factor, 4)

    def design():
        assert cupola.run(kiewitt()).objective.value == rigid.result.objective.value

    ratio(
        "Optimising and confirming the rigid Kiewitt dome",
        design,
        check,
        peer_name=f"OpenSeesPy on its {len(trials)} trials",
        at_least=10,
        rounds=1,
        peer_each=SAMPLE / len(trials),
    )
