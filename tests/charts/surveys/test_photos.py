import numpy as np
import pytest
from PIL import Image

from sunpath.charts.surveys.photos import as_taken, draw_photo
from sunpath.formats.surveys.photos import read_photo
from sunpath.masks.photos.views import LENSES
from tests.support.images import assert_labels_clear


@pytest.mark.parametrize("lens", LENSES)
@pytest.mark.parametrize("mirrored", [False, True])
def test_by_default_the_chart_lies_on_the_photo_as_it_was_taken(samples, lens, mirrored):
    photo = read_photo(
        samples / "fisheye.jpg", lens=lens, north=25, mirrored=mirrored, circle=(600, 500, 480)
    )
    altitude, azimuth = [10, 40, 70], [20, 130, 260]
    x, y = as_taken(photo).forward(altitude, azimuth)
    np.testing.assert_allclose(photo.to_pixels(altitude, azimuth), [600 + 480 * x, 500 - 480 * y])


@pytest.mark.parametrize("projection", [None, "stereographic", "waldram"])
def test_a_patch_of_sky_is_redrawn_in_its_place(tmp_path, projection):
    pixels = np.zeros((180, 360, 3), np.uint8)
    pixels[40:50, 240:250] = 255, 0, 0  # Altitude 40 to 50, 60 to 70 right of the middle.
    Image.fromarray(pixels).save(tmp_path / "a.png")
    chart = draw_photo(-34, read_photo(tmp_path / "a.png", north=30), projection=projection, fade=0)
    (image,) = chart.ax.images
    rows, columns = np.nonzero(image.get_array()[..., 0] > 127)
    left, right, bottom, top = image.get_extent()
    height, width = image.get_array().shape[:2]
    altitude, azimuth = chart.projection.inverse(
        left + (columns + 0.5) / width * (right - left),
        bottom + (rows + 0.5) / height * (top - bottom),
    )
    assert [altitude.min(), altitude.max(), azimuth.min(), azimuth.max()] == pytest.approx(
        [40, 50, 30, 40], abs=0.3
    )


def test_the_outline_is_named_and_greyscale_has_no_colour(samples):
    photo = read_photo(samples / "fisheye.jpg", north=25)
    chart = draw_photo(52.2, photo, mask=photo.mask(), theme="greyscale")
    assert "Outline of fisheye" in assert_labels_clear(chart)
    assert np.ptp(chart.ax.images[0].get_array()[..., :3], axis=2).max() == 0
