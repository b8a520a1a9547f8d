"""A pinned member that turns with its ends. Its force is EA times the engineering strain (Saraç 2005, 3.2.2)."""

from closedform.truss.members.common import Terms, compiled, moved_chord, vector_at
from domemodel.arrays import Array


@compiled
def bar_terms(
    chords: Array,
    lengths: Array,
    rigidities: Array,
    strain: float,
    factor: float,
    motions: Array,
    axial: Array,
    out: Terms,
) -> None:
    """`chords` and `lengths` are as built. `strain` is the free thermal strain at a load factor of 1."""
    for member in range(len(lengths)):
        along, length, elongation = moved_chord(
            vector_at(chords[member], 0), lengths[member], vector_at(motions[member], 0)
        )
        spring, sway = rigidities[member, 0] / lengths[member], axial[member] / length
        thermal = -strain * rigidities[member, 0]
        force = spring * elongation + factor * thermal
        out.axial_misfit[member, 0], out.axial_misfit[member, 1] = force - axial[member], thermal
        out.spring_forces[member, 0] = force
        for i in range(3):
            out.resistance[member, 0, i], out.resistance[member, 1, i] = force * along[i], thermal * along[i]
            out.axial_slope[member, i], out.deformations[member, 0, i] = spring * along[i], along[i]
            for j in range(3):
                out.blocks[member, i, j] = (spring - sway) * along[i] * along[j]
            out.blocks[member, i, i] += sway
