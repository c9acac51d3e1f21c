"""How large and how high each named obstruction of a mask is."""

from typing import NamedTuple

import numpy as np
import shapely

from sunpath.masks.mask import Mask
from sunpath.sky import disc
from sunpath.sky.directions import to_angles


class Extent(NamedTuple):
    """The share of the sky that an obstruction would block alone, and its highest point."""

    name: str
    blocked_fraction: float
    highest_altitude: float
    highest_azimuth: float


def named_extents(mask: Mask) -> list[Extent]:
    """One extent for each name, the largest first."""
    regions: dict[str, list[disc.Region]] = {}
    for part in mask.obstructions:
        regions.setdefault(part.name, []).append(part.region)
    extents = []
    for name, parts in regions.items():
        region = disc.unite(parts)
        nearest = shapely.get_coordinates(shapely.shortest_line(region, shapely.Point(0, 0)))[0]
        altitude, azimuth = np.round(to_angles(disc.from_disc(nearest)), 2).tolist()
        extents.append(
            Extent(name, round(region.area / disc.HEMISPHERE.area, 6), altitude, azimuth)
        )
    return sorted(extents, key=lambda extent: -extent.blocked_fraction)
