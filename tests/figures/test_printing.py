"""What a sheet of paper looks like, and how it reads, once it is a PDF."""

import io

import numpy as np
import pikepdf
import pytest
from PIL import Image

from peatdocs.figures import render
from peatdocs.figures.layers.kinds import Symbol
from peatdocs.figures.plans.paper import Paper
from peatdocs.figures.plans.words import Type, Words
from peatdocs.figures.printing import printed
from tests.figures.drawn import text_of

PIXELS_PER_MM = 10
WHITE, RED = [255, 255, 255], [255, 0, 0]


def pixels_of(paper):
    """Red, green and blue by x and then y, in tenths of a millimetre from the lower left corner."""
    png = render.as_png(printed(paper), 25.4 * PIXELS_PER_MM)
    return np.asarray(Image.open(io.BytesIO(png)).convert("RGB"))[::-1].swapaxes(0, 1).astype(int)


def square(low, high):
    return np.array([(low, low), (high, low), (high, high), (low, high), (low, low)], float)


def test_an_area_keeps_its_hole_its_opacity_and_its_clip():
    paper = Paper(20, 20)
    paper.clip = (0, 0, 15, 20)
    paper.shapes([square(2, 18), square(8, 12)[::-1]], Symbol("", "#ff0000", opacity=0.5))
    pixels = pixels_of(paper)
    assert pixels[50, 100] == pytest.approx([255, 127.5, 127.5], abs=1)
    assert pixels[100, 100].tolist() == pixels[165, 100].tolist() == WHITE


@pytest.mark.parametrize(("hatch", "rises", "falls"), [("/", True, False), ("\\", False, True), ("x", True, True)])
def test_hatching_runs_its_own_way_and_stays_in_its_area(hatch, rises, falls):
    paper = Paper(20, 20)
    paper.shapes([square(5, 15)], Symbol("", stroke="#000000", hatch=hatch))
    dark = pixels_of(paper)[..., 0] < 160
    inside = dark[60:140, 60:140]
    assert any(inside.diagonal(offset).all() for offset in range(25)) == rises
    assert any(inside[::-1].diagonal(offset).all() for offset in range(25)) == falls
    assert not dark[:45].any() and not dark[155:].any()


@pytest.mark.parametrize(
    "sizes", [{"size": 4}, {"size": 3.6, "stroke": "#ff0000", "width": 0.4}], ids=["plain", "edged"]
)
def test_a_marker_has_its_size_at_each_place(sizes):
    paper = Paper(20, 10)
    paper.markers([(5, 5), (14, 4)], Symbol("", "#ff0000", marker="o", **sizes))
    red = pixels_of(paper)[..., 1] < 128
    assert red.sum() / PIXELS_PER_MM**2 == pytest.approx(2 * np.pi * 2**2, rel=0.03)
    assert np.argwhere(red[:100]).mean(axis=0) == pytest.approx((49.5, 49.5), abs=1)


@pytest.mark.parametrize("mode", ["P", "RGBA"])
def test_a_picture_is_upright_and_its_clear_pixels_show_what_is_beneath(mode):
    image = Image.fromarray(np.repeat([[1], [0]], 50, axis=0).astype(np.uint8))
    image.putpalette([0, 0, 0, 0, 255, 0, 0, 255], "RGBA")
    paper = Paper(10, 10)
    paper.rectangle(paper.page, Symbol("", "#0000ff"))
    paper.picture(image.convert(mode), paper.page)
    pixels = pixels_of(paper)
    assert (pixels[50, 80].tolist(), pixels[50, 20].tolist()) == (RED, [0, 0, 255])


@pytest.mark.parametrize("angle", [0, 30])
def test_a_halo_lies_all_round_its_letters_and_is_not_read_as_text(angle):
    paper = Paper(30, 20)
    paper.rectangle(paper.page, Symbol("", "#ff0000"))
    paper.letter([Words("Bog Ú8", 3, 3, Type(14, "bold", "#000000"), angle, halo=True)])
    pixels = pixels_of(paper)
    ink, ground = pixels[..., 0] < 60, (pixels == RED).all(axis=2)
    assert ink.any()
    assert not any((np.roll(ink, step, axis) & ground).any() for step in (-1, 1) for axis in (0, 1))
    assert text_of(printed(paper)) == "Bog Ú8"


def test_a_rare_character_is_set_in_a_fallback_and_an_unknown_one_is_replaced():
    paper = Paper(60, 10)
    paper.write("cᵤ ≥ 5 ⊕ e\u0301 泥\u200d😀", 2, 3, Type(9, "italic"))
    pdf = printed(paper)
    assert text_of(pdf) == "cᵤ ≥ 5 ⊕ é " + 2 * "\N{REPLACEMENT CHARACTER}"
    with pikepdf.open(io.BytesIO(pdf)) as opened:
        assert all("/FontFile2" in font.FontDescriptor for _, font in opened.pages[0].Resources.Font.items())


def test_the_bytes_do_not_depend_on_what_was_printed_before():
    first, other = Paper(30, 10), Paper(30, 10)
    first.write("γ φ", 2, 3, Type(9))
    other.write("φ ≤ γ", 2, 3, Type(9))
    before = printed(first)
    printed(other)
    assert printed(first) == before
