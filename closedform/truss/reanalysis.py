"""Works out once what the sizing does not change, for the force method or for the banded stiffness method."""

import numpy as np

from closedform.truss.assembly import Assembly
from closedform.truss.direct import Stiffness
from closedform.truss.kernels import Prepared
from closedform.truss.rows import LANES, aligned, band_stride, whole
from domemodel.arrays import Array
from domemodel.truss.model import Model

_LARGEST_BLOCKS = 2e7


def work(assembly: Assembly, loadings: int, watched: int) -> tuple[float, bool]:
    """Roughly the multiplications in one reanalysis by the cheaper method, and whether that is the force method."""
    truss, size, width = assembly.truss, assembly.size, assembly.width + 1
    members, redundancy = len(truss.members), truss.redundancy
    # Weighted by how fast each kind of loop runs: products of matrices best, sums that stream from memory worst.
    blocks = truss.group_count * redundancy * (redundancy / 2 + loadings)
    forces = 1.5 * blocks + redundancy**3 / 6 + 40 * redundancy**2 + truss.group_count * members
    forces += members * loadings * ((redundancy + watched) / 3 + 10)
    stiffness = size * width * (width / 2 + 30) + 200 * members + loadings * (8 * size * width + 70 * members)
    by_forces = forces <= stiffness and blocks <= _LARGEST_BLOCKS
    return (forces if by_forces else stiffness), by_forces


def self_stresses(reference: Stiffness) -> Array:
    """An orthonormal basis, in columns, of the forces that balance no load: what random misfits leave in the truss."""
    assembly = reference.assembly
    active, count = ~assembly.truss.idle, assembly.truss.redundancy
    states = np.random.default_rng(0).standard_normal((len(active), count)) * active[:, None]
    for _ in range(2 if count else 0):
        states[active] = np.linalg.qr(reference.respond(np.zeros((assembly.size, count)), states)[0][active])[0]
    return states


def _padded(table: Array) -> Array:
    padded = aligned(*table.shape)
    padded[:, : table.shape[1]] = table
    return padded


def _for_forces(
    assembly: Assembly, model: Model, loads: Array, group_weights: Array, probes: Array
) -> dict[str, Array]:
    truss, active = assembly.truss, ~assembly.truss.idle
    groups, lengths, reference = truss.groups[active], truss.lengths[active], Stiffness(assembly, truss.lengths)
    states = _padded(self_stresses(reference)[active])
    base, per_mass, unit_forces = (
        reference.respond(each)[0][active] if each.size else np.zeros((len(groups), 0))
        for each in (loads, group_weights, probes)
    )
    both, size = np.hstack([states, _padded(base)]) * (lengths / model.modulus)[:, None], truss.redundancy
    matrix = aligned(size, both.shape[1])
    kept = np.arange(both.shape[1]) >= np.arange(size)[:, None] // LANES * LANES
    shares = [(states[groups == group, :size].T @ both[groups == group])[kept] for group in range(truss.group_count)]
    matrix[:, states.shape[1] :] = _padded(np.outer(lengths @ states[:, :size], model.strains))
    return {
        "base": _padded(base.T),
        "per_mass": _padded(per_mass.T),
        "states": _padded(states.T[:size]),
        "states_by_member": states,
        "blocks": _padded(np.array([*shares, matrix[kept]])),
        "unit_forces": _padded(unit_forces),
        "matrix": matrix,
    }


def _for_stiffness(assembly: Assembly, model: Model, loads: Array, group_weights: Array) -> dict[str, Array]:
    truss, size, width = assembly.truss, assembly.size, assembly.width
    stride, (source, sign, row, offset) = band_stride(width), assembly.band_places
    values = sign * assembly.elastic_blocks(model.modulus / truss.lengths).ravel()[source]
    terms, alike = np.unique([truss.groups[source // 9], row * stride + offset], axis=1, return_inverse=True)
    return {
        "base": _padded(loads.T),
        "per_mass": _padded(group_weights.T),
        "terms": np.array(terms.T, dtype=np.uint32, order="C"),
        "term_values": np.bincount(alike, values),
        "matrix": aligned(1, size * stride)[0, : size * stride].reshape(size, stride),
        "lower": np.zeros((size, width + 1)),
        "sides": aligned(size + 1, loads.shape[1]),
    }


def prepare(
    assembly: Assembly, model: Model, weights: Array, group_weights: Array, probes: Array, by_forces: bool
) -> Prepared:
    """The model's loads leave out the members' weight, and its areas do not matter.

    `weights` is the factor on that weight in each loading. `group_weights` has a column of loads for 1 kg/m in each
    group, or no column. `probes` has a unit load as a column for each displacement that is wanted.
    """
    truss, active, loadings = assembly.truss, ~assembly.truss.idle, len(model.loads)
    loads, lengths = assembly.at_unknowns(model.loads), truss.lengths[active]
    unused = dict.fromkeys(("states", "states_by_member", "blocks", "unit_forces", "lower", "sides"), np.zeros((0, 0)))
    own: dict[str, Array] = {**unused, "terms": np.zeros((0, 2), dtype=np.uint32), "term_values": np.zeros(0)}
    if by_forces:
        own |= _for_forces(assembly, model, loads, group_weights, probes)
    else:
        own |= _for_stiffness(assembly, model, loads, group_weights)
    places = np.argsort(probes.T == 0, axis=1, kind="stable")[:, np.arange(3) % len(probes)]
    return Prepared(
        by_forces=by_forces,
        groups=truss.groups[active].astype(np.uint32),
        flexibility=lengths / model.modulus,
        lengths=lengths,
        weights=np.array(weights),
        strains=np.array(model.strains),
        ends=(assembly.ends[active] % (assembly.size + 1)).astype(np.uint32),
        cosines=(np.tile(assembly.cosines, 2) * assembly.end_weights)[active],
        watched=np.array(places, dtype=np.uint32, order="C"),
        probes=np.array(np.take_along_axis(probes.T, places, axis=1) * (np.arange(3) < len(probes)), order="C"),
        scratch=np.zeros(2 * whole(len(lengths)) + truss.group_count),
        own=aligned(1, own["base"].shape[1])[0],
        axial=aligned(loadings, len(lengths)),
        movements=aligned(loadings, probes.shape[1]),
        **own,
    )
