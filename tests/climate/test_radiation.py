import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import sunpath as sp
from sunpath.climate.clear_sky import clear_irradiance, coefficients
from sunpath.climate.daily import diffuse_share, global_share
from sunpath.climate.diffuse import MODELS, Exposure
from sunpath.climate.radiation import extraterrestrial, transpose
from sunpath.sun import textbook
from tests.support.examples import example


def on_surface(surface, altitude, azimuth, beam, diffuse, sky="isotropic"):
    arrays = np.broadcast_arrays(*np.atleast_1d(altitude, azimuth, beam, diffuse, 1367.0))
    exposure = Exposure(surface["orientation"], surface["tilt"], *arrays)
    return transpose(exposure, sky=sky, ground_reflectance=surface["ground_reflectance"])


def close(value, within=0.05):
    return pytest.approx(value, abs=within)


def test_extraterrestrial_example():
    case = example("fw-4.1")
    assert extraterrestrial(**case.given) == close(case.exact["irradiance"])


def test_hours_from_daily_totals_examples():
    case = example("fw-4.3")
    angles = case.given["hour_angle"], case.given["sunset_hour_angle"]
    diffuse = diffuse_share(*angles) * case.given["daily_diffuse"]
    total = global_share(*angles) * case.given["daily_global"]
    assert diffuse == close(example("fw-4.2").exact["diffuse_horizontal"])
    assert total == close(case.exact["global_horizontal"])
    beam = (total - diffuse) / np.sin(np.radians(case.given["altitude"]))
    assert beam == close(case.exact["beam_normal"])


@pytest.mark.parametrize(
    ("name", "day"), [("fw-4.4", 233), ("fw-table-4.5", 355), ("pec-houghton", None)]
)
def test_clear_sky_examples(name, day):
    case = example(name)
    known = {"C": 0.0, **case.given, **case.exact}
    abc = coefficients(day) if day else [known[key] for key in "ABC"]
    keys = ("global_horizontal", "beam_normal", "diffuse_horizontal")
    found = dict(zip(keys, clear_irradiance(known["altitude"], *abc), strict=True))
    assert found["beam_normal"] == close(case.exact["beam_normal"])
    assert all(found[key] == close(case.exact[key]) for key in keys if key in case.exact)


@pytest.mark.parametrize("name", ["pec-roof-insolation", "pec-minneapolis"])
def test_clear_sky_on_a_surface_examples(name):
    case = example(name)
    known = case.given
    sun = textbook.sun_angles(
        known["latitude"], known["declination"], 15 * known["solar_hour"] - 180
    )
    abc = coefficients(172, edition=1974) if "minn" in name else [known[key] for key in "ABC"]
    found = on_surface(known, *sun, *clear_irradiance(sun[0], *abc)[1:])
    for part in ("beam", "sky", "ground", "total"):
        assert getattr(found, part) == close(case.exact[part])


def test_each_sky_on_the_textbook_slope():
    case = example("fw-5.6-5.11")
    sky = [case.given[key] for key in ("altitude", "azimuth", "beam_normal", "diffuse_horizontal")]
    found = {model: on_surface(case.given, *sky, model) for model in MODELS}
    for part in ("beam", "ground"):
        assert getattr(found["ashrae"], part) == close(case.exact[part])
    for model, name in (("isotropic", "isotropic"), ("ashrae", "anisotropic")):
        assert found[model].sky == close(case.exact[f"sky_{name}"])
        assert found[model].total == close(case.exact[f"total_{name}"])
    # Worked by hand from Perez et al. 1987: F1 = 0.5083 and F2 = 0.1819.
    assert found["perez-1987"].sky == close(207.4)
    assert found["perez-1987"].isotropic == close(153 * (1 - 0.5083) * 0.933)
    assert found["perez-1987"].horizon == close(153 * 0.1819 * 0.5)


def test_daily_sum_example():
    case = example("fw-5.12")
    known = case.given
    site = sp.Site(known["latitude"], known["longitude"], known["utc_offset"], model="cooper")
    sun = site.sun([f"2026-08-16 {int(hour):02}:30" for hour in known["standard_hour"]])
    sunset = textbook.sunset_hour_angle(site.latitude, sun.declination)
    diffuse = known["daily_diffuse"] * diffuse_share(sun.hour_angle, sunset)
    found = on_surface(known, sun.altitude, sun.azimuth, known["beam_normal"], diffuse, "ashrae")
    assert found.beam == close(case.exact["beam"])
    assert found.sky == close(case.exact["sky"])
    assert found.total.sum() == close(case.exact["daily_total"])


@given(st.sampled_from(sorted(MODELS)), st.floats(0, 360), st.floats(0, 180))
def test_parts_are_sound_for_any_sun_and_surface(model, orientation, tilt):
    altitude, azimuth, beam, diffuse = np.random.default_rng(1).uniform(
        [-5, 0, 0, 0], [90, 360, 900, 400], (500, 4)
    ).T  # fmt: skip
    diffuse[:20], beam[10:30] = 0, 0
    surface = {"orientation": orientation, "tilt": tilt, "ground_reflectance": 0.2}
    found = on_surface(surface, altitude, azimuth, beam, diffuse, model)
    assert (found.total >= 0).all()
    assert found.isotropic + found.circumsolar + found.horizon == close(found.sky, 1e-9)
    assert not found.circumsolar[(found.incidence > 90) | (altitude <= 0)].any()


@pytest.mark.parametrize("model", MODELS)
def test_a_level_surface_gets_the_global_irradiance(model):
    weather = sp.clear_sky(sp.Site(-37.8, 145.0, 10))
    high = weather.altitude > 25
    found = sp.surface_irradiance(weather, orientation=0, tilt=0, sky=model).total
    assert np.allclose(found[high], weather.global_horizontal[high])


def test_the_southern_clear_sky_has_southern_seasons():
    north, south = coefficients(172), coefficients(355, southern=True)
    assert south[1:] == north[1:]
    assert south[0] / north[0] == close(1.067, 0.002)  # The earth is nearer the sun in December.


def pvlib_reading(path):
    """The site, and pvlib's own table at the instants that each format's documents give."""
    import pandas as pd
    from pvlib import iotools

    if path.suffix == ".CSV":
        table, place = iotools.read_tmy3(path)
        return place, table.shift(freq="-30min")
    if "pvgis" in path.name:
        table, meta = iotools.read_pvgis_tmy(path.with_suffix(".csv"))
        offset = pd.Timedelta(hours=meta["inputs"]["irradiance time offset"])
        return meta["inputs"], table.shift(freq=offset)
    with path.open(encoding="latin-1") as stream:
        table, place = iotools.read_epw(stream)
    return place, table.shift(freq="30min")


@pytest.mark.filterwarnings("error::sunpath.errors.InputWarning")
@pytest.mark.parametrize(
    "name",
    [
        "723170TYA.CSV",
        "DEU_Essen_TRY2035_latin1.epw",
        "Singapore-Changi_TMY.epw",
        "USA_AZ_Phoenix_TMY3.epw",
        "US_CO_Boulder_AMY_2012.epw",
        "pvgis_tmy_45_8.csv",
        "pvgis_tmy_45_8.epw",
    ],
)
def test_annual_irradiation_is_within_half_a_percent_of_pvlib(real, name):
    from pvlib import irradiance, solarposition

    weather = sp.read_weather(real / "weather" / name)
    place, table = pvlib_reading(real / "weather" / name)
    assert (weather.temperature == table.temp_air).all()
    sun = solarposition.get_solarposition(table.index, place["latitude"], place["longitude"])
    outside = irradiance.get_extra_radiation(table.index)
    for model in ("isotropic", "perez"):
        for tilt, orientation in ((30, 180), (90, 90), (90, 270), (90, 0)):
            theirs = irradiance.get_total_irradiance(
                *(tilt, orientation, sun.apparent_zenith, sun.azimuth),
                *(table.dni, table.ghi, table.dhi, outside),
                albedo=0.2,
                model=model,
            ).poa_global.sum()
            ours = sp.surface_irradiance(weather, orientation=orientation, tilt=tilt, sky=model)
            assert ours.total.sum() == pytest.approx(theirs, rel=0.005)
