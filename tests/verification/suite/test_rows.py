"""The rule that gives a row its status, and the choice of cases."""

import math

import pytest

from domemodel.errors import InputError
from verification.suite.catalogue import CASES, select
from verification.suite.rows import compared, not_comparable


@pytest.mark.parametrize(
    ("published", "found", "status"),
    [
        (100, {"fast": 100.9, "fe": 99.1}, "pass"),
        (100, {"fast": 101.1, "fe": 100}, "fail"),
        (100, {"fast": 100, "fe": 98.9}, "fail"),
        (100, {"fast": 100, "fe": 104, "fe_tolerance": 0.05}, "pass"),
        (100, {"fast": math.nan, "fe": 100}, "fail"),
        (100, {}, "fail"),
        (100, {"fe": 100, "fe_tolerance": 0.05, "mesh_error": 0.011}, "fail"),
        (100, {"fe": 100, "fe_tolerance": 0.001, "mesh_error": 0.002}, "fail"),
        (0, {"fast": 0.9, "scale": 100}, "pass"),
        (None, {"fast": 102, "fe": 100}, "fail"),
        (None, {"fe": 100}, "fail"),
        (100, {"fast": 50, "bound": "at most"}, "pass"),
        (100, {"fast": 102, "bound": "at most"}, "fail"),
        (100, {"fast": 98, "bound": "at least"}, "fail"),
        (-100, {"fast": 100, "fe": 100, "corrected": 100, "reason": "A lost sign."}, "source-error"),
        (-100, {"fast": 100, "fe": -100, "corrected": 100, "reason": "A lost sign."}, "fail"),
        (-100, {"fast": -100, "fe": -100, "corrected": 100, "reason": "A lost sign."}, "fail"),
        (100.5, {"fast": 100, "corrected": 100, "reason": "Too small to matter."}, "pass"),
    ],
)
def test_status(published, found, status):
    assert compared("N", "kN", published, tolerance=0.01, **found).status == status


def test_a_correction_needs_its_reason():
    with pytest.raises(ValueError, match="reason"):
        compared("N", "kN", 1, fast=2, corrected=2, tolerance=0.01)


def test_what_cannot_be_compared_still_shows_its_deviation():
    row = not_comparable("N", "kN", 100, "Another load.", fast=150, fe=math.inf)
    assert (row.status, row.fast_deviation, row.fe) == ("not-comparable", 0.5, None)


def test_cases_are_chosen_by_name_or_by_their_first_words():
    assert [case.name for case in select(["Girkmann", "clamped"])] == ["girkmann", "clamped-dome", "clamped-pressure"]
    assert len(select(None)) == len(CASES)
    with pytest.raises(InputError, match='Did you mean "girkmann"'):
        select(["girkman"])
