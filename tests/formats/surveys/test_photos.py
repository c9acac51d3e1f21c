import numpy as np
import pytest
from PIL import ExifTags, Image

from sunpath.errors import InputError, InputWarning
from sunpath.formats.surveys import pictures
from sunpath.formats.surveys.photos import read_photo
from sunpath.masks.mask import Mask
from sunpath.sun.site import Site

SKY, WALL = (150, 190, 245), (90, 80, 70)
CIRCLE = (250.0, 190.0, 170.0)
ZENITH_ANGLE = {
    "equidistant": lambda r: r * np.pi / 2,
    "equisolid": lambda r: 2 * np.arcsin(r / np.sqrt(2)),
    "stereographic": lambda r: 2 * np.arctan(r),
    "orthographic": np.arcsin,
}
# Opposite corners, in metres east, north and up: a block, a tower and a raised canopy.
BOXES = [((10, -15, -2), (20, 5, 12)), ((-12, 8, -2), (-5, 14, 25)), ((-3, -6, 3), (1, -2, 3.2))]


def hits_a_box(altitude, azimuth):
    level = np.cos(altitude)
    rays = (
        np.stack([level * np.sin(azimuth), level * np.cos(azimuth), np.sin(altitude)], -1) + 1e-12
    )
    hit = np.zeros(altitude.shape, bool)
    for corners in BOXES:
        near, far = np.sort([corner / rays for corner in np.array(corners)], axis=0)
        hit |= (near.max(-1) < far.min(-1)) & (far.min(-1) > 0)
    return hit


def fisheye(lens="equidistant", north=0):
    """Lying on your back with your head to the north, east is on your left."""
    y, x = np.mgrid[:400, :480] + 0.5
    right, up = (x - CIRCLE[0]) / CIRCLE[2], (CIRCLE[1] - y) / CIRCLE[2]
    radius = np.hypot(right, up)
    altitude = np.pi / 2 - ZENITH_ANGLE[lens](np.minimum(radius, 1))
    blocked = hits_a_box(altitude, np.radians(north) - np.arctan2(right, up))
    pixels = np.where(blocked[..., None], WALL, SKY) * (radius < 1)[..., None]
    return Image.fromarray(pixels.astype(np.uint8))


def panorama(middle=0):
    y, x = (np.mgrid[:360, :720] + 0.5) / 2
    blocked = hits_a_box(np.radians(90 - y), np.radians(middle + x - 180)) | (y > 90)
    return Image.fromarray(np.where(blocked[..., None], WALL, SKY).astype(np.uint8))


def wrong_share(mask):
    rng = np.random.default_rng(3)
    altitude, azimuth = np.arcsin(rng.random(20_000)), rng.uniform(0, 2 * np.pi, 20_000)
    return np.mean(
        mask.contains(np.degrees(altitude), np.degrees(azimuth)) != hits_a_box(altitude, azimuth)
    )


@pytest.fixture
def save(tmp_path):
    def call(image, name="photo.png", **options):
        image.save(tmp_path / name, **options)
        return tmp_path / name

    return call


@pytest.mark.parametrize("lens", ZENITH_ANGLE)
def test_a_rendered_fisheye_gives_back_its_scene(save, lens):
    photo = read_photo(save(fisheye(lens, 40), "photo.jpg", quality=90), lens=lens, north=40)
    assert photo.circle == pytest.approx(CIRCLE, abs=1)
    assert wrong_share(photo.mask()) < 0.01


def test_the_check_fails_for_a_wrong_hand_or_lens(save):
    path = save(fisheye())
    assert wrong_share(read_photo(path, north=0, mirrored=True).mask()) > 0.1
    assert wrong_share(read_photo(path, north=0, lens="stereographic").mask()) > 0.02


def test_a_panorama_gives_back_its_scene(save):
    assert wrong_share(read_photo(save(panorama(middle=100)), north=-100).mask()) < 0.01


def test_a_cropped_photo_sphere_with_stale_tags(save):
    tags = {"FullPanoWidthPixels": 7200, "FullPanoHeightPixels": 3600, "PoseHeadingDegrees": 100}
    tags |= {"CroppedAreaImageWidthPixels": 7200, "CroppedAreaTopPixels": 100}
    xmp = " ".join(f'GPano:{key}="{value}"' for key, value in tags.items()).encode()
    with pytest.warns(InputWarning, match="compass"):
        photo = read_photo(save(panorama(100).crop((0, 10, 720, 200)), "a.jpg", xmp=xmp))
    assert wrong_share(photo.mask()) < 0.01


@pytest.mark.parametrize("suffix", ["jpg", "png", "tif"])
@pytest.mark.parametrize(
    ("orientation", "stored"), [(6, "ROTATE_90"), (3, "ROTATE_180"), (2, "FLIP_LEFT_RIGHT")]
)
def test_exif_rotation(save, suffix, orientation, stored):
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = orientation
    path = save(fisheye().transpose(Image.Transpose[stored]), f"a.{suffix}", exif=exif)
    photo = read_photo(path, north=0)
    assert photo.size == (480, 400)
    assert photo.circle == pytest.approx(CIRCLE, abs=1.5)
    assert photo.colours(30, [110, 250])[:, 2] == pytest.approx([WALL[2], SKY[2]], abs=8)


def test_north_from_the_sun_and_the_cameras_clock(save):
    # pvlib: altitude 35.13 and azimuth 97.92. North is 40° clockwise from the top.
    leeds, radius, turn = (
        Site(53.8, -1.55, "Europe/London"),
        170 * (1 - 35.13 / 90),
        np.radians(40 - 97.92),
    )
    sun = (250 + radius * np.sin(turn), 190 - radius * np.cos(turn))
    exif = Image.Exif()
    exif.get_ifd(ExifTags.IFD.Exif)[ExifTags.Base.DateTimeOriginal] = "2026:06:21 09:00:00"
    path = save(fisheye(north=40), "a.jpg", exif=exif)
    assert read_photo(path, circle=CIRCLE, sun=sun, site=leeds).north == pytest.approx(40, abs=0.02)
    with pytest.warns(InputWarning, match="check the time"):
        read_photo(path, sun=sun, site=leeds, time="2026-06-21 10:00")
    with pytest.raises(InputError, match="altitude is -"):
        read_photo(path, sun=sun, site=leeds, time="2026-06-21 01:00")


@pytest.mark.parametrize("mirrored", [False, True])
@pytest.mark.parametrize("image", [fisheye, panorama])
def test_the_sun_ends_up_where_it_was_seen(save, image, mirrored):
    melbourne, time = Site(-37.81, 144.96, "Australia/Melbourne"), "2026-07-15 12:00"
    photo = read_photo(save(image()), north=-70, mirrored=mirrored)
    place = photo.to_pixels(30.33, 7.04)
    found = read_photo(save(image()), mirrored=mirrored, sun=place, site=melbourne, time=time)
    assert found.north == pytest.approx(-70, abs=0.02)
    assert found.to_angles(*place) == pytest.approx((30.33, 7.04), abs=0.02)


def test_painted_cut_out_and_sixteen_bit_pictures(save):
    sky = np.asarray(fisheye())[..., 2] > 200
    stencil = save(Image.fromarray(sky).resize((960, 800)), "stencil.png")
    cut_out = Image.fromarray(np.dstack([np.full((400, 480, 3), 200), 255 * ~sky]).astype(np.uint8))
    deep = Image.fromarray(np.where(sky, 50_000, 9_000).astype(np.uint16))
    for image, painted in ((Image.new("RGB", (480, 400)), stencil), (cut_out, None), (deep, None)):
        photo = read_photo(save(image), north=0, circle=CIRCLE, painted=painted)
        assert wrong_share(photo.mask()) < 0.01


def test_a_given_threshold_and_a_narrow_lens(save):
    photo = read_photo(save(fisheye()), north=0, field_of_view=120)
    assert photo.to_angles(250, 20)[0] == pytest.approx(30, abs=0.3)
    with pytest.warns(InputWarning, match="misses 50%"):
        assert photo.mask(threshold=250).blocked_fraction == pytest.approx(1)
    assert read_photo(save(fisheye()), north=0).mask(threshold=10).region == Mask().region


def test_bright_details_on_a_wall_can_be_cleared(save):
    pixels = np.array(fisheye())
    pixels[::4, :, 2] = np.where(pixels[::4, :, 2] > 0, 255, 0)
    photo = read_photo(save(Image.fromarray(pixels)), north=0)
    assert wrong_share(photo.mask(smallest_gap=2)) < 0.01 < 0.03 < wrong_share(photo.mask())


def test_what_cannot_be_settled_names_its_option(save, tmp_path, monkeypatch):
    blank = save(Image.new("RGB", (300, 200), SKY))
    with pytest.raises(InputError, match="circle="):
        read_photo(blank)
    with (
        pytest.warns(InputWarning, match="north is taken"),
        pytest.raises(InputError, match="threshold="),
    ):
        read_photo(blank, circle=(150, 100, 90)).mask()
    with pytest.raises(InputError, match="lens='panorama'"):
        read_photo(save(Image.new("RGB", (900, 200)), "strip.png"))
    with pytest.raises(InputError, match="same shape"):
        read_photo(save(fisheye(), "a.png"), north=0, painted=blank)
    (tmp_path / "cut.jpg").write_bytes(save(fisheye(), "a.jpg").read_bytes()[:2000])
    with pytest.raises(InputError, match="whole JPEG"):
        read_photo(tmp_path / "cut.jpg")
    monkeypatch.setattr(pictures, "MAX_PIXELS", 1000)
    with pytest.raises(InputError, match="megapixels"):
        read_photo(blank)


def test_real_photos(real):
    folder = real / "photo"
    street = read_photo(folder / "fisheye_urban_01.jpg", north=0)
    assert street.circle == pytest.approx((611, 611, 611), abs=2)
    # hemispheR gives 6.19% open, over other zenith rings and with another lens law.
    canopy = read_photo(folder / "fisheye_chestnut.jpg", north=0, circle=(1136, 852, 754))
    assert 1 - canopy.mask().blocked_fraction == pytest.approx(0.0619, abs=0.01)
    with pytest.warns(InputWarning, match="compass"):
        assert read_photo(folder / "equirect_pixel_forest.jpg").to_angles(435, 217.5) == (0, 86)
