import datetime
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from peatdocs import formats
from peatdocs.calc.bands import band


@pytest.mark.parametrize(
    ("value", "text"),
    [(1.2996, "1.29"), (0.9999, "0.99"), (1.3, "1.30"), (1.886, "1.89"), (1.125, "1.13"), (math.inf, "∞"), (None, "–")],
)
def test_a_factor_is_rounded_but_never_over_an_edge(value, text):
    assert formats.factor(value, 1.3) == text


@given(st.floats(0.9, 1.6), st.sampled_from([1.3, 1.375, 1.4, 1.5]))
def test_a_printed_factor_is_in_the_same_band(value, limit):
    printed = float(formats.factor(value, limit))
    assert band(printed, limit) == band(value, limit)
    assert abs(printed - value) < 0.01


@pytest.mark.parametrize(
    ("value", "decimals", "text"),
    [
        (8.0, None, "8"),
        (100.0, None, "100"),
        (9.81, None, "9.81"),
        (2.675, 2, "2.68"),
        (-0.001, 1, "0.0"),
        (-2, 0, "−2"),
    ],
)
def test_numbers_round_as_by_hand(value, decimals, text):
    assert formats.number(value, decimals) == text


def test_what_is_needed_is_rounded_up():
    assert [formats.needed(value) for value in (8.004, 8.0, 0.1 + 0.2, 0, math.nan)] == [
        "8.1",
        "8.0",
        "0.3",
        "0.0",
        "–",
    ]


def test_a_few_are_never_none_and_most_are_never_all():
    assert [formats.percent(share) for share in (0, 0.001, 0.5, 0.999, 1)] == ["0%", "<1%", "50%", ">99%", "100%"]


def test_plurals_lists_and_dates():
    assert [formats.counted(*pair) for pair in ((1, "probe"), (1200, "survey"), (2, "access"), (0, "quarry"))] == [
        "1 probe",
        "1,200 surveys",
        "2 accesses",
        "0 quarries",
    ]
    assert formats.listed("abc") == "a, b and c"
    assert formats.listed("abcde", most=3) == "a, b and three more"
    assert formats.date(datetime.date(2026, 3, 1)) == "1 March 2026"


@given(st.text(max_size=6), st.text(max_size=6))
def test_different_names_have_different_anchors(one, other):
    assert (formats.anchor(one) == formats.anchor(other)) == (one == other)
    assert formats.anchor(one).isascii()


@pytest.mark.parametrize(
    ("m3", "text"), [(3.4, "3"), (545, "550"), (996, "1,000"), (47_424, "47,400"), (1250, "1,300")]
)
def test_a_volume_claims_no_more_precision_than_an_estimate_has(m3, text):
    assert formats.volume(m3) == text


@given(st.integers(-(10**13), 10**13), st.integers(0, 4), st.integers(1, 6))
def test_a_number_is_rounded_as_its_typed_digits_are(digits, decimals, dropped):
    kept = (abs(digits) + 10**dropped // 2) // 10**dropped
    whole, fraction = divmod(kept, 10**decimals)
    expected = f"{'−' if digits < 0 and kept else ''}{whole:,}" + (f".{fraction:0{decimals}}" if decimals else "")
    assert formats.number(digits / 10 ** (decimals + dropped), decimals, thousands=True) == expected
