import pytest

from peatdocs import appearance
from tests.support import composed, make_site


@pytest.mark.parametrize(
    ("colour", "expected"), [("#1d4f5c", "#1d4f5c"), ("#767676", "#767676"), ("#777777", "#737373")]
)
def test_an_accent_is_darkened_only_if_it_could_not_be_read(colour, expected):
    """WCAG's lightest grey on white is #767676."""
    assert appearance.readable(colour) == expected


def test_a_pale_house_colour_is_darkened_for_every_output(tmp_path):
    cover = composed(make_site(tmp_path, report={"colour": "#f2c200"})).cover
    assert appearance.contrast(cover.colour, "#ffffff") >= 4.5


def test_black_on_white_has_the_greatest_contrast():
    assert appearance.contrast("#000000", "#ffffff") == pytest.approx(21)


@pytest.mark.parametrize(
    ("ground", "ink"), [("#000080", appearance.WHITE), ("#00ff00", appearance.INK), ("#ffff00", appearance.INK)]
)
def test_text_takes_the_colour_that_stands_out(ground, ink):
    assert appearance.ink_on(ground) == ink
