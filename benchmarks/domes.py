"""The problems that several benchmarks share."""


def kiewitt(span=40, rings=6, sectors=6):
    """With rigid joints, under its weight, cladding, a live load and snow."""
    structure = {"type": "lattice", "pattern": "kiewitt", "span": span, "rise": span / 5, "joints": "rigid"}
    loads = [
        {"case": "dead", "type": "self-weight", "factor": 1.2},
        {"case": "dead", "type": "surface", "value": 0.5},
        {"case": "live", "type": "projected", "value": 0.5},
        {"case": "snow", "type": "snow", "ground": 0.7},
    ]
    structure |= {"rings": rings, "sectors": sectors}
    return {"structure": structure, "material": {"grade": "S355"}, "loads": loads, "design": {"code": "EC3"}}
