"""PNG files of line art.

Pillow always filters the rows, which suits photographs. For a chart, unfiltered rows compress
three times as fast, and a fifth smaller.
"""

import io
import struct
import zlib
from typing import Any

import numpy as np
from numpy.typing import NDArray


class PngOfPixels(io.BytesIO):
    """A file that takes matplotlib's raw pixels, and holds them as a PNG."""

    def __init__(self, dpi: float) -> None:
        super().__init__()
        self._dpi = dpi

    def write(self, pixels: Any) -> int:
        return super().write(_encode(np.asarray(pixels), self._dpi))


def _encode(rgba: NDArray[np.uint8], dpi: float) -> bytes:
    """A PNG file of pixels (rows, columns, 4) that knows its size on paper."""
    height, width, _ = rgba.shape
    rows = np.zeros((height, 1 + 4 * width), dtype=np.uint8)  # Each begins with filter type 0.
    rows[:, 1:] = rgba.reshape(height, -1)
    per_metre = round(dpi / 0.0254)
    chunks = [
        b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 6, 0, 0, 0),
        b"pHYs" + struct.pack(">IIB", per_metre, per_metre, 1),
        b"IDAT" + zlib.compress(rows.data, 3),
        b"IEND",
    ]
    framed = (struct.pack(">I", len(c) - 4) + c + struct.pack(">I", zlib.crc32(c)) for c in chunks)
    return b"\x89PNG\r\n\x1a\n" + b"".join(framed)
