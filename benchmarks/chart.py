"""The sun's position against pvlib, and the chart command against an empty figure."""

import compileall
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import pandas as pd
import pvlib
from measure import best_time, report
from PIL import Image

import sunpath as sp

HORIZON = Path(__file__).parent.parent / "gallery" / "data" / "horizon.csv"
EMPTY_FIGURE = """
import matplotlib
matplotlib.use("agg")
import matplotlib.pyplot as plt
plt.figure(figsize=({0} / 200, {1} / 200)).savefig("empty.png", dpi=200)
"""


def year_of_minutes():
    times = pd.date_range("2026-01-01", periods=525_600, freq="min", tz="Europe/London")
    site = sp.Site(53.8, -1.55, "Europe/London")
    ours = best_time(lambda: site.sun(times), 7)
    theirs = best_time(lambda: pvlib.solarposition.spa_python(times, 53.8, -1.55), 2)
    detail = f"{ours:.3f} s against {theirs:.2f} s"
    report("A year of minutes, faster than spa_python", theirs / ours, at_least=25, detail=detail)


def children_time():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def whole_process(what, *options):
    with tempfile.TemporaryDirectory() as folder:

        def python(*words):
            subprocess.run([sys.executable, *words], cwd=folder, check=True, capture_output=True)

        chart = ["-m", "sunpath", "chart", "--lat", "-27.47", "--lon", "153.03", *options]
        python(*chart)
        empty = ["-c", EMPTY_FIGURE.format(*Image.open(Path(folder, "chart.png")).size)]
        # Taking turns spreads any other load over both.
        turns = [
            [best_time(lambda w=words: python(*w), 1, children_time) for words in (chart, empty)]
            for _ in range(9)
        ]
    ours, theirs = map(min, zip(*turns, strict=True))
    detail = f"{ours:.2f} s against {theirs:.2f} s"
    report(f"{what}, over an empty figure", ours / theirs, at_most=1.4, detail=detail)


def light_commands():
    for line in ("--help", "position --lat 53.8 --lon -1.55 --time 2026-06-21T09:00"):
        command = [sys.executable, "-X", "importtime", "-m", "sunpath", *line.split()]
        imports = subprocess.run(command, check=True, capture_output=True, text=True).stderr
        count = imports.count("matplotlib")
        report(f"matplotlib imported by {line.split()[0]}", count, at_most=0, unit="modules")


if __name__ == "__main__":
    compileall.compile_dir(Path(sp.__file__).parent, quiet=2)  # As an install does.
    year_of_minutes()
    whole_process("sunpath chart")
    facade = ["--orientation", "30", "--vsa", "50", "--hsa", "-40", "40"]
    whole_process("sunpath chart with horizon, mask and protractor", *facade, "--horizon", HORIZON)
    light_commands()
