"""Small scene files, and a way to read a height off a mask."""

import json

import numpy as np


def skyline(mask, azimuth):
    """The highest blocked altitude at an azimuth, to 0.01°."""
    altitude = np.arange(0.005, 90, 0.01)
    return altitude[mask.contains(altitude, azimuth)].max(initial=0)


def save(path, content):
    """Write bytes, text or JSON, and return the path."""
    text = content if isinstance(content, str | bytes) else json.dumps(content)
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return path
