"""Write the made-up weather files: a mild subtropical year, placed at Brisbane.

No value is a measurement. Run it from anywhere: python gallery/data/make_weather.py
"""

from pathlib import Path

import numpy as np

import sunpath as sp

SITE = sp.Site(-27.47, 153.03, "Australia/Brisbane")
MINIMA = [21.5, 21.0, 20.0, 17.0, 13.5, 11.0, 9.5, 10.0, 13.0, 16.0, 18.5, 20.5]
MAXIMA = [30.5, 30.0, 29.0, 27.0, 24.0, 21.5, 21.5, 23.0, 25.5, 27.0, 28.5, 29.5]
GLOBAL = [6.6, 5.9, 5.3, 4.4, 3.6, 3.2, 3.5, 4.4, 5.5, 6.0, 6.5, 6.7]
DIFFUSE = [2.6, 2.4, 2.0, 1.5, 1.2, 1.0, 1.0, 1.2, 1.5, 2.1, 2.5, 2.7]

EPW_HEADER = """\
LOCATION,Brisbane (made-up weather),QLD,AUS,made up,000000,-27.47,153.03,10.0,20.0
DESIGN CONDITIONS,0
TYPICAL/EXTREME PERIODS,0
GROUND TEMPERATURES,0
HOLIDAYS/DAYLIGHT SAVINGS,No,0,0,0
COMMENTS 1,Made up for sunpath's examples. Not for design.
COMMENTS 2,Rows stop after the radiation fields to keep the file small.
DATA PERIODS,1,1,Data,Thursday,1/1,12/31
"""


def spells(random: np.random.Generator) -> np.ndarray:
    """Hourly noise with unit spread, which drifts over a few days as weather does."""
    daily = np.convolve(random.normal(size=368), [1, 2, 1], "valid") / np.sqrt(6)
    daily -= np.convolve(np.tile(daily, 3), np.ones(21) / 21, "same")[366:732]  # Keeps the seasons.
    return np.interp(np.arange(8760) / 24, np.arange(366), daily)


def write_epw(path: Path) -> None:
    random = np.random.default_rng(27)
    usual = sp.monthly_weather(
        SITE, minima=MINIMA, maxima=MAXIMA, daily_global=GLOBAL, daily_diffuse=DIFFUSE
    )
    clearness = np.clip(1 + 0.5 * spells(random), 0, 1.55)
    temperature = usual.temperature + 1.8 * spells(random)
    beam = usual.beam_normal * clearness
    diffuse = usual.diffuse_horizontal * (1.45 - 0.45 * clearness)
    total = diffuse + beam * np.maximum(np.sin(np.radians(usual.altitude)), 0)
    rows = zip(usual.month, usual.day, usual.hour, temperature, total, beam, diffuse, strict=True)
    lines = [
        f"2026,{month},{day},{int(hour) + 1},0,,{air:.1f},,,,,,,{g:.0f},{b:.0f},{d:.0f}\n"
        for month, day, hour, air, g, b, d in rows
    ]
    path.write_text(EPW_HEADER + "".join(lines), encoding="utf-8", newline="\n")


def write_table(path: Path) -> None:
    months = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]
    rows = zip(months, MINIMA, MAXIMA, GLOBAL, DIFFUSE, strict=True)
    lines = [
        "name: Brisbane (made-up weather)",
        "latitude: -27.47",
        "longitude: 153.03",
        "month,min (°C),max (°C),global (kWh/m²),diffuse (kWh/m²)",
        *(",".join(map(str, row)) for row in rows),
    ]
    path.write_text("\n".join(lines) + "\n", encoding="utf-8", newline="\n")


if __name__ == "__main__":
    write_epw(Path(__file__).with_name("made-up.epw"))
    write_table(Path(__file__).with_name("made-up-monthly.csv"))
