"""Hunts for a false verdict: designs random domes, and tries on each every property that `confirmed` promises.

Usage: scripts/python fe,test scripts/hunt.py [--count 300] [--first 0] [--workers N] [FAMILY...] [--seeds SEED...]

The domes and the properties are those of tests/properties, where the test suite tries a few seeds. Each fault is
printed with its seed as it is found. The exit status is 1 if there is any.
"""

import argparse
import sys
from collections import Counter
from concurrent.futures import as_completed
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from cupola.workers.pool import WorkerPool  # noqa: E402
from tests.properties.hunting import FAMILIES, outcome_of  # noqa: E402


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("families", nargs="*", metavar="FAMILY", help=f"Any of {', '.join(FAMILIES)}. By default, all.")
    parser.add_argument("--count", type=int, default=300, help="Domes of each family.")
    parser.add_argument("--first", type=int, default=0, help="The first seed.")
    parser.add_argument("--seeds", type=int, nargs="+", help="These alone, in place of --first and --count.")
    parser.add_argument("--workers", type=int, help="By default, one for each core.")
    options = parser.parse_args()
    if unknown := set(options.families) - FAMILIES.keys():
        parser.error(f"there is no family {unknown.pop()}")
    tallies = {family: Counter[str]() for family in options.families or FAMILIES}
    pool = WorkerPool(options.workers)
    try:
        seeds = options.seeds or range(options.first, options.first + options.count)
        pending = {pool.submit(outcome_of, family, seed): (family, seed) for seed in seeds for family in tallies}
        for future in as_completed(pending):
            family, seed = pending[future]
            error = future.exception()
            outcome = "FAULT" if error else future.result()
            tallies[family][outcome] += 1
            print(f"{family} {seed}: {outcome}", *(getattr(error, "__notes__", [error]) if error else ()), flush=True)
    finally:
        pool.shutdown(wait=False)
        for family, tally in tallies.items():
            print(f"{tally.total()} {family}: " + ", ".join(f"{count} {name}" for name, count in tally.most_common()))
    return int(any("FAULT" in tally for tally in tallies.values()))


if __name__ == "__main__":
    sys.exit(main())
