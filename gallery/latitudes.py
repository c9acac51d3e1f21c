"""From the Arctic to the far south

Four charts in the axes of one matplotlib figure.
"""

from pathlib import Path

from matplotlib.figure import Figure

import sunpath as sp

PLACES = {"Longyearbyen": 78.2, "Berlin": 52.5, "Nairobi": -1.3, "Ushuaia": -54.8}


def main(folder: Path) -> None:
    figure = Figure(figsize=(12, 10.5), layout="constrained")
    for (name, latitude), ax in zip(PLACES.items(), figure.subplots(2, 2).flat, strict=True):
        sp.Chart(sp.Site(latitude, name=name), "equidistant", ax=ax, legend=False)
    sp.Drawing(figure).save(folder / "latitudes.png", dpi=100)


if __name__ == "__main__":
    main(Path(__file__).parent / "images")
