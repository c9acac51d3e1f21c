import io
import os
import subprocess
import sys
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pypdf
import pypdfium2
import pytest
from matplotlib.text import Text
from PIL import Image, ImageFilter

import sunpath as sp
from sunpath.charts.numerals import CentredText

BARE = {"dates": None, "hours": None, "grid": False, "caption": False}


def svg_text(drawing):
    root = ElementTree.fromstring(drawing.render("svg"))
    return ["".join(node.itertext()) for node in root.iter("{http://www.w3.org/2000/svg}text")]


def frame_in_pdf(drawing, dots_per_mm=10):
    """The width and height, in millimetres, between the middles of the frame's printed lines."""
    page = pypdfium2.PdfDocument(drawing.render("pdf"))[0]
    grey = np.array(
        page.render(scale=dots_per_mm * 25.4 / 72, fill_color=(255,) * 4).to_pil().convert("RGB")
    )
    rows, columns = np.nonzero(grey.max(axis=2) < 60)
    line = 0.9 * 25.4 / 72
    return (np.ptp(columns) + 1) / dots_per_mm - line, (np.ptp(rows) + 1) / dots_per_mm - line


@pytest.mark.parametrize("diameter", [150, 114])
def test_a_disc_prints_at_its_diameter(diameter):
    with matplotlib.rc_context({"savefig.bbox": "tight", "figure.dpi": 55}):
        chart = sp.Chart(40, diameter=diameter, **BARE)
        assert frame_in_pdf(chart) == pytest.approx((diameter, diameter), abs=0.2)


def test_svg_and_png_state_their_size_on_paper():
    chart = sp.Chart(40, diameter=150, title="A title")
    root = ElementTree.fromstring(chart.render("svg"))
    [frame] = root.findall(".//*[@id='frame']/*")
    x = [float(word) for word in frame.get("d").split() if not word.isalpha()][::2]
    assert root.get("width") == root.get("viewBox").split()[2] + "pt"
    assert np.ptp(x) * 25.4 / 72 == pytest.approx(150, abs=0.02)
    assert Image.open(io.BytesIO(chart.render(dpi=100))).info["dpi"] == pytest.approx(
        (100, 100), abs=0.01
    )


@pytest.mark.parametrize("projection", ["stereographic", "waldram"])
def test_the_protractor_sheet_is_clear_and_fits_its_chart(projection):
    sheet = sp.draw_protractor(projection, orientation=200, diameter=120)
    chart = sp.Chart(40, projection, diameter=120, title="A title")
    chart.protractor(200)

    def inches(drawing):
        drawing.render("svg")
        [ax] = drawing.figure.axes
        [line] = [line for line in ax.lines if line.get_gid() == "protractor-vsa"]
        shown = ax.transData.transform(line.get_xydata()) - ax.transData.transform((0, 0))
        return shown / drawing.figure.dpi

    np.testing.assert_allclose(inches(sheet), inches(chart), atol=1e-6)
    alpha = np.array(Image.open(io.BytesIO(sheet.render(dpi=60))))[..., 3]
    assert 0.01 < np.mean(alpha > 0) < 0.3


def test_users_text_stays_text():
    names = ["$5_$ and $x^$", "_hidden", "<b>A & B</b>", "Ωμέγα Жук é"]
    chart = sp.Chart(sp.Site(40, name=names[0]))
    for name in names[1:]:
        chart.mask(sp.Mask.from_sector(0, 10, name=name))
    chart.text(60, 0, "bell\x07")
    assert {*names, "21 Jun", "bell "} <= set(svg_text(chart))
    printed = pypdf.PdfReader(io.BytesIO(chart.render("pdf"))).pages[0].extract_text()
    assert all(name.replace(" ", "") in printed.replace(" ", "") for name in names)


def test_a_character_that_no_font_has_is_named():
    with pytest.warns(sp.InputWarning, match="no installed font"):
        sp.Chart(40, title="\U0010fffd", **BARE).render(dpi=20)


def test_the_caption_states_place_projection_and_time():
    site = sp.Site(-33.87, 151.2, name="Sydney")
    text = " ".join(
        svg_text(
            sp.Chart(site, "equal-area", time_basis="clock", half="jun-dec", azimuth_zero="south")
        )
    )
    for words in [
        "33.87° S, 151.2° E",
        "Equal-area",
        "Australia/Sydney",
        "UTC+10",
        "June to December",
        "from south",
        "−120°",
        "13*",
        "Summer time",
    ]:
        assert words in text
    assert "Mar" not in text


def test_the_same_bytes_from_run_to_run(tmp_path):
    script = (
        "import sys, sunpath as sp; chart = sp.Chart(-27); chart.protractor(30);"
        "chart.mask(sp.Mask.from_angles(30, 50), 'a', style='hatch');"
        "[chart.save(f'{sys.argv[1]}.{kind}', dpi=40) for kind in ('png', 'svg', 'pdf')]"
    )
    for seed in "12":
        subprocess.run(
            [sys.executable, "-c", script, tmp_path / seed],
            env=os.environ | {"PYTHONHASHSEED": seed},
            check=True,
        )
    for kind in ("png", "svg", "pdf"):
        assert (tmp_path / f"1.{kind}").read_bytes() == (tmp_path / f"2.{kind}").read_bytes()


def test_global_state_is_left_alone():
    import matplotlib.pyplot as plt

    before = dict(matplotlib.rcParams), plt.get_fignums()
    chart = sp.Chart(40, theme="dark")
    assert chart._repr_png_().startswith(b"\x89PNG")
    chart.render("svg")
    assert (dict(matplotlib.rcParams), plt.get_fignums()) == before


def test_a_failed_save_leaves_the_old_file(tmp_path):
    path = tmp_path / "chart.png"
    path.write_text("old")
    with pytest.raises(sp.InputError, match="dpi"):
        sp.Chart(40, **BARE).save(path, dpi=1e6)
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("chart.png", "old")]


def test_a_sun_below_the_horizon_is_remarked():
    with pytest.warns(sp.InputWarning, match="below the horizon"):
        sp.Chart(40, **BARE).sun("21 June 01:00")


@pytest.mark.parametrize("name", ["stereographic", "waldram"])
def test_numbers_in_a_png_are_where_matplotlib_would_write_them(name, monkeypatch):
    def picture():
        chart = sp.Chart(-27, name, dates=None, hours=None, legend=False, caption=False)
        chart.protractor(30)
        for line in chart.ax.lines:
            line.set_visible(False)
        with Image.open(io.BytesIO(chart.render(dpi=144))) as image:
            return 255.0 - np.asarray(image.convert("L").filter(ImageFilter.GaussianBlur(2)))

    outlines = picture()
    monkeypatch.setattr(CentredText, "draw", Text.draw)
    written = picture()
    assert 0 < np.abs(outlines - written).sum() < 0.1 * written.sum()
