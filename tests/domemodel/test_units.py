"""Quantities as engineers type them. The sizes of the US units are those of NIST SP 811."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cupola.reports.display import Display, number, percent, utilisation
from cupola.reports.document import Table
from domemodel.errors import InputError
from domemodel.units import DIMENSIONS, parse_number, parse_quantity

TYPED = {
    "length": {
        "1,5 m": 1.5, "1.5M": 1.5, " 100\xa0mm ": 0.1, "10 ft 6 in": 3.2004, "10'-6\"": 3.2004, "10′ 6″": 3.2004,
        "-10 ft 6 in": -3.2004, "3 1/2 in": 0.0889, "3½ in": 0.0889, "1 500 mm": 1.5, "1,500.0 mm": 1.5,
        "1.500,0 mm": 1.5, "0,125 m": 0.125, "２０ m": 20, "2e3 mm": 2, "20 metres": 20, 7: 7,
    },
    "pressure": {
        "2 kN/m2": 2e3, "2 kN/m²": 2e3, "2 kN / m^2": 2e3, "2 KN/M2": 2e3, "25 psf": 1197.0065, "−0,5 kPa": -500, 2: 2e3
    },
    "stress": {"30 N/mm2": 3e7, "30 N/mm²": 3e7, "1 ksi": 6.894757e6, "4000 psi": 2.7579029e7, "2 GPa": 2e9, 30: 3e7},
    "unit weight": {"150 pcf": 23563.12, "25 kN/m³": 25e3},
    "density": {"490 pcf": 7849.047},
    "force": {"1 kip": 4448.222, "2 kips": 8896.443},
    "line load": {"1 klf": 14593.90, "1 plf": 14.59390},
    "moment": {"1 kip-ft": 1355.818, "2 kN·m": 2e3},
    "angle": {"35°": 0.6108652, "35º": 0.6108652, "35 degrees": 0.6108652, 35: 0.6108652},
    "speed": {"90 mph": 40.2336, "90 km/h": 25},
    "temperature change": {"18 °F": 10, "10 °C": 10},
}  # fmt: skip


@pytest.mark.parametrize("dimension", TYPED)
def test_typed_quantities(dimension):
    read = {text: parse_quantity(text, dimension) for text in TYPED[dimension]}
    assert read == pytest.approx(TYPED[dimension], rel=1e-6)


@pytest.mark.parametrize(
    ("value", "words"),
    [
        ("1,500 mm", "ambiguous"), ("5 kN", "no unit of length"), ("10² m", "unit"), ("1.2.3 m", "not a number"),
        ("m", "not a quantity"), ("nan m", "not a quantity"), ("1e999 m", "finite"), (math.nan, "finite"),
        (10**400, "finite"), (True, "must be a number"), ("3-4 m", "unit"), ("1/0 in", "unit"),
    ],
)  # fmt: skip
def test_what_cannot_be_read_surely_is_refused(value, words):
    with pytest.raises(InputError, match=words):
        parse_quantity(value, "length")


PIECES = [*"0123456789.,-+eE '\"/½²−°", "ft", "in", "m", "kN", "000", "\n", "٣"]


@settings(max_examples=600)
@given(st.text() | st.lists(st.sampled_from(PIECES), max_size=12).map("".join), st.sampled_from(["length", "pressure"]))
def test_any_text_gives_a_finite_number_or_a_message(text, dimension):
    try:
        assert math.isfinite(parse_quantity(text, dimension))
    except InputError as error:
        assert str(error).endswith(".")


@given(st.floats(-1e5, 1e5), st.sampled_from([(d, unit) for d in DIMENSIONS for unit in DIMENSIONS[d].units]))
def test_a_written_quantity_is_read_back_with_either_decimal_mark(value, kind):
    dimension, unit = kind
    for mark in ".,":
        read = parse_quantity(f"{value:.4f} {unit}".replace(".", mark), dimension)
        assert read == pytest.approx(round(value, 4) * DIMENSIONS[dimension].units[unit])


def test_a_known_decimal_mark_settles_three_digits():
    assert (parse_number("1,500", ","), parse_number("1,500", ".")) == (1.5, 1500)


def test_us_display():
    shown = [Display("US").quantity(1, unit) for unit in ("m", "kN/m", "kNm/m", "kPa", "MPa", "mm²/m", "m³", "kg")]
    assert shown == [
        "3.281 ft",
        "0.06852 kip/ft",
        "0.2248 kip·ft/ft",
        "20.89 psf",
        "0.145 ksi",
        "0.0004724 in²/ft",
        "1.308 yd³",
        "2.205 lb",
    ]


def test_a_failing_utilisation_never_reads_as_one():
    assert (utilisation(1.0001), utilisation(1.0), number(1234567.8), number(-0.0)) == (
        "1.001",
        "1.000",
        "1,234,568",
        "0",
    )


def test_a_share_is_always_shown_in_per_cent():
    assert [percent(share) for share in (0.0123, 2e-5, 1e-8, 0)] == ["1.23%", "0.002%", "1e-06%", "0.00%"]
    assert (percent(-2e-5, 0.02), percent(3e-14, 1e-8)) == ("0.00%", "3e-12%")


def test_a_column_is_aligned_as_a_whole():
    rows = [["1", "20 m", ""], ["2,500", "0.2", ""], ["(1.5%)", "ring", ""], ["", "16", ""]]
    assert Table(["numbers", "mixed", "empty"], rows).numeric == [True, False, False]


def test_a_results_words_follow_the_reports_units():
    text = 'At r = 3.048 m, "snow 2 m" needs 254 mm; 3 members, 2 kN/m.'
    assert Display("US").prose(text) == 'At r = 10 ft, "snow 2 m" needs 10 in; 3 members, 2 kN/m.'
    assert Display().prose(text) == text
    assert Display("US").prose("pressure 1.0, -2.0 kPa") == "pressure 20.89, -41.77 psf"
