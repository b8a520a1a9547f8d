"""The lattice patterns. A new one is a file that defines a `Pattern`, and a line in `PATTERNS`."""

from domemodel.truss.patterns import geodesic, ringed, three_way

PATTERNS = {
    "schwedler": ringed.SCHWEDLER,
    "kiewitt": ringed.KIEWITT,
    "lamella": ringed.LAMELLA,
    "three-way": three_way.THREE_WAY,
    "geodesic": geodesic.GEODESIC,
    "ribbed": ringed.RIBBED,
}
