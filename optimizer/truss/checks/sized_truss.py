"""One design as the nonlinear solver takes it: under each combination, and with its buckling modes."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from closedform.truss.buckling import Buckling, linear_buckling
from closedform.truss.nonlinear import LoadedTruss
from closedform.truss.paths import Path
from designcodes.steel.checks import Assessment
from domemodel.arrays import Array
from domemodel.truss.design import LEAST_IMPERFECTION_MODES
from domemodel.truss.frame import Frame
from domemodel.truss.model import Model
from optimizer.truss.checks.imperfections import Use
from optimizer.truss.setup import Setup

_KEPT_MEMBERS = 20_000
"""Loadings are kept until they hold so many members in all."""


class SizedTruss:
    def __init__(self, setup: Setup, assessment: Assessment) -> None:
        self.setup, self.assessment = setup, assessment
        self.buckling: dict[tuple[int, Use], Buckling] = {}
        """The modes that have been found, by combination."""
        self._loaded: dict[tuple[int, bool], LoadedTruss] = {}

    @cached_property
    def structure(self) -> Model | Frame:
        return self.setup.structure(self.assessment.sections)

    def trial_structure(self, combination: int, use: Use, bending_factors: Array | None = None) -> Model | Frame:
        """With that one loading, and for strength with the stiffness that the code asks for."""
        structure = self.structure.combined(self.setup.loading.factors[combination])
        if use == "strength":
            factor = self.setup.code.analysis_stiffness(self.assessment.members, np.zeros(()))[0]
            structure = replace(structure, modulus=factor * structure.modulus)
        if isinstance(structure, Frame) and bending_factors is not None:
            beams = structure.sections
            softer = replace(
                beams, inertia_y=bending_factors * beams.inertia_y, inertia_z=bending_factors * beams.inertia_z
            )
            return replace(structure, sections=softer)
        return structure

    def loaded(self, combination: int, use: Use) -> LoadedTruss:
        if not (loaded := self._loaded.get(key := (combination, use == "strength"))):
            if len(self._loaded) >= _KEPT_MEMBERS / len(self.setup.truss.members):
                self._loaded.clear()
            loaded = self._loaded[key] = LoadedTruss(self.setup.assembly, self.trial_structure(combination, use))
        return loaded

    def modes(self, combination: int, use: Use) -> Buckling:
        if (combination, use) not in self.buckling:
            self.buckling[combination, use] = self.solved_modes(combination, use)
        return self.buckling[combination, use]

    def solved_modes(self, combination: int, use: Use) -> Buckling:
        count = max(self.setup.problem.design.imperfection_modes, LEAST_IMPERFECTION_MODES)
        return linear_buckling(self.loaded(combination, use), self.first_order_axial(combination), count)

    def first_order_axial(self, combinations: Array | list[int] | int) -> Array:
        return self.setup.loading.factors[combinations] @ self.assessment.forces.axial

    @cached_property
    def _springs(self) -> Array:
        return self.setup.stiffness(self.assessment.sections).springs

    def energy_shares(self, deformations: Array) -> Array:
        energy = self.setup.by_group_and_property(self._springs * deformations.ravel() ** 2) + 1e-300
        return energy / energy.sum()

    def failure_shares(self, built: LoadedTruss, path: Path) -> Array:
        """At a limit point, the work of each group's forces through the mode gives the exact sensitivity."""
        terms, motions = path.last.terms, self.setup.assembly.motions(built.softest_mode(path.last))
        deformations = np.einsum("msi,mi->ms", terms.deformations, motions)
        work = self.setup.by_group_and_property(terms.spring_forces * deformations)
        if path.kind != "limit point" or not np.abs(work).sum() < 3 * abs(work.sum()):
            return self.energy_shares(deformations)
        helpful = np.maximum(work / work.sum(), 0)
        return helpful / helpful.sum()
