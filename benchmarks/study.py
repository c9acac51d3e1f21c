"""A report's cost should grow in step with its windows, and each input be opened once."""

import sys
import tempfile
from collections import Counter
from itertools import count as counting
from itertools import islice
from pathlib import Path
from statistics import mean

from measure import best_time, report

import sunpath as sp

DATA = Path(__file__).resolve().parent.parent / "gallery" / "data"
opened = Counter()
serial = counting()


def count_opening(event, arguments):
    if event == "open" and str(arguments[0]).startswith(str(DATA)):
        opened[Path(arguments[0]).name] += 1


def study_of(count):
    """Windows near five spots in a street. All differ, so none can reuse another's work."""
    windows = [
        {
            "east": -25 + 9.6 * (index % 5) + 0.002 * index,
            "north": 9,
            "z": 1.6 + 3 * (index % 5 % 3),
            "on": "facade",
            "orientation": 180,
            "width": 1.2 + 0.002 * index,
            "height": 1.4,
            "devices": [{"kind": "overhang", "depth": 0.5, "gap": 0.2}],
        }
        for index in islice(serial, count)
    ]
    return sp.Study(
        site={"latitude": 52, "longitude": -1},
        obstructions=[
            {"file": DATA / "street.geojson"},
            {"file": DATA / "proposal.geojson", "state": "proposed"},
            {"file": DATA / "horizon.csv"},
        ],
        windows=windows,
    )


def main():
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder) / "report.pdf"

        def timed(count):
            opened.clear()
            return best_time(lambda: sp.write_report(study_of(count), output), repeats=1)

        sys.addaudithook(count_opening)
        timed(5)  # Imports, fonts and the year's sun.
        # The small study runs before and after, so that a change in other load falls on both.
        before = [timed(5) for _ in range(3)]
        many = timed(50)
        megabytes, openings = output.stat().st_size / 1e6, opened.copy()
        few = mean(before + [timed(5) for _ in range(3)])
    detail = f"{many:.1f} s against {few:.1f} s; {megabytes:.1f} MB"
    report("A PDF report of 50 windows against one of 5", many / few, at_most=11, detail=detail)
    most = max(openings.values())
    report("Most openings of one input", most, at_most=1, unit="times", detail=", ".join(openings))


if __name__ == "__main__":
    main()
