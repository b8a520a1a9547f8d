"""Evaluating and sizing the published domes, beside OpenSeesPy and pymoo."""

import time

import numpy as np
import openseespy.opensees as ops
import pytest
from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.core.problem import ElementwiseProblem
from pymoo.operators.crossover.sbx import SBX
from pymoo.operators.mutation.pm import PM
from pymoo.operators.repair.rounding import RoundingRepair
from pymoo.operators.sampling.rnd import IntegerRandomSampling

import cupola
from designcodes.steel.checks import UNLOADED, members_of
from domemodel.problem import validate
from optimizer.truss.search.evaluator import Evaluator, Watch
from optimizer.truss.search.incumbent import Incumbent
from optimizer.truss.search.optimum import sized
from optimizer.truss.setup import Setup
from verification.truss.published import CASES, published

ANALYSES = 30_000


class OpenSees:
    """The model is built once. Areas are parameters, and each case is a step on one factorisation.

    Only the free joints' displacements are fetched, which is quicker than asking each element for its force. The
    resistances are tabulated beforehand, as Cupola's are.
    """

    def __init__(self, setup):
        self.setup, truss, self.cases = setup, setup.truss, len(setup.loading.cases)
        ops.wipe()
        ops.model("basic", "-ndm", 3, "-ndf", 3)
        ops.uniaxialMaterial("Elastic", 1, setup.loading.modulus)
        for tag, (node, fixed) in enumerate(
            zip(truss.nodes.tolist(), truss.fixed.astype(int).tolist(), strict=True), 1
        ):
            ops.node(tag, *node)
            ops.fix(tag, *fixed)
        for group in range(1, truss.group_count + 1):
            ops.parameter(group)
        for member in np.flatnonzero(~truss.idle).tolist():
            ops.element("Truss", member + 1, *(truss.members[member] + 1).tolist(), 1.0, 1)
            ops.addToParameter(int(truss.groups[member]) + 1, "element", member + 1, "A")
        self.free = np.flatnonzero(~truss.fixed.all(axis=1))
        self.tags = (self.free + 1).tolist()
        for case, loads in enumerate(setup.loading.loads, 1):
            ops.timeSeries("Path", case, "-dt", 1.0, "-values", *np.eye(self.cases + 2)[case].tolist())
            ops.pattern("Plain", case, case)
            for tag in self.tags:
                ops.load(tag, *loads[tag - 1].tolist())
        ops.constraints("Plain")
        ops.numberer("RCM")
        ops.system("BandSPD")
        ops.integrator("LoadControl", 1.0)
        ops.algorithm("Linear", "-factorOnce")
        ops.analysis("Static")
        bars = members_of(setup.code, truss, np.arange(len(truss.members))[:, None], setup.choices.sections)
        pulled, pushed = setup.code.tension(bars), setup.code.compression(bars)
        self.tables = np.stack([pulled, pushed, bars.slenderness], axis=2)
        self.per_move = setup.loading.modulus * truss.vectors / truss.lengths[:, None] ** 2

    def __call__(self, design):
        """The mass and the sum of the violations."""
        setup, truss = self.setup, self.setup.truss
        ops.reset()
        for group, area in enumerate(setup.choices.sections.area[design].tolist(), 1):
            ops.updateParameter(group, area)
        ops.algorithm("Linear", "-factorOnce")
        moved = np.zeros((self.cases, *truss.nodes.shape))
        for case in range(self.cases):
            ops.analyze(1)
            moved[case, self.free] = list(map(ops.nodeDisp, self.tags))
        stress = np.einsum("cmi,mi->cm", moved[:, truss.members[:, 1]] - moved[:, truss.members[:, 0]], self.per_move)
        tension, compression, chosen = stress.max(axis=0), -stress.min(axis=0), design[truss.groups]
        pulled, pushed, slenderness = self.tables[np.arange(len(chosen)), chosen].T
        nothing, limits = UNLOADED * np.abs(stress).max(), setup.code.design.slenderness_limits
        limit = np.where(compression > nothing, limits[0], np.where(tension > nothing, limits[1], limits[2]))
        ratios = np.ones(len(design))
        np.maximum.at(
            ratios, truss.groups, np.max([tension / pulled, compression / pushed, slenderness / limit], axis=0)
        )
        movement = max(np.abs(moved).max() / setup.code.design.max_displacement, 1)
        return setup.choices.sections.mass[design] @ truss.group_lengths, (ratios - 1).sum() + movement - 1


@pytest.mark.parametrize(
    ("name", "label", "displacements", "target"),
    [
        ("dome354_h434", "354-bar dome, six cases", False, 150),
        ("dome756", "756-bar dome, six cases", False, 200),
        ("dome444", "444-bar dome, every displacement", True, 30),
    ],
)
def test_one_evaluation(ratio, name, label, displacements, target):
    """The pipe domes' designs are stiff enough for displacement not to count, as they are during their search."""
    setup = Setup(validate(published(name).tree))
    peer, groups, count = OpenSees(setup), setup.truss.group_count, len(setup.choices.sections)
    ours = Evaluator(setup, Watch.everything(setup, displacements))
    designs = np.random.default_rng(0).integers(count // 3, 2 * count // 3, (2000, groups))
    assert ours(designs[:20])[:, :2] == pytest.approx(np.array([peer(design) for design in designs[:20]]), rel=1e-7)
    ratio(
        f"One evaluation with checks: {label}",
        lambda: ours(designs),
        lambda: [peer(design) for design in designs[:20]],
        peer_name="OpenSeesPy",
        at_least=target,
        rounds=15,
        each=len(designs),
        peer_each=20,
    )


class Sizing(ElementwiseProblem):
    def __init__(self, setup):
        super().__init__(n_var=setup.truss.group_count, n_obj=1, n_ieq_constr=1, xl=0, xu=36, vtype=int)
        self.peer = OpenSees(setup)

    def _evaluate(self, design, out, *args, **kwargs):
        out["F"], out["G"] = self.peer(design.astype(int))


@pytest.mark.parametrize(("name", "label"), [("dome354_h434", "354-bar"), ("dome756", "756-bar")])
def test_time_to_the_best_known_weight(benchmark, figure, name, label):
    """Each side is stopped as soon as it has that weight. Not knowing it, Cupola goes on: that is timed too."""
    case = published(name)
    problem, start = validate(case.tree), time.perf_counter()
    rounded = {"prob": 1.0, "eta": 3.0, "vtype": float, "repair": RoundingRepair()}
    algorithm = GA(100, IntegerRandomSampling(), crossover=SBX(**rounded), mutation=PM(**rounded))
    algorithm.setup(Sizing(Setup(problem)), termination=("n_eval", ANALYSES), seed=0)
    theirs = np.inf
    while algorithm.has_next() and theirs > case.best_mass * (1 + 1e-5):
        algorithm.next()
        theirs = algorithm.opt[0].F[0] if algorithm.opt[0].feas else np.inf
    peer = time.perf_counter() - start

    class Stopping(Incumbent):
        def note(self, evaluations, mass):
            if mass <= case.best_mass * (1 + 1e-5):
                raise StopIteration(mass)

    def until_reached():
        with pytest.raises(StopIteration) as reached:
            sized(setup := Setup(problem), incumbent=Stopping(setup))
        return reached.value.value

    ours = benchmark.pedantic(until_reached, rounds=5, warmup_rounds=1)
    assert ours <= theirs * (1 + 1e-9)
    note = f"{benchmark.stats.stats.min:.3f} s for {ours:,.0f} kg; pymoo: {peer:.0f} s for {theirs:,.0f} kg"
    figure(f"Best known weight, {label} dome", peer / benchmark.stats.stats.min, "× as fast", at_least=200, note=note)
    cupola.optimise(case.tree)
    start = time.perf_counter()
    cupola.optimise(case.tree)
    figure("  the whole of optimise, with its lower bound", peer / (time.perf_counter() - start), "× as fast")


@pytest.mark.parametrize(("name", "variant"), CASES)
def test_ten_seeds(figure, name, variant):
    case = published(name, variant)
    setup = Setup(validate(case.tree))
    found = [sized(setup, seed=seed).assessment for seed in range(10)]
    hits = sum(each.passes and each.mass <= case.best_mass * (1 + 1e-5) for each in found)
    figure(f"Seeds that reach the best known: {name}, {variant.replace('_', ' ')}", hits, "of 10", at_least=9)
