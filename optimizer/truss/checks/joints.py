"""The design forces of stiff joints, and a welded hollow ball for each kind."""

import math

import numpy as np

from designcodes.steel.demands import Demands
from designcodes.steel.welded_balls import lightest_ball
from domemodel.truss.hubs import directions_from, joint_kinds, members_at_joints
from domemodel.truss.profiles import Shape
from domemodel.truss.results import JointDesign
from optimizer.truss.checks.review import Review


def joint_designs(review: Review) -> list[JointDesign]:
    """An imperfection may lie anywhere, so each member takes the worst of its group at any joint of the same kind.

    The forces need not act together. Where no factored load was reached, none are known.
    """
    truss, sections, steel = review.setup.truss, review.assessment.sections, review.setup.problem.steel
    if not (review.setup.is_frame and review.worst):
        return []
    kinds, at_joints, designs = joint_kinds(truss), members_at_joints(truss), []
    for joints in np.split(np.argsort(kinds, kind="stable"), np.cumsum(np.bincount(kinds))[:-1]):
        own, alike = at_joints[joints[0]], np.concatenate([at_joints[joint] for joint in joints])
        in_group = truss.groups[own][:, None] == truss.groups[alike]
        demands, tubes = (
            Demands.of((review.envelope[:, None, alike] * in_group).max(axis=2)),
            sections[truss.groups[own]],
        )
        directions = directions_from(truss, joints[0], own)
        angles = np.arccos(np.clip(directions @ directions.T, -1, 1))
        axial = np.maximum(demands.tension, demands.compression)
        takes_a_ball = math.isinf(truss.joint_stiffness) and (tubes.shape == Shape.ROUND).all()
        designs.append(
            JointDesign(
                joints=truss.joint_ids[joints].tolist(),
                sections=list(dict.fromkeys(tubes.names.tolist())),
                tension=demands.tension.max() / 1e3,
                compression=demands.compression.max() / 1e3,
                moment=demands.end_moment.max() / 1e3,
                shear=np.hypot(demands.shear_y, demands.shear_z).max() / 1e3,
                torsion=demands.torsion.max() / 1e3,
                least_angle=np.degrees(angles[~np.eye(len(own), dtype=bool)].min(initial=np.pi)),
                ball=lightest_ball(steel, tubes.depth, tubes.wall, angles, axial, demands.end_moment)
                if takes_a_ball
                else None,
            )
        )
    return designs
