"""A net of points, lines and faces, written in each form that Cupola reads. A writer returns `[structure]` keys."""

import struct

import ezdxf
import meshio
import numpy as np
from scipy.spatial import Delaunay


def random_dome(seed):
    """A cap of 8 to 40 m with a level rim and joints at random above it: its points, edges, triangles and feet."""
    rng = np.random.default_rng(seed)
    feet, radius, rise = rng.integers(8, 13), rng.uniform(4, 20), rng.uniform(0.3, 0.9)
    inner = rng.integers(5, 8)
    angles = np.concatenate([np.arange(feet) / feet, (np.arange(inner) + rng.uniform(0, 0.4, inner)) / inner, [0]])
    radii = np.concatenate([np.ones(feet), rng.uniform(0.5, 0.65, inner), [rng.uniform(0, 0.1)]])
    plan = radii[:, None] * np.column_stack([np.cos(2 * np.pi * angles), np.sin(2 * np.pi * angles)])
    triangles = Delaunay(plan).simplices
    edges = np.unique(np.sort(triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)), axis=0)
    return radius * np.column_stack([plan, rise * (1 - radii**2)]), edges, triangles, np.arange(feet)


def _rows(rows, prefix="", gap=" "):
    return "".join(prefix + gap.join(map(str, row)) + "\n" for row in np.asarray(rows).tolist())


def _drawing(draw):
    def write(path, points, edges, faces):
        document = ezdxf.new("R2010", units=0)
        draw(document.modelspace(), points, edges, faces)
        document.saveas(path.with_suffix(".dxf"))
        return {"geometry": "net.dxf"}

    return write


def _in_sheared_blocks(space, points, edges, _):
    """Turned by 30° inside a block that is then stretched to twice its length."""
    cos, sin = np.cos(np.pi / 6), np.sin(np.pi / 6)
    local = (points / [2, 1, 1]) @ np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])
    inner = space.doc.blocks.new("inner")
    for start, end in local[edges]:
        inner.add_line(start, end)
    space.doc.blocks.new("outer").add_blockref("inner", (0, 0), {"rotation": 30})
    space.add_blockref("outer", (0, 0), {"xscale": 2})


def _dxf_mesh(space, points, _, faces):
    with space.add_mesh().edit_data() as data:
        data.vertices, data.faces = points.tolist(), faces.tolist()


def _text(suffix, content):
    def write(path, points, edges, faces):
        data = content(points, edges, faces)
        path.with_suffix(suffix).write_bytes(data.encode() if isinstance(data, str) else data)
        return {"geometry": f"net{suffix}"}

    return write


def _meshio(suffix, kind, **options):
    def write(path, points, edges, faces):
        cells = {"line": edges, "triangle": faces.astype(np.int32)}.get(kind)
        if kind == "line3":
            middles = len(points) + np.arange(len(edges))
            cells = np.insert(edges, 1 if suffix == ".inp" else 2, middles, axis=1)
            points = np.vstack([points, points[edges].mean(axis=1)])
        meshio.write(path.with_suffix(suffix), meshio.Mesh(points, [(kind, cells)]), **options)
        return {"geometry": f"net{suffix}"}

    return write


def _tables(joint_titles, member_titles, gap, prefix=""):
    def write(path, points, edges, _):
        joints = [[f"{prefix}{n}", *point] for n, point in enumerate(points.tolist(), 1)]
        members = [[n, f"{prefix}{start + 1}", f"{prefix}{end + 1}"] for n, (start, end) in enumerate(edges, 1)]
        path.with_name("joints.txt").write_text(joint_titles + "\n" + _rows(joints, gap=gap))
        path.with_name("members.txt").write_text(member_titles + "\n" + _rows(members, gap=gap))
        return {"nodes": "joints.txt", "members": "members.txt"}

    return write


def _vtk(points, keyword, cells, binary=False):
    runs = np.insert(cells, 0, cells.shape[1], axis=1)
    numbers = (points.astype(">f8").tobytes(), runs.astype(">i4").tobytes())
    first, second = numbers if binary else (_rows(points).encode(), _rows(runs).encode())
    head = f"# vtk DataFile Version 3.0\nnet\n{'BINARY' if binary else 'ASCII'}\nDATASET POLYDATA\n"
    return (
        f"{head}POINTS {len(points)} double\n".encode()
        + first
        + f"\n{keyword} {len(runs)} {runs.size}\n".encode()
        + second
    )


def _ply_edges(points, edges, _):
    head = f"ply\nformat binary_big_endian 1.0\nelement vertex {len(points)}\n"
    head += "".join(f"property double {axis}\n" for axis in "xyz")
    head += f"element edge {len(edges)}\nproperty int vertex1\nproperty int vertex2\nend_header\n"
    return head.encode() + points.astype(">f8").tobytes() + struct.pack(f">{edges.size}i", *edges.ravel())


def _pyvista(suffix):
    def write(path, points, _, faces):
        import pyvista

        pyvista.PolyData.from_regular_faces(points, faces).save(path.with_suffix(suffix))
        return {"geometry": f"net{suffix}"}

    return write


LINE_FORMS = {
    "dxf lines": _drawing(lambda space, p, e, f: [space.add_line(*ends) for ends in p[e]]),
    "dxf blocks": _drawing(_in_sheared_blocks),
    "obj lines": _text(".obj", lambda p, e, f: _rows(p, "v ") + _rows(e - len(p), "l ")),
    "vtk lines": _text(".vtk", lambda p, e, f: _vtk(p, "LINES", e, binary=True)),
    "ply edges": _text(".ply", _ply_edges),
    "vtu quadratic": _meshio(".vtu", "line3"),
    "inp quadratic": _meshio(".inp", "line3"),
    "msh": _meshio(".msh", "line", file_format="gmsh22"),
    "sap2000": _tables("Joint,GlobalX,GlobalY,GlobalZ", "Frame,JointI,JointJ", ","),
    "staad": _tables("Node    X    Y    Z", "Beam    Node A    Node B", "   "),
    "named": _tables("Name;Coordinate X;Coordinate Y;Coordinate Z", "Name;Begin node;End node", ";", "N"),
}
FACE_FORMS = {
    "dxf 3dface": _drawing(lambda space, p, e, f: [space.add_3dface(corners) for corners in p[f]]),
    "dxf polyface": _drawing(lambda space, p, e, f: space.add_polyface().append_faces(p[f].tolist())),
    "dxf mesh": _drawing(_dxf_mesh),
    "obj faces": _text(
        ".obj", lambda p, e, f: _rows(p, "v ") + _rows([[f"{n + 1}/1/1" for n in one] for one in f], "f ")
    ),
    "off": _text(".off", lambda p, e, f: f"OFF\n# net\n{len(p)} {len(f)} 0\n" + _rows(p) + _rows(f, "3 ")),
    "vtk polygons": _text(".vtk", lambda p, e, f: _vtk(p, "POLYGONS", f)),
    "vtk 5": _pyvista(".vtk"),
    "vtp": _pyvista(".vtp"),
    "stl": _meshio(".stl", "triangle"),
    "binary stl": _meshio(".stl", "triangle", binary=True),
    "ply": _meshio(".ply", "triangle", binary=False),
    "binary ply": _meshio(".ply", "triangle"),
}
