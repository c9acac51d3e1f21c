"""Run every script of the gallery, then remake the thumbnails that its page shows."""

import re
import runpy
from pathlib import Path

from PIL import Image, ImageOps

HERE = Path(__file__).parent
GALLERY = HERE.parent
SIZE = (360, 270)

if __name__ == "__main__":
    for script in sorted(GALLERY.glob("*.py")):
        runpy.run_path(str(script))["main"](GALLERY / "images")
    page = (GALLERY.parent / "docs" / "gallery.md").read_text(encoding="utf-8")
    for name in re.findall(r"thumbnails/([\w-]+\.png)", page):
        with Image.open(GALLERY / "images" / name) as picture:
            small = ImageOps.pad(picture.convert("RGB"), SIZE, Image.Resampling.LANCZOS, "white")
        small.quantize(128, dither=Image.Dither.NONE).save(HERE / name, optimize=True)
