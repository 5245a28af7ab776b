"""Expressions and formulas, against Python's own arithmetic on fractions."""

import operator
import re
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sspi_gui.model.errors import InputError
from sspi_gui.model.expression import Quantity, evaluate
from sspi_gui.model.formula import VARIABLE, Formula, limit_at_zero, value_at
from sspi_gui.model.formula_text import expression_text, label_text, number_text, tex_text, with_subscripts

VALUES = {"n": 3, "eps": Fraction(1, 7)}
TINY = Fraction(1, 10**40)


def _compound(parts):
    return st.one_of(
        st.tuples(parts, st.sampled_from([" + ", "-", "*", " / "]), parts).map("".join),
        parts.map("-{}".format),
        parts.map("({})".format),
        st.builds("({})^{}".format, parts, st.sampled_from(["0", "2", "-1", "-2", "2^1"])),
        st.builds("{}({}, {})".format, st.sampled_from(["min", "max"]), parts, parts),
    )


EXPRESSIONS = st.recursive(st.sampled_from(["0", "1", "2", "0.1", "2.5", "n", "eps", "eps^2"]), _compound, max_leaves=6)


def in_python(text, eps):
    """The value by Python's parser, whose ** binds as ^ must. None where it divides by zero."""
    code = re.sub(r"[\d.]+", r"Fraction('\g<0>')", text).replace("^", "**")
    try:
        return eval(code, {"Fraction": Fraction, "n": Fraction(3), "eps": eps})
    except ZeroDivisionError:
        return None


@settings(max_examples=300)
@given(EXPRESSIONS)
def test_values_are_those_of_python(text):
    expected = in_python(text, VALUES["eps"])
    if expected is None:
        with pytest.raises(InputError, match="divides by zero"):
            evaluate(text, VALUES)
    else:
        assert evaluate(text, VALUES) == expected


@settings(max_examples=300)
@given(EXPRESSIONS, EXPRESSIONS)
def test_formulas_hold_and_compare_as_at_a_tiny_value(first, second):
    expected = [in_python(text, TINY) for text in (first, second)]
    if None in expected:
        return
    formulas = [evaluate(text, {"n": 3, "eps": VARIABLE}) for text in (first, second)]
    assert [value_at(formula, TINY) for formula in formulas] == expected
    for compare in (operator.lt, operator.eq, operator.ge):
        assert compare(*formulas) == compare(*expected)
    for write in (expression_text, label_text):
        assert evaluate(write(formulas[0]), {"eps": VARIABLE}) == formulas[0]
    limit = limit_at_zero(formulas[0])
    assert abs(expected[0]) > 10**20 if limit is None else abs(expected[0] - limit) < Fraction(1, 10**20)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("2^3^2", 512),
        ("-2^2", -4),
        ("2^-2", Fraction(1, 4)),
        ("0.1 + 0.2 - 0.3", 0),
        ("2eps", Fraction(2, 7)),
        ("2ε^2", Fraction(2, 49)),
        ("1 − ϵ²", Fraction(48, 49)),
        ("1 – 2(n + 1)", -7),
        ("1/2*eps", Fraction(1, 14)),
        ("1/(2eps)", Fraction(7, 2)),
        ("1e-3n", Fraction(3, 1000)),
    ],
)
def test_known_values(text, value):
    assert evaluate(text, VALUES) == value


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1/2eps", "ambiguous"),
        ("1/-2(n)", "ambiguous"),
        ("2^2n", "ambiguous"),
        ("n^(1/2)", "whole number"),
        ("0^-1", "divides by zero"),
        ("epsi", "Did you mean “eps”"),
        ("n eps", "out of place"),
        ("(1 + n", "lacks a “\\)”"),
        ("1 +", "ends too soon"),
        ("__import__('os')", "not a function"),
        ("9^9^9", "too large"),
        ("eps^-99999", "too large"),
        ("1e999999999", "too large"),
        ("*".join(["9^999"] * 9), "too large"),
        ("(" * 400 + "1" + ")" * 400, "nested too deeply"),
        ("-" * 900 + "1", "nested too deeply"),
        ("2^" * 400 + "2", "nested too deeply"),
        ("(" * 10**5, "too long"),
    ],
    ids=lambda text: text[:20],
)
def test_bad_expressions_name_their_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        evaluate(text, VALUES)


def test_a_label_has_no_formula_that_is_false_at_its_own_epsilon():
    assert Quantity.of("min(eps, 1/2)", {"eps": Fraction(1, 4)}).formula == VARIABLE
    assert Quantity.of("min(eps, 1/2)", {"eps": Fraction(3, 4)}).formula is None
    assert not isinstance(Quantity.of("eps/eps", VALUES).formula, Formula)


def test_formulas_as_labels_and_as_tex():
    formula = 3 / (2 * VARIABLE) + 1 - VARIABLE**12 / 2
    assert label_text(formula) == "3/(2ε) + 1 − ε¹²/2"
    assert tex_text(formula) == r"\frac{3}{2 \varepsilon} + 1 - \frac{\varepsilon^{12}}{2}"


@given(st.fractions(max_denominator=2000))
def test_a_number_reads_back(number):
    assert Fraction(number_text(number)) == number


def test_only_an_index_after_a_letter_is_lowered():
    assert [with_subscripts(name) for name in ("b10", "v1_2", "12", "e1#2")] == ["b₁₀", "v₁,₂", "12", "e₁#2"]
