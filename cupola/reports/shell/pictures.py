"""Pictures of a dome by PyVista. Without OpenGL it ends the process, so call these in a worker."""

import io
from typing import Any

import numpy as np

from domemodel.arrays import Array
from domemodel.shell.model import ShellModel
from domemodel.shell.outline import below_face, column_outline, outlines
from fem.surface import revolve

SIZE = (1200, 700)
CONCRETE = "#b9bcc2"


def dome_png(model: ShellModel, theta: Array, s: Array, values: Array, label: str, *, swell: float = 0.0) -> bytes:
    """The shell's outer face coloured by `values` (angles, stations), with its ring, curb and wall.

    Every pattern is symmetric about θ = 0, so angles that end at π are mirrored, and one angle stands for all.
    With `swell`, the surface moves along its normal with the values, at most by that share of the span.
    """
    import pyvista
    from PIL import Image

    theta, values = _all_round(np.atleast_1d(theta), np.atleast_2d(values))
    peak = float(np.abs(values).max()) or 1.0
    meridian = model.meridian
    face = below_face(model, s, 0)
    points = revolve(face[:, 0], face[:, 1], theta)
    normals = revolve(np.sin(meridian.angle(s)), np.cos(meridian.angle(s)), theta)
    shell = _surface(points + normals * (2 * meridian.base_radius * swell * values / peak)[..., None])
    shell["values"] = values.ravel(order="F")
    colours = {"cmap": "RdBu_r", "clim": (-peak, peak)} if values.min() < 0 < values.max() else {"cmap": "viridis"}
    bar = {"title": f"{label}\n", "color": "black", "fmt": "%.3g", "n_labels": 5, "position_x": 0.2, "position_y": 0.03}
    plotter: Any = pyvista.Plotter(off_screen=True, window_size=list(SIZE))
    try:
        plotter.background_color = "white"
        plotter.add_mesh(shell, scalars="values", ambient=0.3, diffuse=0.75, scalar_bar_args=bar, **colours)
        for outline in outlines(model)[1:]:
            r, z = np.vstack([outline, outline[:1]]).T
            plotter.add_mesh(_surface(revolve(r, z, theta)), color=CONCRETE, ambient=0.2)
        if columns := model.columns:
            (r, z), half = column_outline(model)[[0, 1, 2, 3, 0]].T, columns.width / (2 * meridian.base_radius)
            for angle in 2 * np.pi / columns.count * np.arange(columns.count):
                sides = _surface(revolve(r, z, angle + np.array([-half, half]))).extract_surface().fill_holes(1e3)
                plotter.add_mesh(sides, color=CONCRETE, ambient=0.2)
        if model.thickening:
            start = below_face(model, np.array([model.taper_start]), 0)
            plotter.add_mesh(
                pyvista.lines_from_points(revolve(start[:, 0], start[:, 1], theta)[:, 0]), color="black", line_width=2
            )
        _aim(plotter, model)
        image = plotter.screenshot(return_img=True)
    finally:
        plotter.close()
    stream = io.BytesIO()
    Image.fromarray(np.asarray(image)).save(stream, "png")
    return stream.getvalue()


def mode_png(model: ShellModel, s: Array, mode_r: Array, mode_z: Array, harmonic: int) -> bytes:
    """A buckling mode, from its amplitudes of cos nθ along the meridian."""
    s = np.asarray(s)
    theta, angle = np.linspace(0, 2 * np.pi, max(181, 12 * harmonic + 1)), model.meridian.angle(s)
    normal = np.outer(np.cos(harmonic * theta), mode_r * np.sin(angle) + mode_z * np.cos(angle))
    return dome_png(model, theta, s, normal, "Buckling mode, outward", swell=0.02 / max(harmonic / 8, 1))


def _all_round(theta: Array, values: Array) -> tuple[Array, Array]:
    from scipy.interpolate import make_interp_spline

    circle = np.linspace(0, 2 * np.pi, max(181, 2 * len(theta)))
    if len(theta) == 1:
        return circle, values.repeat(len(circle), axis=0)
    wanted = np.minimum(circle, 2 * np.pi - circle) if theta[-1] < 1.001 * np.pi else circle
    return circle, make_interp_spline(theta, values, k=1)(wanted)


def _surface(points: Array) -> Any:
    import pyvista

    return pyvista.StructuredGrid(*np.moveaxis(points, -1, 0)[..., None])


def _aim(plotter: Any, model: ShellModel) -> None:
    """From above and to one side, with θ = 0 at the front left and room for the colour bar."""
    radius = model.meridian.base_radius + (model.ring.width if model.ring else 0.0)
    elevation = np.radians(28)
    low = -radius * np.sin(elevation) - (model.wall.height if model.wall else model.ring.depth if model.ring else 0.0)
    low += column_outline(model)[0, 1] if model.columns else 0.0
    high = max(radius * np.sin(elevation), 0.6 * radius * np.sin(elevation) + model.meridian.rise * np.cos(elevation))
    height = max((high - low) / 0.8, 2.1 * radius * SIZE[1] / SIZE[0])
    focus = np.array([0, 0, ((high + low) / 2 - 0.07 * height) / np.cos(elevation)])
    eye = np.array([0.6 * np.cos(elevation), 0.8 * np.cos(elevation), np.sin(elevation)])
    plotter.camera_position = [tuple(focus + 5 * height * eye), tuple(focus), (0, 0, 1)]
    plotter.enable_parallel_projection()
    plotter.camera.parallel_scale = height / 2
    plotter.reset_camera_clipping_range()
