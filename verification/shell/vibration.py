"""The natural modes of a shell's design by both paths."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field

from closedform.shell.vibration import natural_modes
from designcodes.actions.shell_cases import moving_weights
from domemodel.shell.vibration import ShellMode
from fem.meridian_solid import vibration
from verification.shell.refinement import MeshStudy


@dataclass(frozen=True)
class Vibration:
    fast: list[ShellMode] = field(default_factory=list)
    by_elements: list[ShellMode] = field(default_factory=list)


def start_vibration(study: MeshStudy) -> Callable[[], Vibration]:
    """The finite elements solve the harmonics in which the fast path finds the lowest. The result waits for them."""
    model, weights = study.model(), moving_weights(study.assessor.problem)
    fast = natural_modes(model, weights)
    pending = study.executor.submit(vibration.natural_modes, model, weights, Counter(mode.harmonic for mode in fast))
    return lambda: Vibration(fast, pending.result())
