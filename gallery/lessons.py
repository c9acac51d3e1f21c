"""Figures for the lessons: a chart to read, an overhang's mask and a survey."""

from pathlib import Path

import sunpath as sp


def main(folder: Path) -> None:
    chart = sp.Chart(52, title="Reading a chart")
    chart.sun("21 April 10:00")
    chart.save(folder / "lessons-chart.png", dpi=100)

    chart = sp.Chart(52, title="An overhang on a south wall")
    chart.protractor(orientation=180, families="vsa")
    chart.mask(sp.Mask.from_angles(orientation=180, vsa=50), "Overhang, VSA 50°")
    chart.behind_wall(180)
    chart.save(folder / "lessons-mask.png", dpi=100)

    horizon = sp.read_horizon(Path(__file__).parent / "data" / "horizon.csv", convention="north")
    chart = sp.Chart(52, "vertical-equidistant", title="A made-up garden")
    chart.mask(horizon.mask(), "Skyline")
    chart.save(folder / "lessons-survey.png", dpi=100)


if __name__ == "__main__":
    main(Path(__file__).parent / "images")
