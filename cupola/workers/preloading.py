"""Tasks that have a worker import its libraries while the caller is still searching.

Nobody waits for them, so an import that fails is left for the real task to report.
"""


def import_meridian_solid() -> None:
    import sfepy.discrete.fem.poly_spaces  # noqa: F401

    from fem.meridian_solid import forces, stability  # noqa: F401


def import_bars() -> None:
    import gmsh  # noqa: F401
    import meshio  # noqa: F401
    import sfepy.discrete.fem.poly_spaces  # noqa: F401

    from fem.bars import beam_terms, collapse  # noqa: F401


def start_pyvista() -> None:
    """The first picture also starts OpenGL."""
    import pyvista

    plotter = pyvista.Plotter(off_screen=True, window_size=[32, 32])
    plotter.add_mesh(pyvista.Sphere())
    plotter.screenshot(return_img=True)
    plotter.close()
