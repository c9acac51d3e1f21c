"""Sized devices, checked by rays over their whole periods."""

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from sunpath import (
    Fin,
    Foliage,
    InputError,
    InputWarning,
    Mask,
    Overhang,
    Period,
    ShadingBrief,
    Site,
    Window,
    comfort_periods,
    read_weather,
)
from tests.support.period_rays import (
    LENGTHS,
    edge_points,
    faults,
    in_frame,
    lit,
    shrunk,
    suns,
    with_devices,
)
from tests.support.window_rays import glass_points

NORTH_SUMMER, SOUTH_SUMMER = ("05-01", "08-10"), ("11-01", "02-10")
DECEMBER, JUNE = ("12-01", "12-31"), ("06-01", "06-30")
LEVEL = ("overhang", "endless-overhang", "hood", "overhang-and-fins")
KITE = [(0, 0.6), (1, 0), (2, 0.5), (1.2, 1.4)]

# Latitude, window, shading period, wanted sun, and the kinds that can do it.
CASES = {
    "south": (40, Window(1.8, 1.2, 180), (*NORTH_SUMMER, (9, 15)), (*DECEMBER, (10, 14)), LEVEL),
    "skew": (
        -28, Window(1.5, 1.2, 20, reveal=0.15), (*SOUTH_SUMMER, (8, 15)), (*JUNE, (10, 13)), LEVEL,
    ),
    "east": (35, Window(1.2, 1.5, 90), (*NORTH_SUMMER, (9, 12)), None, LEVEL),
    "west": (-33, Window(2, 1, 270), (*SOUTH_SUMMER, (12, 16)), None, LEVEL),
    "pole-facing": (45, Window(1, 1.5, 0), (*NORTH_SUMMER, (0, 24)), None, ("fins", "hood")),
    "tropics": (10, Window(1.5, 1.2, 0), ("04-20", "08-20", (0, 24)), None, LEVEL[2:]),
    "equator": (0, Window(1.5, 1.2, 165), (*SOUTH_SUMMER, (8, 16)), None, LEVEL),
    "fin and sun": (
        48, Window(1, 1.5, 180), (*NORTH_SUMMER, (15, 18)), (*DECEMBER, (10, 13)), ("fins",),
    ),
    "midnight sun": (78, Window(1, 1, 0), (*JUNE, (1.5, 5)), None, ("fins", "hood")),
    "pole": (-90, Window(1, 1, 0), (*DECEMBER, (9, 15)), None, LEVEL),
    "tilted": (30, Window(1, 1, 180, tilt=70), (*JUNE, (10, 14)), (*DECEMBER, (11, 13)), LEVEL),
    "outline": (
        40, Window.from_outline(KITE, 200, reveal=0.1), (*JUNE, (11, 15)), None, LEVEL[::2],
    ),
    "has a fin": (
        40, Window(1.5, 1.2, 200, [Fin("right", 1, above=1)]), (*JUNE, (11, 17)), None, LEVEL[:1],
    ),
}  # fmt: skip


def period(spec):
    return spec and Period(spec[:2], spec[2])


def rays(site, window, spec, **options):
    """Every date coarsely, and the dates that set the size finely."""
    if spec is None:
        return np.empty((0, 3))
    coarse = suns(site, window, *spec, minutes=30, **options)
    return np.vstack([coarse, suns(site, window, *spec, minutes=0.5, every=999, **options)])


def assert_only_just_enough(window, design, hot, cold):
    points = edge_points(window, 3)
    assert design.meets_brief
    assert faults(window, design.devices, hot, cold, points) == (0, 0)
    assert faults(window, [shrunk(device) for device in design.devices], hot, cold, points)[0]


@pytest.mark.parametrize("name", CASES)
def test_device_does_its_job_and_one_2_percent_smaller_does_not(name):
    latitude, window, shade, sun, kinds = CASES[name]
    site = Site(latitude)
    brief = ShadingBrief(site, window, period(shade), sun=period(sun))
    hot, cold = rays(site, window, shade), rays(site, window, sun)
    for kind in kinds:
        design = brief.size(kind)
        assert_only_just_enough(window, design, hot, cold)
        assert design.shaded_share == pytest.approx(1, abs=1e-6)
        assert design.sun_kept == (sun and pytest.approx(1, abs=1e-6))


@pytest.mark.parametrize(
    ("name", "kind"), [("south", "overhang"), ("skew", "hood"), ("fin and sun", "fins")]
)
def test_no_single_length_can_be_cut_by_2_percent(name, kind):
    latitude, window, shade, sun, _ = CASES[name]
    site = Site(latitude)
    (device,) = ShadingBrief(site, window, period(shade), sun=period(sun)).size(kind).devices
    hot, cold = rays(site, window, shade), rays(site, window, sun)
    lengths = [length for length in LENGTHS if getattr(device, length, 0)]
    assert len(lengths) >= 3
    for length in lengths:
        assert any(faults(window, [shrunk(device, [length])], hot, cold, edge_points(window, 2)))


@settings(max_examples=15)
@given(
    latitude=st.floats(-70, 70),
    orientation=st.floats(0, 360),
    width=st.floats(0.5, 3),
    start=st.integers(7, 14),
    kind=st.sampled_from(["overhang", "hood"]),
)
def test_any_wall_at_any_latitude(latitude, orientation, width, start, kind):
    site, window = Site(latitude), Window(width, 1.3, orientation)
    shade = (*(JUNE if latitude > 0 else DECEMBER), (start, start + 3))
    hot = rays(site, window, shade)
    assume(len(hot) > 300)
    design = ShadingBrief(site, window, period(shade)).size(kind)
    assume(design.meets_brief)
    assert_only_just_enough(window, design, hot, hot[:0])


def test_any_takes_the_least_area():
    brief = ShadingBrief(Site(10), Window(1.5, 1.2, 0), "20 Apr - 20 Aug")
    sized = [brief.size(kind) for kind in ("hood", "overhang-and-fins")]
    assert brief.size().area <= 1.011 * min(design.area for design in sized)


def test_least_gaps_are_kept():
    site, window, shade = Site(45), Window(1, 1.5, 0), (*JUNE, (0, 24))
    design = ShadingBrief(site, window, period(shade)).size("hood", gap=0.3, fin_gap=0.2)
    (hood,) = design.devices
    assert (hood.gap, hood.left, hood.right) == (0.3, 0.2, 0.2)
    assert faults(
        window, [hood], rays(site, window, shade), np.empty((0, 3)), edge_points(window)
    ) == (0, 0)


def test_clock_hours():
    site, window = Site(40.4, -3.7, "Europe/Madrid"), Window(1.5, 1.2, 250)
    shade = ("03-20", "04-10", (13, 17))
    design = ShadingBrief(site, window, "20 Mar - 10 Apr 13-17 clock").size("overhang")
    hot = suns(site, window, *shade, minutes=4, basis="clock")
    assert_only_just_enough(window, design, hot, hot[:0])


@pytest.mark.parametrize(
    ("options", "keep"),
    [
        ({"mask": Mask.from_sector(200, 340, 30)}, lambda altitude, *_: altitude > 30),
        ({"least_altitude": 25}, lambda altitude, *_: altitude > 25),
    ],
)
def test_low_sun_that_is_left_out_makes_a_west_wall_possible(options, keep):
    site, window, shade = Site(35), Window(1.5, 1.2, 270), (*JUNE, (12, 20))
    assert not ShadingBrief(site, window, period(shade)).size("overhang").meets_brief
    design = ShadingBrief(site, window, period(shade), **options).size("overhang")
    hot = rays(site, window, shade, keep=keep)
    assert_only_just_enough(window, design, hot, hot[:0])


def test_grazing_sun_is_left_out_on_request():
    site, window, shade = Site(45), Window(1.5, 1.2, 180), ("04-01", "09-10", (0, 24))
    design = ShadingBrief(site, window, period(shade), max_incidence=70).size("overhang")
    hot = rays(site, window, shade, keep=lambda _, __, incidence: incidence < 70)
    assert_only_just_enough(window, design, hot, hot[:0])
    assert faults(window, design.devices, rays(site, window, shade), hot[:0], edge_points(window))[
        0
    ]


def test_foliage_is_not_relied_on():
    tree = Mask(Mask.from_sector(200, 340, 30).region, foliage=Foliage(0.1))
    plain, leafy = (
        ShadingBrief(Site(35), Window(1, 1, 270), "June", mask=mask) for mask in (None, tree)
    )
    assert leafy.shade_hours == plain.shade_hours


def test_part_shade():
    site, window, shade = Site(40), Window(1.5, 1.2, 200), (*JUNE, (11, 15))
    design = ShadingBrief(site, window, period(shade)).size("overhang", shaded=0.8)
    hot, points = suns(site, window, *shade, minutes=5, every=999), glass_points(window, 4181)

    def most_sun(devices):
        return lit(with_devices(window, devices), hot, points).mean(axis=1).max()

    assert most_sun(design.devices) == pytest.approx(0.2, abs=0.003)
    assert most_sun([shrunk(design.devices[0])]) > 0.205


def test_overheated_period(samples):
    weather = read_weather(samples / "made-up.epw")
    comfort, window = comfort_periods(weather, overheated_above=27.5), Window(1.8, 1.2, 0)
    brief = ShadingBrief(weather.site, window, comfort)
    minutes = np.arange("2026-01-01T00:02", "2027-01-01", 5, dtype="datetime64[m]")
    day, minute = np.divmod((minutes - np.datetime64("2026-01-01")).astype(int), 1440)
    hot = minutes[comfort.overheated_at(day + 1, minute / 60)]
    sun = weather.site.sun(hot, time_basis="standard")
    hot = in_frame(window, sun.altitude, sun.azimuth)
    assert brief.shade_hours == pytest.approx(len(hot) / 12, rel=0.01)
    assert_only_just_enough(window, brief.size("hood"), hot, hot[:0])


def test_a_reveal_or_a_device_may_be_enough():
    for window in (Window(1, 0.5, 180, reveal=0.3), Window(1, 1, 180, [Overhang(1, endless=True)])):
        design = ShadingBrief(Site(30), window, "June 10:00-14:00").size()
        assert (design.devices, design.meets_brief, design.shaded_share) == ((), True, 1)
        assert "No device is needed" in str(design)


def test_feet_scale_alike():
    metres, feet = (
        ShadingBrief(Site(40), window, "June 9:00-15:00").size("overhang").devices[0]
        for window in (Window(1.524, 1.2192, 180), Window(5, 4, 180, units="ft"))
    )
    assert feet.depth * 0.3048 == pytest.approx(metres.depth)


@pytest.mark.parametrize(
    ("latitude", "orientation", "text"),
    [(50, 0, "December"), (80, 180, "January"), (40, 90, "14-16:00")],
)
def test_a_period_with_no_sun_is_refused(latitude, orientation, text):
    with pytest.raises(InputError, match="shading period is empty"):
        ShadingBrief(Site(latitude), Window(1, 1, orientation), text)


def test_wanted_sun_that_never_comes_is_remarked_on():
    with pytest.warns(InputWarning, match="none of the wanted sun"):
        brief = ShadingBrief(Site(50), Window(1, 1, 0), "June", sun="December")
    assert brief.size("fins").sun_kept is None


@pytest.mark.parametrize(
    "options",
    [
        {"gap": -1}, {"fin_gap": -1}, {"max_depth": 0}, {"shaded": 0}, {"shaded": 90},
        {"shade_weight": 2}, {"device": "awning"}, {"device": "hood", "vsa": 50}, {"vsa": 90},
    ],
)  # fmt: skip
def test_bad_terms(options):
    with pytest.raises(InputError):
        ShadingBrief(Site(40), Window(1, 1, 180), "21 Jun 12:00").size(**options)


def test_the_ray_through_a_hoods_corner_falls_between_samples():
    site, window = Site(-25.89), Window(0.647, 0.629, 27.91)
    shade, sun = ("11-21", "03-11", (8, 11.5)), ("05-29", "06-24", (10.5, 12.5))
    design = ShadingBrief(site, window, period(shade), sun=period(sun)).size("hood")
    hot = suns(site, window, "03-11", "03-11", shade[2], minutes=0.02)
    assert_only_just_enough(window, design, hot, rays(site, window, sun))
