"""Sun paths over a photo

A made-up fisheye photograph of a courtyard. North is set from the sun's place in the picture and
the camera's clock, and the mask that is extracted is outlined for checking.
"""

import io
from pathlib import Path

from PIL import Image

import sunpath as sp

HERE = Path(__file__).parent


def main(folder: Path) -> None:
    site = sp.Site(52.2, 0.12, "Europe/London", name="Courtyard, Cambridge")
    photo = sp.read_photo(HERE / "data" / "fisheye.jpg", sun=(383, 628), site=site)
    mask = photo.mask()
    save_small(sp.draw_photo(site, photo, mask=mask), folder / "photo_overlay.png")
    panorama = sp.draw_photo(site, photo, projection="vertical-equidistant")
    save_small(panorama, folder / "photo_overlay_panorama.png")


def save_small(chart: sp.Chart, path: Path) -> None:
    """A photo makes a large PNG unless its colours are cut down."""
    picture = Image.open(io.BytesIO(chart.render("png", dpi=110))).convert("RGB")
    picture.quantize(256, method=Image.Quantize.MAXCOVERAGE, kmeans=1).save(path, optimize=True)


if __name__ == "__main__":
    main(HERE / "images")
