"""Geodesic divisions against their published chord factors, and their hubs."""

import numpy as np
import pytest

import cupola
from domemodel.errors import InputError
from domemodel.truss.hubs import hub_types
from domemodel.truss.lattice import Lattice

DOME = {"type": "lattice", "pattern": "geodesic", "span": 10, "grouping": "length"}


def analysed(**keys):
    return cupola.analyse(
        {"structure": DOME | {"sections": "P2"} | keys, "loads": [{"case": "dead", "type": "self-weight"}]}
    )


@pytest.mark.parametrize(
    ("keys", "chords"),
    [
        ({"frequency": "3V"}, [0.34862, 0.40355, 0.41241]),
        ({"frequency": 3, "level_base": True}, [0.32971, 0.38229, 0.42149, 0.44106]),
        ({"frequency": 4, "level_base": True, "rings": 5}, [0.22219, 0.25958, 0.30906, 0.31287, 0.32492, 0.32942]),
        ({"frequency": 2, "class": "II"}, [0.64085, 0.71364]),
        ({"frequency": "4v", "class": 2}, [0.31337, 0.33609, 0.36284, 0.38948]),
    ],
)
def test_chord_factors(keys, chords):
    truss = Lattice.model_validate(DOME | keys).build()
    lengths = np.sort(truss.group_lengths / np.bincount(truss.groups))
    assert lengths * np.sin(truss.surface.edge_angle) / 5 == pytest.approx(chords, abs=6e-6)
    assert (np.ptp(truss.nodes[truss.supports, 2]) < 1e-9) == ("level_base" in keys)


def test_the_hubs_of_a_2v_dome():
    """A chord of 0.54653 or 0.61803 of the radius dips by half its central angle."""
    hubs = hub_types(Lattice.model_validate(DOME | {"frequency": 2}).build())
    assert [(len(hub.lengths), len(hub.joints)) for hub in hubs] == [(6, 10), (5, 6), (4, 5), (4, 5)]
    assert (hubs[1].angles, hubs[1].dips, set(hubs[0].dips)) == ([72] * 5, [15.9] * 5, {15.9, 18})
    assert [(cut.count, cut.angles) for cut in analysed(frequency=2).design.cut_list] == [(35, [18]), (30, [15.9])]


def test_a_file_with_a_section_for_each_length_of_a_moved_base_keeps_that_dome():
    listed, moved = analysed(level_base=True, sections=["P2"] * 7), analysed(level_base="moved")
    assert (listed.geometry.nodes, len(listed.design.groups)) == (moved.geometry.nodes, 7)


def test_class_two_has_even_frequencies():
    with pytest.raises(InputError, match="class II has only even ones"):
        analysed(frequency=3, **{"class": 2})
