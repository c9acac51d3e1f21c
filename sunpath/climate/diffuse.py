"""How a sky's diffuse light falls on a surface, under four models.

Each model returns the irradiance in W/m² that comes from the whole dome, from
around the sun and from the horizon band, so that each can be shaded by its own rule.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from sunpath.extras import require
from sunpath.sky.directions import Floats

Parts = tuple[Floats, Floats, Floats]


@dataclass(frozen=True)
class Exposure:
    """A surface and the sky over it. Degrees and W/m²; `outside` is normal to the sun."""

    orientation: float
    tilt: float
    altitude: Floats
    azimuth: Floats
    beam_normal: Floats
    diffuse_horizontal: Floats
    outside: Floats

    @property
    def cos_on_wall(self) -> Floats:
        """Cosine of the incidence on a wall of the same orientation."""
        hsa = np.radians(self.azimuth - self.orientation)
        return np.asarray(np.cos(np.radians(self.altitude)) * np.cos(hsa))

    @property
    def cos_incidence(self) -> Floats:
        """Cosine of the incidence on the surface; negative with the sun behind it."""
        tilt = np.radians(self.tilt)
        cosine = np.sin(np.radians(self.altitude)) * np.cos(tilt) + self.cos_on_wall * np.sin(tilt)
        return np.asarray(np.clip(cosine, -1, 1))

    @property
    def dome_view(self) -> float:
        """View factor from the surface to the sky."""
        return float(1 + np.cos(np.radians(self.tilt))) / 2


def isotropic(exposure: Exposure) -> Parts:
    """A sky of one brightness (Liu & Jordan 1963)."""
    dome = exposure.diffuse_horizontal * exposure.dome_view
    return dome, np.zeros_like(dome), np.zeros_like(dome)


def ashrae(exposure: Exposure) -> Parts:
    """The ASHRAE Handbook's clear sky; what a wall gains by facing the sun is circumsolar."""
    cosine, tilt = exposure.cos_on_wall, np.radians(exposure.tilt)
    on_wall = np.maximum(0.45, 0.55 + 0.437 * cosine + 0.313 * cosine**2)
    whole = exposure.diffuse_horizontal * (on_wall * np.sin(tilt) + max(0.0, np.cos(tilt)))
    circumsolar = exposure.diffuse_horizontal * np.maximum(on_wall - 0.55, 0) * np.sin(tilt)
    return whole - circumsolar, circumsolar, np.zeros_like(whole)


def perez_1990(exposure: Exposure) -> Parts:
    """Perez et al. 1990, all-sites coefficients, as pvlib computes it."""
    pvlib = require("pvlib", "weather", "the Perez 1990 sky (unlike perez-1987)")
    zenith = 90 - exposure.altitude
    found = pvlib.irradiance.perez(
        exposure.tilt,
        exposure.orientation,
        exposure.diffuse_horizontal,
        exposure.beam_normal,
        exposure.outside,
        zenith,
        exposure.azimuth,
        pvlib.atmosphere.get_relative_airmass(zenith),
        return_components=True,
    )
    # Later releases of pvlib put "poa_" before each name.
    parts = {name.removeprefix("poa_"): part for name, part in found.items()}
    lit = exposure.diffuse_horizontal > 0
    dome, circumsolar, horizon = (
        np.where(lit, parts[name], 0.0) for name in ("isotropic", "circumsolar", "horizon")
    )
    return dome, circumsolar, horizon


# The least clearness of each bin, then F11, F12, F13, F21, F22 and F23.
_PEREZ_1987 = np.array(
    [
        [1.000, -0.011, 0.748, -0.080, -0.048, 0.073, -0.024],
        [1.056, -0.038, 1.115, -0.109, -0.023, 0.106, -0.037],
        [1.253, 0.166, 0.909, -0.179, 0.062, -0.021, -0.050],
        [1.586, 0.419, 0.646, -0.262, 0.140, -0.167, -0.042],
        [2.134, 0.710, 0.025, -0.290, 0.243, -0.511, -0.004],
        [3.230, 0.857, -0.370, -0.279, 0.267, -0.792, 0.076],
        [5.980, 0.734, -0.073, -0.228, 0.231, -1.180, 0.199],
        [10.080, 0.421, -0.661, 0.097, 0.119, -2.125, 0.446],
    ]
)
_HALO = 25.0
# The model's air mass is 1 / sin(altitude), which has no bound at the horizon.
_LOWEST_SUN = 5.0


def _halo_on_plane(incidence: Floats) -> tuple[Floats, Floats]:
    """The share of the circumsolar disc in front of a plane, and its mean cosine times that."""
    share = np.clip((90 + _HALO - incidence) / (2 * _HALO), 0, 1)
    grazing = share * np.sin(np.radians(_HALO * share))
    return share, np.where(share < 1, grazing, np.cos(np.radians(incidence)))


def perez_1987(exposure: Exposure) -> Parts:
    """Perez et al. 1987, with a circumsolar disc of 25°. Isotropic while the sun is down."""
    diffuse, zenith = exposure.diffuse_horizontal, 90 - np.maximum(exposure.altitude, 0)
    clearness = 1 + exposure.beam_normal / np.where(diffuse > 0, diffuse, 1)
    brightness = diffuse / 1367 / np.sin(np.radians(np.maximum(exposure.altitude, _LOWEST_SUN)))
    row = _PEREZ_1987[np.searchsorted(_PEREZ_1987[1:, 0], clearness, side="right")]
    terms = np.stack([np.ones_like(brightness), brightness, np.radians(zenith)], axis=-1)
    risen = exposure.altitude > 0
    near_sun = np.clip((row[..., 1:4] * terms).sum(axis=-1), 0, 1) * risen
    near_horizon = (row[..., 4:7] * terms).sum(axis=-1) * risen

    share_risen, on_ground = _halo_on_plane(zenith)
    _, on_surface = _halo_on_plane(np.degrees(np.arccos(exposure.cos_incidence)))
    dome = diffuse * (1 - near_sun) * exposure.dome_view
    circumsolar = diffuse * near_sun * share_risen * on_surface / on_ground
    horizon = diffuse * near_horizon * np.sin(np.radians(exposure.tilt))
    return dome, circumsolar, np.maximum(horizon, -(dome + circumsolar))


MODELS: dict[str, Callable[[Exposure], Parts]] = {
    "perez": perez_1990,
    "perez-1987": perez_1987,
    "isotropic": isotropic,
    "ashrae": ashrae,
}
