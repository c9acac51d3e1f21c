import numpy as np
import pytest
import trimesh

from sunpath import InputError, Period, ShadingBrief, Site, Window, write_obj
from tests.support.period_rays import edge_points, hits, lit, suns

GABLE = [(0, 0), (1.6, 0), (1.6, 1), (0.8, 1.5), (0, 1)]
NORTH = ("04-21", "08-21", (9, 16)), ("12-21", "12-21", (9, 15))
SOUTH = ("11-01", "02-10", (8, 15)), ("06-01", "06-30", (10, 13))
CASES = {
    "equator-facing": (30.3, Window(1.5, 1.2, 180), *NORTH),
    "skew, with a reveal": (30.3, Window(1.5, 1.2, 200, reveal=0.15), *NORTH),
    "gable in the south": (-34, Window.from_outline(GABLE, 15), *SOUTH),
    "tropics, one instant": (15, Window(1, 1, 170), NORTH[0], ("12-21", "12-21", (12, 12))),
}


def brief_for(latitude, window, shade, sun):
    return ShadingBrief(
        Site(latitude), window, Period(shade[:2], shade[2]), sun=Period(sun[:2], sun[2])
    )


def passing(surface, rays, scale=1.0):
    """Which rays would reach the bare glass, and which get past the surface too."""
    window = surface.window
    points = edge_points(window, 3)
    bare = lit(window, rays, points)
    past, points = bare.copy(), points - (0, window.reveal, 0)
    for face in surface.faces:
        roots = face[face[:, 1] == 0]
        if scale != 1:  # Each tip goes back along its own ray.
            starts = roots[[0] * (len(face) // 2) + [-1] * (len(face) - len(face) // 2)]
            face = starts + scale * (face - starts)
        for at in range(1, len(face) - 1):
            edges = face[at] - face[0], face[at + 1] - face[0]
            past &= ~hits(rays, points, face[0], *edges, triangle=True)
    return bare, past


@pytest.mark.parametrize("name", CASES)
def test_minimum_shade_shades_keeps_the_sun_and_has_nothing_to_spare(name):
    latitude, window, shade, sun = CASES[name]
    brief = brief_for(*CASES[name])
    least = brief.minimum_shade()
    hot = suns(Site(latitude), window, *shade, minutes=7.5, every=999)
    cold = suns(Site(latitude), window, *sun, minutes=10, every=999)
    assert not passing(least, hot)[1].any()
    assert passing(least, hot, 0.98)[1].any()
    for surface in (least, brief.winter_funnel(length=10)):
        bare, past = passing(surface, cold)
        assert bare.any()
        assert (bare == past).all()
    assert least.area < brief.size("hood").area


def test_the_funnel_is_tight():
    latitude, window, _, sun = CASES["equator-facing"]
    funnel = brief_for(*CASES["equator-facing"]).winter_funnel()
    for beyond in (("12-21", "12-21", (8.9, 8.9)), ("01-05", "01-05", (12, 12))):
        assert not passing(funnel, suns(Site(latitude), window, *beyond))[1].all()
    assert passing(funnel, suns(Site(latitude), window, *sun, minutes=30))[1].all()


def test_minimum_shade_as_devices():
    least = brief_for(*CASES["equator-facing"]).minimum_shade()
    sun = Site(30.3).sun(["2026-06-01 10:00", "2026-12-21 10:00"])
    window = Window(1.5, 1.2, 180, least.devices())
    assert window.sunlit_fraction(sun.altitude, sun.azimuth) == pytest.approx([0, 1], abs=1e-6)


def test_refusals():
    site, window = Site(40), Window(1, 1, 180)
    with pytest.raises(InputError, match="needs a period of wanted sun"):
        ShadingBrief(site, window, "21 Jun").winter_funnel()
    with pytest.raises(InputError, match="no minimum shade"):
        ShadingBrief(site, window, "Sep 11:00-13:00", sun="Mar 11:00-13:00").minimum_shade()


def test_obj_as_another_program_reads_it(tmp_path):
    brief = brief_for(30.3, Window(1.5, 1.2, 200), *NORTH)
    surfaces = [brief.winter_funnel(), brief.minimum_shade(), brief.size("overhang").surface()]
    path = write_obj(tmp_path / "shade.obj", surfaces)
    model = trimesh.load(path, split_objects=True, group_material=False).geometry
    assert set(model) == {"window", "winter_funnel", "minimum_shade", "sized_device"}
    for name, surface in zip(
        ("winter_funnel", "minimum_shade", "sized_device"), surfaces, strict=True
    ):
        assert model[name].area == pytest.approx(surface.area, rel=1e-4)
    outward = np.sin(np.radians(200)), np.cos(np.radians(200)), 0
    assert model["window"].face_normals[0] == pytest.approx(outward, abs=1e-5)
    assert (model["minimum_shade"].vertices @ outward).max() == pytest.approx(
        surfaces[1].depth, 1e-4
    )
    with pytest.raises(InputError, match=r"must end in \.obj"):
        write_obj(tmp_path / "shade.stl", surfaces)
