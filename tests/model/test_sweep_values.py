from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sspi_gui.model.errors import InputError
from sspi_gui.model.sweep_values import parse_sweep, parse_values, value_text


def test_lists_and_ranges_are_exact():
    assert parse_sweep("n = 1..3, 2^4") == ("n", (1, 2, 3, 16))
    assert parse_values("0..0.3 by 0.1, min(1, 2)") == (0, Fraction(1, 10), Fraction(1, 5), Fraction(3, 10), 1)


@given(st.fractions(max_denominator=2_000), st.integers(0, 400))
def test_a_value_reads_back(fraction, power):
    value = fraction / 10**power
    assert parse_values(value_text(value)) == (value,)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "needs values"),
        ("1,,2", "missing"),
        ("two", "not a number"),
        ("6..1", "must rise"),
        ("0..1 by 0", "must rise"),
        ("0.1..0.5", "needs a step"),
        ("1..10^9", "at most 200"),
        ("1..150, 1..150", "at most 200"),
        ("1/0", "zero"),
    ],
)
def test_bad_values_name_their_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_values(text)
