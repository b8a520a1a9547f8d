"""A problem at one rise, with all that the sizing does not change worked out once."""

from functools import cached_property

import numpy as np

from closedform.truss.assembly import Assembly
from closedform.truss.direct import Stiffness
from closedform.truss.frame import frame_forces, frame_stiffness
from closedform.truss.mechanism import check_rigidity
from closedform.truss.waves import Waves
from designcodes.actions.truss_loading import Loading, combined, loading_of
from designcodes.steel.checks import Assessment
from designcodes.steel.codes import CODES
from domemodel.arrays import Array
from domemodel.loads.joint import JointLoad
from domemodel.truss.explicit import joint_indices
from domemodel.truss.frame import BeamSections, Frame, FrameForces, restraints_of
from domemodel.truss.model import Model
from domemodel.truss.problem import TrussProblem
from domemodel.truss.profiles import Shape
from domemodel.truss.sections import Sections
from domemodel.units import GRAVITY
from optimizer.truss.choices import Choices
from optimizer.truss.shaking import with_modal_cases


def _unloaded(problem: TrussProblem) -> TrussProblem:
    """With one case that is all zeros, so that a problem of frequencies alone takes the same steps as any other."""
    nothing = JointLoad.model_validate({"case": "no load", "kind": "dead", "type": "joint", "each": [0, 0, 0]})
    return problem.model_copy(update={"loads": (nothing,)})


class Setup:
    """The truss of a problem at one rise, with its loads, its code and the shape of its matrices."""

    def __init__(self, problem: TrussProblem, rise: float | None = None) -> None:
        self.problem, self.truss = problem, problem.structure.build(rise)
        self.assembly = Assembly(self.truss)
        self.warnings = check_rigidity(self.assembly)
        self.code = CODES[problem.design.code](problem.steel, problem.design)
        self.loading = loading_of(
            problem if problem.loads else _unloaded(problem), self.truss, self.code.combinations()
        )
        if any(case.arrangement.earthquake for case in self.loading.cases):
            self.loading = self._shaken()

    def _shaken(self) -> Loading:
        problem, truss = self.problem, self.truss
        sections, margin = problem.shaken_sections(truss.group_count)
        # The factor on the self-weight allows for the joints, which shake too.
        weight = -max(self.loading.weights.max(), 1.0) * self.loading.own_weight(sections.mass[truss.groups])[:, 2]
        masses = self.listed_masses + weight / GRAVITY
        cases = with_modal_cases(self.loading.cases, self.stiffness(sections), masses, margin)
        return combined(problem, truss, self.code.combinations(), cases, self.loading.symmetry)

    @property
    def listed_masses(self) -> Array:
        """The problem's `masses`, in kg at each joint."""
        truss, listed = self.truss, np.reshape(self.problem.structure.masses, (-1, 2))
        return np.bincount(joint_indices(truss.joint_ids, listed[:, 0], "masses"), listed[:, 1], len(truss.nodes))

    @cached_property
    def choices(self) -> Choices:
        return Choices(self.problem, self.loading, self.code)

    @cached_property
    def waves(self) -> Waves:
        return Waves.of(self.truss, self.loading.loads)

    @property
    def is_frame(self) -> bool:
        """Whether the joints are stiff, so that members bend."""
        return self.truss.joint_stiffness > 0

    def structure(self, sections: Sections) -> Model | Frame:
        """What both paths solve, with a section for each group and a loading for each case."""
        return self._frame(sections) if self.is_frame else self.loading.model(sections)

    def _frame(self, sections: Sections) -> Frame:
        truss, loading, own = self.truss, self.loading, sections[self.truss.groups]
        at_joints, from_cladding = loading.on_beams
        line_loads = from_cladding - GRAVITY * np.multiply.outer(np.outer(loading.weights, own.mass), [0, 0, 1])
        outline = own.depth, own.width, own.wall, own.shape == Shape.ROUND
        beams = BeamSections(own.area, own.inertia_y, own.inertia_z, own.torsion_constant, *outline)
        assert self.assembly.axes is not None
        return Frame(
            truss=truss,
            modulus=loading.modulus,
            sections=beams,
            axes=self.assembly.axes,
            restraints=restraints_of(truss),
            loads=at_joints,
            line_loads=line_loads,
            strains=loading.strains,
            joint_stiffness=truss.joint_stiffness,
        )

    def stiffness(self, sections: Sections) -> Stiffness:
        if self.is_frame:
            return frame_stiffness(self.assembly, self._frame(sections))
        return Stiffness(self.assembly, self.loading.modulus * sections.area[self.truss.groups])

    def stiffness_properties(self, sections: Sections) -> Array:
        """(properties, sections): what a member's stiffness is made of. That is A, and in a frame also J, Iz and Iy."""
        if self.is_frame:
            return np.array([sections.area, sections.torsion_constant, sections.inertia_z, sections.inertia_y])
        return sections.area[None]

    def by_group_and_property(self, of_springs: Array) -> Array:
        """Sums a number for each spring of each member into a (groups, properties) table."""
        columns = of_springs.reshape(len(self.truss.members), -1).T
        if self.is_frame:
            columns = np.add.reduceat(columns, [0, 1, 2, 4])
        return np.column_stack([np.bincount(self.truss.groups, column) for column in columns])

    def assess(self, sections: Sections, stiffness: Stiffness | None = None) -> Assessment:
        """By first-order analysis of each case."""
        structure, stiffness = self.structure(sections), stiffness or self.stiffness(sections)
        forces = frame_forces(stiffness, structure) if isinstance(structure, Frame) else stiffness.forces(structure)
        return Assessment(self.code, self.loading, sections, forces)

    def combinations_to_follow(self, assessment: Assessment, use: str) -> Array:
        """For a frame's strength, also those that give the most stress at the ends and the middle of the members."""
        forces, stresses = assessment.forces, []
        if isinstance(forces, FrameForces) and use == "strength" and not self.loading.is_complete:
            own = assessment.sections[self.truss.groups]
            for station in (0, forces.section_forces.shape[2] // 2, -1):
                axial, *_, about_y, about_z = np.moveaxis(forces.section_forces[:, :, station], -1, 0)
                for moment, modulus in ((about_y, own.elastic_modulus_y), (about_z, own.elastic_modulus_z)):
                    stresses += [sign * moment / modulus - axial / own.area for sign in (1, -1)]
        return self.loading.for_nonlinear(forces, "strength" if use == "strength" else "service", stresses)

    def probe_loads(self, places: Array) -> Array:
        """A unit load, as a column, for each joint and probe, flattened as in `Assessment.movements`."""
        joints, probes = np.divmod(places, len(self.loading.probes))
        loads = np.zeros((len(places), *self.truss.nodes.shape))
        loads[np.arange(len(places)), joints] = self.loading.probes[probes]
        return self.assembly.at_unknowns(loads)

    def group_weights(self) -> Array:
        """(unknowns, groups): the joint loads from a mass of 1 kg/m in each group."""
        groups = range(self.truss.group_count)
        return self.assembly.at_unknowns(
            np.array([self.loading.own_weight(1.0 * (self.truss.groups == g)) for g in groups])
        )
