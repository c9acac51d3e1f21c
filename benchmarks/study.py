"""A report's cost should grow in step with its windows, and each input be opened once."""

import sys
import tempfile
from collections import Counter
from pathlib import Path

from measure import best_time, report

import sunpath as sp

DATA = Path(__file__).resolve().parent.parent / "gallery" / "data"
opened = Counter()


def count_opening(event, arguments):
    if event == "open" and str(arguments[0]).startswith(str(DATA)):
        opened[Path(arguments[0]).name] += 1


def study_of(count):
    """Windows along a street that all differ, so that none can reuse another's work."""
    windows = [
        {
            "east": -30 + 48 * (index + 0.5) / count,
            "north": 9,
            "z": 1.6 + 3 * (index % 3),
            "on": "facade",
            "orientation": 180,
            "width": 1.2 + 0.01 * index,
            "height": 1.4,
            "devices": [{"kind": "overhang", "depth": 0.5, "gap": 0.2}],
        }
        for index in range(count)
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
        sp.write_report(study_of(1), output)  # Imports, fonts and the year's sun.
        few = best_time(lambda: sp.write_report(study_of(5), output), repeats=1)
        sys.addaudithook(count_opening)
        many = best_time(lambda: sp.write_report(study_of(50), output), repeats=1)
        megabytes = output.stat().st_size / 1e6
    detail = f"{many:.1f} s against {few:.1f} s; {megabytes:.1f} MB"
    report("A PDF report of 50 windows against one of 5", many / few, at_most=11, detail=detail)
    most = max(opened.values())
    report("Most openings of one input", most, at_most=1, unit="times", detail=", ".join(opened))


if __name__ == "__main__":
    main()
