"""The loading standards. A new one is a file with a `Standard`, and a line here."""

from designcodes.actions import asce7_22, asce7_98, en1991
from designcodes.actions.standard import Standard
from domemodel.loads.base import StandardName

STANDARDS: dict[StandardName, Standard] = {
    "ASCE-7-98": asce7_98.STANDARD,
    "ASCE-7-22": asce7_22.STANDARD,
    "EN-1991": en1991.STANDARD,
}
