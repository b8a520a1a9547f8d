"""Works out once what the sizing does not change, for the force method or for the banded stiffness method."""

from typing import Any

import numpy as np

from closedform.truss.assembly import Assembly
from closedform.truss.direct import Stiffness
from closedform.truss.kernels import ByForces, ByStiffness, Prepared
from closedform.truss.rows import LANES, aligned, band_stride, whole
from closedform.truss.waves import NEGLIGIBLE, Waves
from domemodel.arrays import Array
from domemodel.truss.model import Model

_LARGEST_BLOCKS = 2e7


def work(assembly: Assembly, waves: Waves, loadings: int, watched: int) -> tuple[float, bool]:
    """Roughly the multiplications in one reanalysis by the cheaper method, and whether that is the force method."""
    truss, size, width = assembly.truss, assembly.size, assembly.width + 1
    members, terms = len(truss.members), np.array([len(shape) for shape in waves.shapes])
    states, amplitudes = terms * truss.redundancy / waves.symmetry.order, terms * members / waves.symmetry.order
    # Weighted by how fast each kind of loop runs: products of matrices best, sums that stream from memory worst.
    blocks = truss.group_count * states @ (states / 2 + loadings)
    forces = 1.5 * blocks + (states**3 / 6 + 40 * states**2).sum() + truss.group_count * amplitudes[0]
    forces += loadings * amplitudes @ ((states + watched + terms.sum()) / 3 + 10)
    stiffness = size * width * (width / 2 + 30) + 200 * members + loadings * (8 * size * width + 70 * members)
    by_forces = bool(forces <= stiffness and blocks <= _LARGEST_BLOCKS)
    return float(forces if by_forces else stiffness), by_forces


def self_stresses(reference: Stiffness) -> Array:
    """An orthonormal basis, in columns, of the forces that balance no load: what random misfits leave in the truss."""
    assembly = reference.assembly
    active, count = ~assembly.truss.idle, assembly.truss.redundancy
    states = np.random.default_rng(0).standard_normal((len(active), count)) * active[:, None]
    for _ in range(2 if count else 0):
        states[active] = np.linalg.qr(reference.respond(np.zeros((assembly.size, count)), states)[0][active])[0]
    return states


def _wave_states(reference: Stiffness, waves: Waves, wave: int) -> Array:
    """(1 or 2, members of a sector, self-stresses): those of one wave. Their number shows as the misfits' rank."""
    shape, redundancy = (len(waves.shapes[wave]), waves.members.shape[1]), waves.truss.redundancy
    if waves.symmetry.order == 1:
        return self_stresses(reference)[waves.members]

    def left_by(misfits: Array) -> Array:
        loads = np.zeros((reference.assembly.size, misfits.shape[-1]))
        return waves.amplitudes(wave, reference.respond(loads, waves.forces(wave, misfits))[0]).reshape(
            -1, loads.shape[1]
        )

    # Joints and members on the axis make a wave's share of the redundancy uneven.
    count, rank = 0, 0
    while rank == count:
        count += shape[0] * (redundancy // waves.symmetry.order + 4)
        states, sizes, _ = np.linalg.svd(left_by(np.random.default_rng(wave).standard_normal((*shape, count))), False)
        rank = int((sizes > 1e-5).sum())
    return (
        np.linalg.qr(left_by(states[:, :rank].reshape(*shape, rank)))[0].reshape(*shape, rank)
        if rank
        else states[:, :0].reshape(*shape, 0)
    )


def _padded(table: Array) -> Array:
    padded = aligned(*table.shape)
    padded[:, : table.shape[1]] = table
    return padded


def _stacked(tables: list[Array]) -> Array:
    """Tables of different sizes in one array, each in its first rows and columns."""
    rows, columns = (max(sizes) for sizes in zip(*(table.shape for table in tables), strict=True))
    stack = aligned(len(tables) * rows, columns).reshape(len(tables), rows, whole(columns))
    for layer, table in zip(stack, tables, strict=True):
        layer[: len(table), : table.shape[1]] = table
    return stack


def _in_vectors(amplitudes: Array) -> Array:
    """From (1 or 2, members of a sector, n) to (amplitudes, n), with each sector's members padded to whole vectors."""
    padded = np.pad(amplitudes, ((0, 0), (0, whole(amplitudes.shape[1]) - amplitudes.shape[1]), (0, 0)))
    return padded.reshape(padded.shape[0] * padded.shape[1], amplitudes.shape[2])


def _compatibility(
    states: Array, base: Array, flexibility: Array, groups: Array, free_stretch: Array, count: int
) -> Array:
    """One wave's layer of `ByForces.blocks`. `free_stretch` is (amplitudes, loadings); `count` is of the groups."""
    size, padded = states.shape[1], _padded(states)
    both = np.hstack([padded, _padded(base)]) * flexibility[:, None]
    kept = np.arange(both.shape[1]) >= np.arange(size)[:, None] // LANES * LANES
    thermal = np.hstack([np.zeros((size, padded.shape[1])), _padded(states.T @ free_stretch)])
    return np.array(
        [*((states[groups == group].T @ both[groups == group])[kept] for group in range(count)), thermal[kept]]
    )


def _for_forces(reference: Stiffness, waves: Waves, model: Model, probes: Array) -> ByForces:
    assembly, truss, sector = reference.assembly, model.truss, whole(waves.members.shape[1])
    balancing, unit_forces = (_balancing(reference, loads) for loads in (assembly.at_unknowns(model.loads), probes))
    lengths, groups = (np.pad(row, (0, sector - len(row))) for row in (waves.lengths, truss.groups[waves.members[0]]))
    sizes, is_loaded, solved, bases, states, blocks, start = [], [], [], [], [], [], 0
    for wave, shape in enumerate(waves.shapes):
        base, terms = _in_vectors(waves.amplitudes(wave, balancing)), len(shape)
        loaded = (np.abs(base).max(axis=0) > NEGLIGIBLE * np.abs(balancing).max(axis=0)) | (wave == 0)
        if not loaded.any():
            continue
        states.append(_in_vectors(_wave_states(reference, waves, wave)))
        free_stretch = np.outer(np.tile(lengths, terms), model.strains) * shape[0].sum() * (wave == 0)
        flexibility = np.tile(lengths / model.modulus, terms)
        blocks.append(
            _compatibility(states[-1], base, flexibility, np.tile(groups, terms), free_stretch, truss.group_count)
        )
        sizes.append((states[-1].shape[1], start, len(base)))
        is_loaded.append(loaded)
        solved.append(wave)
        bases.append(base * loaded)
        start += len(base)
    shapes, most = np.vstack([waves.shapes[wave] for wave in solved]).T, max(size for size, _, _ in sizes)
    return ByForces(
        sizes=np.array(sizes),
        is_loaded=np.array(is_loaded),
        groups=np.tile(groups, shapes.shape[1]).astype(np.uint32),
        flexibility=np.tile(lengths / model.modulus, shapes.shape[1]),
        lengths=np.pad(lengths * shapes[:, 0].sum(), (0, start - sector)),
        base=_padded(np.vstack(bases).T),
        states=_stacked([table.T for table in states]),
        even_states_by_member=_padded(states[0]),
        blocks=_stacked(blocks),
        unit_forces=_padded(np.vstack([_in_vectors(waves.amplitudes(wave, unit_forces)) for wave in solved])),
        shapes=np.array(shapes[: 1 if solved == [0] else None], order="C"),
        matrix=aligned(1, most * (whole(most) + whole(len(model.loads))))[0],
        amplitudes=aligned(len(model.loads), start),
    )


def _balancing(reference: Stiffness, loads: Array) -> Array:
    """(members, columns of `loads`): forces that balance them."""
    return reference.respond(loads)[0] if loads.size else np.zeros((len(reference.assembly.truss.members), 0))


def _for_stiffness(assembly: Assembly, model: Model, probes: Array) -> ByStiffness:
    truss, size, width, active = assembly.truss, assembly.size, assembly.width, ~assembly.truss.idle
    stride, (source, sign, row, offset) = band_stride(width), assembly.band_places
    values = sign * assembly.elastic_blocks(model.modulus / truss.lengths).ravel()[source]
    terms, alike = np.unique([truss.groups[source // 9], row * stride + offset], axis=1, return_inverse=True)
    places = np.argsort(probes.T == 0, axis=1, kind="stable")[:, np.arange(3) % len(probes)]
    return ByStiffness(
        groups=truss.groups[active].astype(np.uint32),
        flexibility=truss.lengths[active] / model.modulus,
        lengths=truss.lengths[active],
        base=_padded(assembly.at_unknowns(model.loads).T),
        ends=(assembly.ends[active] % (size + 1)).astype(np.uint32),
        cosines=(np.tile(assembly.cosines, 2) * assembly.end_weights)[active],
        terms=np.array(terms.T, dtype=np.uint32, order="C"),
        term_values=np.bincount(alike, values),
        watched=np.array(places, dtype=np.uint32, order="C"),
        probes=np.array(np.take_along_axis(probes.T, places, axis=1) * (np.arange(3) < len(probes)), order="C"),
        matrix=aligned(1, size * stride)[0, : size * stride].reshape(size, stride),
        lower=np.zeros((size, width + 1)),
        sides=aligned(size + 1, len(model.loads)),
    )


def _empty_arrays(vectors: str, tables: str, stacks: str, **kinds: type) -> dict[str, Any]:
    """For the method that is not used. The kernels are compiled once for both, so its arrays must have their types."""
    by_dimensions = enumerate((vectors, tables, stacks), 1)
    return {
        name: np.zeros((0,) * count, kinds.get(name, float)) for count, names in by_dimensions for name in names.split()
    }


_NO_FORCES = ByForces(
    **_empty_arrays(
        vectors="groups flexibility lengths matrix",
        tables="sizes is_loaded base even_states_by_member unit_forces shapes amplitudes",
        stacks="states blocks",
        **{"sizes": int, "is_loaded": bool, "groups": np.uint32},
    )
)
_NO_STIFFNESS = ByStiffness(
    **_empty_arrays(
        vectors="groups flexibility lengths term_values",
        tables="base ends cosines terms watched probes matrix lower sides",
        stacks="",
        **dict.fromkeys(("groups", "ends", "terms", "watched"), np.uint32),
    )
)


def prepare(
    assembly: Assembly, model: Model, weights: Array, group_weights: Array, probes: Array, waves: Waves | None
) -> tuple[Prepared, Array]:
    """For the force method on these `waves`, or else the stiffness method; and the member at each place of `axial`.

    The model's loads leave out the members' weight, and its areas do not matter. `weights` is the factor on that weight
    in each loading. `group_weights` has a column of loads for 1 kg/m in each group, or no column. `probes` has a unit
    load as a column for each displacement that is wanted.
    """
    truss, loadings = assembly.truss, len(model.loads)
    if waves:
        reference = Stiffness(assembly, truss.lengths)
        by_forces, by_stiffness = _for_forces(reference, waves, model, probes), _NO_STIFFNESS
        per_mass = _in_vectors(waves.amplitudes(0, _balancing(reference, group_weights)))
        members = waves.members[: len(by_forces.shapes)]
    else:
        by_forces, by_stiffness = _NO_FORCES, _for_stiffness(assembly, model, probes)
        per_mass, members = group_weights, Waves.of_one_sector(truss).members
    prepared = Prepared(
        by_forces=by_forces,
        by_stiffness=by_stiffness,
        weights=np.array(weights),
        strains=np.array(model.strains),
        per_mass=_padded(per_mass.T),
        scratch=np.zeros(2 * max(whole(len(truss.members)), len(by_forces.groups)) + truss.group_count),
        own=aligned(1, len(per_mass))[0],
        axial=aligned(loadings * len(members), members.shape[1]).reshape(loadings, len(members), -1),
        movements=aligned(loadings, probes.shape[1]),
    )
    return prepared, members
