"""The loads of a truss, for their drawings and working."""

import numpy as np

from cupola.reports.display import Display
from cupola.reports.document import Block
from cupola.reports.loads import ShownLoad, load_blocks
from designcodes.actions.truss_cases import truss_loads
from domemodel.truss.cladding import LatticeRoof
from domemodel.truss.explicit import joint_indices
from domemodel.truss.problem import TrussProblem
from domemodel.truss.results import TrussResult
from optimizer.truss.setup import Setup


def drawn_loads(problem: TrussProblem, result: TrussResult, display: Display) -> list[Block]:
    truss = problem.structure.build(result.design.rise if problem.rise_range else None)
    plan, shown = truss.nodes[:, :2] - truss.centre, []
    for load in truss_loads(problem, truss):
        for arrangement in load.arrangements:
            joints = joint_indices(truss.joint_ids, [force[0] for force in arrangement.joint_forces], "forces")
            if arrangement.forces_at_every_joint:
                joints = np.flatnonzero(~truss.fixed.all(axis=1))
            name = load.name + arrangement.label.format("")
            shown.append(ShownLoad(load.name, name, arrangement, plan[joints] if len(joints) else None))
    if any(load.arrangement.earthquake for load in shown):
        fixed = TrussProblem.model_validate(result.fixed_problem) if result.fixed_problem else problem
        cases = [case for case in Setup(fixed).loading.cases if case.arrangement.earthquake]
        shown += [ShownLoad(case.action.load, case.name, case.arrangement) for case in cases]
    return load_blocks(LatticeRoof(truss.surface), shown, display)
