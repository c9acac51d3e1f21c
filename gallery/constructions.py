"""From the dome to the paper: how each projection is made, and what it does to one sky."""

from pathlib import Path

from PIL import Image

import sunpath as sp

DATA = Path(__file__).parent / "data"


def main(folder: Path) -> None:
    sp.draw_construction().save(folder / "constructions.png", dpi=90)
    garden = sp.read_horizon(DATA / "horizon.csv", convention="north").mask()
    sheet = sp.draw_projections(52, mask=garden.named("A made-up skyline"))
    sheet.save(folder / "constructions-compared.png", dpi=90)
    for picture in folder.glob("constructions*.png"):  # A palette makes large sheets small.
        with Image.open(picture) as image:
            image.convert("RGB").quantize(256).save(picture)


if __name__ == "__main__":
    main(Path(__file__).parent / "images")
