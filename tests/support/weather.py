"""Small made-up weather files, written without the product."""

from datetime import datetime, timedelta


def epw_text(
    *,
    start=(2026, 1, 1),
    days=3,
    zone=10,
    place=(-27.47, 153.03),
    comment="",
    values=lambda row: (row % 40, 0, 0, 0),
):
    """An EPW whose `values(row)` are its temperature, global, beam and diffuse."""
    first = datetime(*start)
    last = first + timedelta(days=days - 1)
    lines = [
        f"LOCATION,Testville,-,-,made up,0,{place[0]},{place[1]},{zone},20.0",
        "DESIGN CONDITIONS,0",
        "TYPICAL/EXTREME PERIODS,0",
        "GROUND TEMPERATURES,0",
        "HOLIDAYS/DAYLIGHT SAVINGS,,0,0,0",
        "COMMENTS 1,Made up",
        f"COMMENTS 2,{comment}",
        f"DATA PERIODS,1,1,Data,Sunday,{first.month:2}/{first.day:2},{last.month}/{last.day}",
    ]
    for row in range(24 * days):
        at = first + timedelta(hours=row)
        air, *radiation = values(row)
        cells = [at.year, at.month, at.day, at.hour + 1, 60, "?", air, *[0] * 6, *radiation]
        lines.append(",".join(map(str, cells + [0] * 19)))
    return "\n".join(lines) + "\n"


def year_of_rows(line):
    """`line(start of the hour, row)` for each hour of 2026."""
    return [line(datetime(2026, 1, 1) + timedelta(hours=row), row) for row in range(8760)]


def tmy3_text():
    head = [
        '700000,"NEW TESTVILLE, AP",AK,-9.0,61.2,-150.0,35',
        "Date (MM/DD/YYYY),Time (HH:MM),GHI (W/m^2),DNI (W/m^2),DHI (W/m^2),Dry-bulb (C),Pressure",
    ]
    rows = year_of_rows(lambda at, n: f"{at:%m/%d/%Y},{at.hour + 1:02}:00,0,0,0,{n % 40}.5,990")
    return "\n".join(head + rows) + "\n"


def pvgis_text():
    head = [
        "Latitude (decimal degrees): -33.900",
        "Longitude (decimal degrees): 18.600",
        "Elevation (m): 42.0",
        "Irradiance Time Offset (h): 0.25",
        "month,year",
        *(f"{month},2026" for month in range(1, 13)),
        "time(UTC),T2m,RH,G(h),Gb(n),Gd(h),SP",
    ]
    rows = year_of_rows(lambda at, n: f"{at:%Y%m%d:%H%M},{n % 40}.5,50.0,0.0,-0.0,0.0,99870.0")
    return "\n".join([*head, *rows, "", "T2m: 2-m air temperature (degree Celsius)"]) + "\n"
