"""A truss as a gmsh mesh of equal line cells along each member, read back through meshio."""

import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from domemodel.arrays import Array
from domemodel.truss.model import Truss
from meshes.modelling import gmsh_model, through_meshio


@dataclass(frozen=True, eq=False)
class LineMesh:
    points: Array
    """The truss's joints in its own order, then the points within its members."""
    cells: Array
    """(members, cells of a member, 2), running from each member's first joint to its second."""


def line_mesh(nodes: Array, ends: Array, cells_per_member: int = 1) -> LineMesh:
    """The members that run between these `ends` (members, 2) among the `nodes`."""
    vectors = nodes[ends[:, 1]] - nodes[ends[:, 0]]
    size = 1e3 * np.abs(vectors).max()
    with gmsh_model() as gmsh:
        geometry = gmsh.model.geo
        tags = [geometry.addPoint(*node, meshSize=size) for node in nodes.tolist()]
        lines = [geometry.addLine(tags[start], tags[end]) for start, end in ends.tolist()]
        for line in lines:
            geometry.mesh.setTransfiniteCurve(line, cells_per_member + 1)
        geometry.synchronize()
        gmsh.model.addPhysicalGroup(1, lines)
        gmsh.model.mesh.generate(1)
        mesh = through_meshio(gmsh)
    # gmsh numbers its points and cells in its own order, so they are sorted by their line and their place along it.
    cells, members = mesh.get_cells_type("line"), np.searchsorted(lines, mesh.get_cell_data("gmsh:geometrical", "line"))
    if (np.bincount(members, minlength=len(lines)) != cells_per_member).any():
        raise RuntimeError(f"gmsh's mesh does not have {cells_per_member} cells for each member.")
    along = np.vecdot(mesh.points[cells].mean(axis=1), vectors[members])
    cells = cells[np.lexsort((along, members))].reshape(len(lines), cells_per_member, 2)
    order = np.empty(len(mesh.points), int)
    order[ends[:, 0]], order[ends[:, 1]] = cells[:, 0, 0], cells[:, -1, 1]
    order[len(nodes) :] = cells[:, 1:, 0].ravel()
    return LineMesh(mesh.points[order], np.argsort(order)[cells])


def lines_vtu(truss: Truss, at_joints: dict[str, Array], along_members: dict[str, Array]) -> bytes:
    """A file for ParaView. meshio does not escape the names of its arrays."""
    import meshio

    def plain(name: str) -> str:
        return "".join(
            sign if sign.isascii() and sign.isprintable() and sign not in "<>&\"'" else "_"
            for sign in name.replace("°", " deg")
        )

    point_data = {plain(name): values for name, values in at_joints.items()}
    cell_data = {plain(name): [values] for name, values in along_members.items()}
    with tempfile.TemporaryDirectory(prefix="cupola-") as folder:
        path = Path(folder, "truss.vtu")
        meshio.write(
            path, meshio.Mesh(truss.nodes, [("line", truss.members)], point_data, cell_data), file_format="vtu"
        )
        return path.read_bytes()
