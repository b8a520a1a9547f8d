"""Cupola's lattices in OpenSees, which shares no code with either of its paths."""

import numpy as np


def _start(freedoms):
    import openseespy.opensees as ops

    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", freedoms)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    return ops


def pinned_path(model, offsets, joint, step):
    """The load factor and the axial forces at each step as a joint is moved in z, while the tangent is positive."""
    ops, truss = _start(3), model.truss
    ops.uniaxialMaterial("Elastic", 1, model.modulus)
    for tag, (node, fixed, load) in enumerate(zip(truss.nodes + offsets, truss.fixed, model.loads[0], strict=True), 1):
        ops.node(tag, *node.tolist())
        ops.fix(tag, *fixed.astype(int).tolist())
        ops.load(tag, *load.tolist())
    for tag, (ends, area) in enumerate(zip((truss.members + 1).tolist(), model.areas.tolist(), strict=True), 1):
        ops.element("corotTruss", tag, *ends, area, 1)
    ops.system("BandSPD")
    ops.numberer("RCM")
    ops.constraints("Plain")
    ops.test("NormDispIncr", 1e-10, 30)
    ops.algorithm("Newton")
    ops.integrator("DisplacementControl", joint + 1, 3, step)
    ops.analysis("Static")
    factors, axial = [], []
    while len(factors) < 300 and ops.analyze(1) == 0:
        factors.append(ops.getLoadFactor(1))
        axial.append(np.array([ops.basicForce(tag)[0] for tag in ops.getEleTags()]))
    return factors, axial
