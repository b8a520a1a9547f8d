"""Catalogues of sections in files."""

import math

import pytest

from cupola.reading.problems import Draft
from domemodel.errors import InputError


@pytest.mark.parametrize(
    "text",
    [
        "name,diameter,wall\nBig,101.6,6.35\nSmall,50.8,2.54\n",
        "Stock list\n\nSection;D (in);t (in)\r\nBig;4;0,25\r\nSmall;2;0,1\r\n",
    ],
)
def test_a_catalogue_of_your_own(tripod, tmp_path, text):
    (tmp_path / "stock.csv").write_text(text, encoding="utf-16")
    tripod["structure"]["sections"] = "stock.csv"
    offered = Draft(tripod, folder=tmp_path).validated().offered_sections(0)
    assert offered.names.tolist() == ["Small", "Big"]
    assert offered.area == pytest.approx([math.pi * 2.54 * 48.26e-6, math.pi * 6.35 * 95.25e-6])


def test_a_catalogue_in_the_wrong_unit_is_refused(tripod, tmp_path):
    (tmp_path / "stock.csv").write_text("name,diameter,wall,area\nBig,101.6,6.35,19\n")
    tripod["structure"]["sections"] = "stock.csv"
    with pytest.raises(InputError, match="stock.csv, row 2: area is far from that of the tube"):
        Draft(tripod, folder=tmp_path).validated()
