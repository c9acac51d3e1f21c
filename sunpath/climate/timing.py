"""Whether a weather's radiation keeps step with its sun."""

import numpy as np

from sunpath.climate.weather import Weather

_LEAST_MINUTES = 20
# Afternoon cloud alone can move the middle of the day's radiation by half an hour.
_LEAST_MINUTES_BY_CENTRE = 45
_LEAST_ROWS = 30
_DARK_ALTITUDE = -12.0
_BRIGHT = 50.0


def timing_fault(weather: Weather) -> str | None:
    """What is wrong, in a few words, or None if the radiation fits the sun or cannot say."""
    lag = _lag_by_balance(weather) or _lag_by_centre(weather)
    if lag:
        return f"it runs about {abs(lag):.0f} minutes {'behind' if lag > 0 else 'ahead of'} the sun"
    brightest = np.fmax(weather.global_horizontal, weather.beam_normal)
    in_dark = int(((brightest > _BRIGHT) & (weather.altitude < _DARK_ALTITUDE)).sum())
    if in_dark:
        return f"it has daylight in {in_dark:,} hour{'s' if in_dark > 1 else ''} of night"
    return None


def _lag_by_balance(weather: Weather) -> float:
    """The delay in minutes at which beam and diffuse add up to global, if it fits far better."""
    direct = weather.global_horizontal - weather.diffuse_horizontal
    rows = (weather.beam_normal > _BRIGHT) & ~np.isnan(direct)
    if rows.sum() < _LEAST_ROWS:
        return 0.0
    lags = np.arange(-180, 181, 5)
    latitude, declination = np.radians(weather.site.latitude), weather.sun.declination[rows]
    angle = np.radians(weather.sun.hour_angle[rows] - lags[:, None] / 4)
    rise = np.sin(latitude) * np.sin(np.radians(declination))
    rise = rise + np.cos(latitude) * np.cos(np.radians(declination)) * np.cos(angle)
    misfit = np.std(direct[rows] - weather.beam_normal[rows] * np.maximum(rise, 0), axis=1)
    best = int(np.argmin(misfit))
    clearly = misfit[best] < 0.7 * misfit[lags == 0][0] and 0 < best < len(lags) - 1
    return float(lags[best]) if clearly and abs(lags[best]) >= _LEAST_MINUTES else 0.0


def _lag_by_centre(weather: Weather) -> float:
    """Minutes from solar noon to the middle of the day's radiation, if too many for weather."""
    rows = ~np.isnan(weather.global_horizontal)
    energy = weather.global_horizontal[rows]
    if (energy > 0).sum() < _LEAST_ROWS or rows.mean() < 0.9:
        return 0.0
    centre = np.sum(energy * np.exp(1j * np.radians(weather.sun.hour_angle[rows])))
    # Near a pole the day has no middle to speak of.
    if abs(centre) < 0.3 * energy.sum():
        return 0.0
    lag = 4 * float(np.degrees(np.angle(centre)))
    return 5.0 * round(lag / 5) if abs(lag) >= _LEAST_MINUTES_BY_CENTRE else 0.0
