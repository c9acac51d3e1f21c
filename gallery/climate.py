"""When shade is wanted: a made-up subtropical year on the half-year charts."""

from pathlib import Path

from PIL import Image

import sunpath as sp

DATA = Path(__file__).parent / "data"


def main(folder: Path) -> None:
    weather = sp.read_weather(DATA / "made-up.epw")
    comfort = sp.comfort_periods(weather)

    pair = sp.draw_half_years(comfort)
    overhang = sp.Mask.from_angles(orientation=0, vsa=58)
    for chart in pair.charts:
        chart.mask(overhang, "Overhang, VSA 58°", style="outline")
        chart.behind_wall(0)
        chart.note(f"over the year it {sp.shade_score(comfort, overhang, orientation=0)}")
    pair.save(folder / "climate-zones.png", dpi=110)

    sp.draw_half_years(comfort, style="dots").save(folder / "climate-dots.png", dpi=110)
    sp.draw_month_hour(comfort).save(folder / "climate-month-hour.png", dpi=130)

    months = sp.read_weather(DATA / "made-up-monthly.csv")
    isotherms = sp.draw_half_years(
        months,
        "vertical-equidistant",
        style=["zones", "isotherms"],
        levels=[14, 18, 22, 28],
        theme="greyscale",
    )
    isotherms.save(folder / "climate-isotherms.png", dpi=100)

    wall = sp.surface_irradiance(months, orientation=290, tilt=90, sky="isotropic")
    series = months.series(wall.total, label="Irradiance on a wall facing 290°", unit="W/m²")
    sp.draw_half_years(series).save(folder / "climate-series.png", dpi=110)

    for picture in folder.glob("climate-*.png"):  # A palette makes them a third of the size.
        with Image.open(picture) as image:
            image.convert("RGB").quantize(256).save(picture)


if __name__ == "__main__":
    main(Path(__file__).parent / "images")
